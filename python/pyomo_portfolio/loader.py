"""Hands plans and their prices to Pyomo."""

import logging
from collections.abc import Sequence

from pyomo.common.collections import ComponentMap
from pyomo.contrib.solver.common.solution_loader import SolutionLoader
from pyomo.contrib.solver.common.util import NoDualsError, NoReducedCostsError, NoSolutionError
from pyomo.core.base.constraint import ConstraintData
from pyomo.core.base.var import VarData

from .model_file import ModelFile
from .outcome import Outcome, Prices

logger = logging.getLogger("pyomo.portfolio")


class PlanLoader(SolutionLoader):
    """The solution ids are the ranks in the pool, from 0. Only the best plan has prices."""

    def __init__(self, file: ModelFile, outcome: Outcome) -> None:
        self._pyomo_model = file.model
        self.file = file
        self._outcome = outcome
        self._rank: int | None = None

    def get_number_of_solutions(self) -> int:
        return len(self._outcome.plans)

    def get_solution_ids(self) -> list[int]:
        return list(range(len(self._outcome.plans)))

    def _set_solution_id(self, solution_id: int | None) -> int | None:
        if solution_id is not None and solution_id not in self.get_solution_ids():
            raise ValueError(f"There is no solution {solution_id}. The ids are {self.get_solution_ids()}.")
        previous, self._rank = self._rank, solution_id
        return previous

    def get_vars(self, vars_to_load: Sequence[VarData] | None = None) -> ComponentMap:
        self._require_plan()
        return _chosen(self.file.point(self._outcome.plans[self._rank or 0].values), vars_to_load)

    def get_duals(self, cons_to_load: Sequence[ConstraintData] | None = None) -> dict[ConstraintData, float]:
        prices = self._prices()
        if prices.duals is None:
            raise NoDualsError(f"Portfolio has no duals: {prices.why_not}")
        duals = {row: prices.duals[name] for name, row in self.file.constraints.items() if name in prices.duals}
        return duals if cons_to_load is None else {row: duals[row] for row in cons_to_load if row in duals}

    def get_reduced_costs(self, vars_to_load: Sequence[VarData] | None = None) -> ComponentMap:
        prices = self._prices()
        if prices.reduced_costs is None:
            raise NoReducedCostsError(f"Portfolio has no reduced costs: {prices.why_not}")
        return _chosen(self.file.point(prices.reduced_costs), vars_to_load)

    def load_import_suffixes(self) -> None:
        """Leaves the suffixes empty if there are no prices, so that a plan is never lost for want of them."""
        try:
            super().load_import_suffixes()
        except (NoDualsError, NoReducedCostsError) as missing:
            if not self._rank:
                logger.warning(missing)

    def _prices(self) -> Prices:
        self._require_plan()
        return Prices(why_not="only the best plan is priced") if self._rank else self._outcome.prices

    def _require_plan(self) -> None:
        if not self._outcome.plans:
            raise NoSolutionError(self._outcome.message())


def _chosen(values: ComponentMap, wanted: Sequence[VarData] | None) -> ComponentMap:
    """Variables that are fixed, or in no row, were not in the file and are left out."""
    return values if wanted is None else ComponentMap((v, values[v]) for v in wanted if v in values)
