"""The solver, in the interface of `pyomo.environ.SolverFactory`."""

import contextlib
import copy
import logging
import math
import tempfile
from collections.abc import Callable
from typing import Any

from pyomo.contrib.solver.common.base import LegacySolverWrapper
from pyomo.contrib.solver.common.results import Results, legacy_termination_condition_map
from pyomo.contrib.solver.common.util import NoDualsError
from pyomo.core import Suffix, maximize
from pyomo.core.base.block import BlockData
from pyomo.core.staleflag import StaleFlagManager
from pyomo.opt import Solution, SolutionStatus, SolverResults, SolverStatus, TerminationCondition

from .config import PortfolioConfig
from .model_file import ModelFile
from .solver import PASSED_ON, Portfolio

logger = logging.getLogger("pyomo.portfolio")

_RENAMED = {"timelimit": "time_limit", "options": "solver_options"}

#: These change nothing: the model's suffixes decide what is imported, and the model always goes as a .nl file.
_IGNORED = ("suffixes", "solver_io", "report_timing", "solnfile")


class LegacyPortfolio(LegacySolverWrapper, Portfolio):
    """Pyomo's own adapter takes no `warmstart`, lets one call's options leak into the next, and raises for no plan."""

    def __init__(self, **options: Any) -> None:
        options.pop("solver_io", None)
        super().__init__(**options)

    def __enter__(self) -> "LegacyPortfolio":
        Portfolio.__enter__(self)
        return self

    def __exit__(self, *failure: object) -> None:
        Portfolio.__exit__(self, *failure)

    def warm_start_capable(self) -> bool:
        return True

    def solve(self, model: BlockData, **options: Any) -> SolverResults:
        return self._answer(model, options, lambda rest: Portfolio.solve(self, model, **rest))

    def load(self, model: BlockData, job: str, **options: Any) -> SolverResults:
        return self._answer(model, options, lambda rest: Portfolio.load(self, model, job, **rest))

    def _configured(self, options: dict[str, Any]) -> PortfolioConfig:
        known = {_RENAMED.get(key, key): value for key, value in options.items() if key not in _IGNORED}
        if known.pop("keepfiles", False) and not known.get("working_dir", self.config.working_dir):
            known["working_dir"] = tempfile.mkdtemp(prefix="portfolio-")
            print(f"Portfolio's files are in {known['working_dir']}")
        return super()._configured({key: value for key, value in known.items() if value is not None})

    def _answer(
        self, model: BlockData, options: dict[str, Any], search: Callable[[dict[str, Any]], Results]
    ) -> SolverResults:
        loads = options.get("load_solutions", self.config.load_solutions)
        logfile = options.pop("logfile", None)
        with open(logfile, "w", encoding="utf-8") if logfile else contextlib.nullcontext() as log:
            results = search({**options, "load_solutions": False})
            if log:
                log.write(results.solver_log)
        if loads and results.incumbent_objective is None:
            logger.warning("%s The model keeps its old values.", results.extra_info.message)
        elif loads:
            StaleFlagManager.mark_all_as_stale()
            results.solution_loader.load_solution()
        # Of several solutions in one result, Pyomo's `load_from` takes the last. So each plan gets a result of its own.
        answer = _translated(model, results, 0)
        ranks = results.solution_loader.get_solution_ids()
        vars(answer)["pool"] = [_translated(model, results, rank) if rank else copy.copy(answer) for rank in ranks]
        return answer


def _translated(model: BlockData, results: Results, rank: int) -> SolverResults:
    legacy = SolverResults()
    info = results.extra_info
    legacy.solver.name = "portfolio"
    legacy.solver.termination_condition = TerminationCondition.feasible if rank else _condition(results)
    # Pyomo warns on loading with any status but "ok", and refuses to load with "error".
    found = results.incumbent_objective is not None
    value = info.pool_objectives[rank] if found else None
    failed = SolverStatus.error if info.reason == "failed" else SolverStatus.warning
    legacy.solver.status = SolverStatus.ok if found else failed
    legacy.solver.message = legacy.solver.termination_message = info.message
    legacy.solver.wallclock_time = legacy.solver.time = results.timing_info.portfolio_time
    legacy.solver.reason = info.reason
    legacy.solver.job = info.job
    for name in (*PASSED_ON, "goals"):
        setattr(legacy.solver, name, info[name])
    file = results.solution_loader.file
    _describe(legacy.problem, file)
    objective = next(iter(file.objectives), None)
    if objective is not None:
        limits = (results.objective_bound, value)
        lower, upper = reversed(limits) if objective.sense == maximize else limits
        legacy.problem.sense = objective.sense
        legacy.problem.lower_bound = -math.inf if lower is None else lower
        legacy.problem.upper_bound = math.inf if upper is None else upper
    if found:
        solution = _solution(model, results, rank)
        if objective is not None:
            solution.objective[objective.name] = {"Value": value}
        legacy.solution.insert(solution)
    return legacy


def _describe(problem: Any, file: ModelFile) -> None:
    """Counts what the solver was given: fixed and unused variables are left out."""
    variables = file.variables.values()
    problem.name = file.model.name
    problem.number_of_objectives = len(file.objectives)
    problem.number_of_constraints = len(file.constraints)
    problem.number_of_variables = len(variables)
    problem.number_of_binary_variables = sum(variable.is_binary() for variable in variables)
    problem.number_of_integer_variables = sum(variable.is_integer() for variable in variables)
    problem.number_of_continuous_variables = len(variables) - problem.number_of_integer_variables
    problem.number_of_nonzeros = int(file.nl.split("\n", 8)[7].split()[0])


def _condition(results: Results) -> TerminationCondition:
    """The legacy interface has no status of the solution, so the condition must say whether there is one."""
    usual = legacy_termination_condition_map[results.termination_condition]
    if results.incumbent_objective is None:
        certain = usual in (TerminationCondition.infeasible, TerminationCondition.error)
        return usual if certain else TerminationCondition.noSolution
    if usual == TerminationCondition.resourceInterrupt:
        return TerminationCondition.userInterrupt
    return TerminationCondition.feasible if usual == TerminationCondition.unknown else usual


def _solution(model: BlockData, results: Results, rank: int) -> Solution:
    """Lists values by the components' names, which `load_from` takes any number of times and without a symbol map."""
    solution = Solution()
    solution._cuid = False
    optimal = rank == 0 and _condition(results) == TerminationCondition.optimal
    solution.status = SolutionStatus.optimal if optimal else SolutionStatus.feasible
    loader = results.solution_loader
    for variable, value in loader.solution(rank).get_vars().items():
        solution.variable[variable.name] = {"Value": value}
    if rank == 0:
        bound = results.objective_bound
        solution.gap = None if bound is None else abs(results.incumbent_objective - bound)
        wanted = {suffix.local_name for suffix in model.component_objects(Suffix) if suffix.import_enabled()}
        if wanted & {"dual", "rc"}:
            with contextlib.suppress(NoDualsError):
                for row, value in loader.get_duals().items():
                    solution.constraint[row.name] = {"Dual": value}
                for variable, value in loader.get_reduced_costs().items():
                    solution.variable[variable.name]["Rc"] = value
    return solution
