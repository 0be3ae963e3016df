"""A Pyomo model as a .nl file, and the way back from the names in Portfolio's answers."""

import contextlib
import io
import re
import tempfile
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from pyomo.common.collections import ComponentMap
from pyomo.core.base.block import BlockData
from pyomo.core.base.constraint import ConstraintData
from pyomo.core.base.var import VarData
from pyomo.repn.plugins.nl_writer import NLWriter

from .config import PortfolioConfig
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

    @staticmethod
    def of(model: BlockData, config: PortfolioConfig) -> "ModelFile":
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
        wanted = [config.warmstart or (config.warmstart_discrete_vars and v.is_integer()) for v in info.variables]
        return ModelFile(
            model,
            _START.sub(lambda segment: _start(segment[1], wanted), nl.getvalue(), count=1),
            col.getvalue(),
            row.getvalue(),
            dict(zip(map(str.strip, info.column_labels), info.variables, strict=False)),
            dict(zip(map(str.strip, info.row_labels), info.constraints, strict=False)),
        )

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


def _start(lines: str, wanted: list[bool]) -> str:
    kept = [line + "\n" for line in lines.split("\n") if line and wanted[int(line.split()[0])]]
    return f"x{len(kept)}\n" + "".join(kept)
