"""A Pyomo model as a .nl file, and the way back from the names in Portfolio's answers."""

import contextlib
import io
import re
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pyomo.common.collections import ComponentMap
from pyomo.common.modeling import unique_component_name
from pyomo.core import Block, Constraint, Objective, TransformationFactory, Var
from pyomo.core.base.block import BlockData
from pyomo.core.base.constraint import ConstraintData
from pyomo.core.base.objective import ObjectiveData
from pyomo.core.base.var import VarData
from pyomo.mpec import Complementarity
from pyomo.repn.plugins.nl_writer import NLWriter

from . import objectives
from .config import PortfolioConfig, options, settings
from .launcher import PortfolioError

_START = re.compile(r"^x\d+.*\n((?:\d.*\n)*)", re.MULTILINE)


@dataclass(frozen=True)
class ModelFile:
    """The text of a model's files, with its variables and rows by name and in the file's order."""

    model: BlockData
    nl: str
    col: str
    row: str
    variables: dict[str, VarData]
    constraints: dict[str, ConstraintData]
    #: Those that the search takes, in their order of priority.
    objectives: list[ObjectiveData]
    settings: dict[str, str]

    @staticmethod
    def of(model: BlockData, config: PortfolioConfig) -> "ModelFile":
        given = options(config)
        has_goals = "goals" in given
        wanted = objectives.chosen(model, given.pop("goals", None), given.pop("objno", None))
        with objectives.only_active(model, wanted):
            written, originals = _for_the_writer(model)
            info, nl, row, col = _write(written)
            if not info.variables:
                with _with_a_variable(written) as added:
                    info, nl, row, col = _write(written)
                originals.update(dict.fromkeys(map(id, added)))

        def own(names: Iterable[str], parts: Iterable[Any]) -> dict[str, Any]:
            pairs = zip(map(str.strip, names), (originals.get(id(part), part) for part in parts), strict=False)
            return {name: part for name, part in pairs if part is not None}

        if has_goals:
            # The writer puts the nonlinear objectives first.
            places = [id(originals.get(id(objective), objective)) for objective in info.objectives]
            given["goals"] = [places.index(id(objective)) + 1 for objective in wanted]
        starts = [config.warmstart or (config.warmstart_discrete_vars and v.is_integer()) for v in info.variables]
        return ModelFile(
            model,
            _START.sub(lambda segment: _start(segment[1], starts), nl, count=1),
            col,
            row,
            own(info.column_labels, info.variables),
            own(info.row_labels, info.constraints),
            wanted,
            settings(given),
        )

    def setting_flags(self) -> list[str]:
        return [f"--set={key}={value}" for key, value in self.settings.items()]

    def named(self, values: Iterable[float]) -> dict[str, float]:
        """Takes a value for each of the file's variables."""
        return dict(zip(map(str.strip, self.col.split("\n")), values, strict=False))

    @contextlib.contextmanager
    def saved(self, working_dir: str | None = None) -> Iterator[Path]:
        """Writes the files and yields the .nl. They stay only if a folder is given."""
        with contextlib.nullcontext(working_dir) if working_dir else tempfile.TemporaryDirectory() as folder:
            path = Path(folder).resolve() / "model.nl"
            path.parent.mkdir(parents=True, exist_ok=True)
            for ending, text in ((".nl", self.nl), (".col", self.col), (".row", self.row)):
                path.with_suffix(ending).write_text(text, encoding="utf-8")
            path.with_suffix(".json").unlink(missing_ok=True)
            yield path

    def point(self, values: Mapping[str, float]) -> ComponentMap:
        missing = [name for name in self.variables if name not in values]
        if missing:
            raise PortfolioError(
                f"The plan has no value for {len(missing)} of the model's variables, such as {missing[0]}. "
                "Build the model as it was when it was submitted."
            )
        return ComponentMap((variable, values[name]) for name, variable in self.variables.items())


def _write(model: BlockData) -> tuple[Any, str, str, str]:
    nl, row, col = io.StringIO(), io.StringIO(), io.StringIO()
    # Pyomo's presolve and scaling would hide rows from the duals and from an explanation.
    info = NLWriter().write(
        model,
        nl,
        row,
        col,
        symbolic_solver_labels=True,
        linear_presolve=False,
        scale_model=False,
        skip_trivial_constraints=False,
    )
    return info, nl.getvalue(), row.getvalue(), col.getvalue()


def _for_the_writer(model: BlockData) -> tuple[BlockData, dict[int, Any]]:
    """Complementarity must be rewritten, which is done on a copy.

    The map gives the user's component for the id of each of the copy's, and None for what the rewriting has added.
    """
    if next(model.component_data_objects(Complementarity, active=True), None) is None:
        return model, {}
    copies: dict[Any, Any] = {}
    copy = model.clone(copies)
    TransformationFactory("mpec.nl").apply_to(copy)
    kinds = (Var, Constraint, Objective)
    originals: dict[int, Any] = dict.fromkeys(map(id, copy.component_data_objects(kinds)))
    originals.update((id(copies[id(part)]), part) for part in model.component_data_objects(kinds))
    return copy, originals


@contextlib.contextmanager
def _with_a_variable(model: BlockData) -> Iterator[list[Any]]:
    """A .nl file needs a variable, even if all of the model's are fixed. Yields what is added meanwhile."""
    block = Block(concrete=True)
    block.zero = Var(bounds=(0, 0))
    block.row = Constraint(expr=block.zero <= 1)
    model.add_component(unique_component_name(model, "placeholder"), block)
    try:
        yield [block.zero, block.row]
    finally:
        model.del_component(block)


def _start(lines: str, wanted: list[bool]) -> str:
    kept = [line + "\n" for line in lines.split("\n") if line and wanted[int(line.split()[0])]]
    return f"x{len(kept)}\n" + "".join(kept)
