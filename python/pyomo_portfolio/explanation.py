"""Why a model has no plan, through `portfolio explain`."""

import json
from dataclasses import dataclass
from typing import Any

from pyomo.common.collections import ComponentMap
from pyomo.core.base.constraint import ConstraintData
from pyomo.core.base.var import VarData

from . import launcher
from .config import PortfolioConfig
from .model_file import ModelFile

_FLAGS = {"time": "--time", "cores": "--cores", "seed": "--seed", "explain.soft": "--soft", "explain.hard": "--hard"}


@dataclass(frozen=True)
class Explanation:
    """A conflict and the plan of least violation, in the model's own components. It prints as Portfolio's account."""

    #: "infeasible", "feasible" or "unknown".
    status: str
    #: These rows cannot all hold within the bounds of these variables, with these variables integer.
    constraints: list[ConstraintData]
    bounds: list[VarData]
    integers: list[VarData]
    proven: bool
    #: Whether each of them is needed for the conflict.
    minimal: bool
    #: The rows that the plan of least violation misses, and by how much.
    violations: dict[ConstraintData, float]
    #: Those amounts summed by family of rows, such as "supply". First comes the family that gives most for its size.
    families: dict[str, float]
    #: That plan's value for each variable. It is empty if there was no time to find one.
    plan: ComponentMap
    text: str

    def __str__(self) -> str:
        return self.text


#: A pattern of names, a constraint (indexed or not), or several of those.
Rows = Any


def explain(file: ModelFile, config: PortfolioConfig, soft: Rows = (), hard: Rows = ()) -> Explanation:
    """`soft` may also map each of its rows to a weight."""
    flags = [f"{_FLAGS[key]}={value}" for key, value in file.settings.items() if key in _FLAGS]
    weights = soft.items() if isinstance(soft, dict | ComponentMap) else [(soft, 1)]
    for rows, weight in weights:
        flags += [f"--soft={pattern}" + ("" if weight == 1 else f"={weight}") for pattern in _patterns(rows)]
    flags += [f"--hard={pattern}" for pattern in _patterns(hard)]
    with file.saved(config.working_dir) as path:
        result = path.with_suffix(".json")
        command = [launcher.require(config.executable), "explain", str(path), f"--json={result}", *flags]
        ended = launcher.call(command, config.tee)
        if not result.exists():
            raise KeyboardInterrupt if ended.interrupted else ended.error()
        answer = json.loads(result.read_text(encoding="utf-8"))
    conflict = answer["conflict"] or {}
    nearest = answer["leastViolation"] or {}
    return Explanation(
        status=answer["status"],
        constraints=[file.constraints[name] for name in conflict.get("rows", [])],
        bounds=[file.variables[name] for name in conflict.get("bounds", [])],
        integers=[file.variables[name] for name in conflict.get("integers", [])],
        proven=conflict.get("proven", False),
        minimal=conflict.get("minimal", False),
        violations={file.constraints[row["name"]]: row["violation"] for row in nearest.get("rows", [])},
        families={family["name"]: family["violation"] for family in nearest.get("families", [])},
        plan=file.point(nearest["solution"]) if nearest else ComponentMap(),
        text=ended.output,
    )


def _patterns(rows: Rows) -> list[str]:
    if isinstance(rows, str):
        return [pattern for pattern in rows.split(";") if pattern.strip()]
    if hasattr(rows, "is_indexed"):
        return [rows.name + "[*]" if rows.is_indexed() else rows.name]
    return [pattern for each in rows for pattern in _patterns(each)]
