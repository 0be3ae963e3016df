"""The solver, in the interface of `pyomo.contrib.solver`."""

import datetime
import time
from typing import Any

from pyomo.contrib.solver.common.base import Availability, SolverBase
from pyomo.contrib.solver.common.results import Results, SolutionStatus, TerminationCondition
from pyomo.contrib.solver.common.util import NoFeasibleSolutionError, NoOptimalSolutionError
from pyomo.core.base.block import BlockData
from pyomo.core.staleflag import StaleFlagManager

from . import explanation, launcher, local
from .config import PortfolioConfig
from .daemon import Daemon
from .loader import PlanLoader
from .model_file import ModelFile
from .outcome import Outcome
from .session import Session

#: As for Gurobi, a gap that the user asked for counts as convergence.
_CONDITIONS = {
    "optimal": TerminationCondition.convergenceCriteriaSatisfied,
    "gap": TerminationCondition.convergenceCriteriaSatisfied,
    "infeasible": TerminationCondition.provenInfeasible,
    "unbounded": TerminationCondition.unbounded,
    "time": TerminationCondition.maxTimeLimit,
    "work": TerminationCondition.maxTimeLimit,
    "target": TerminationCondition.objectiveLimit,
    "interrupted": TerminationCondition.interrupted,
    "failed": TerminationCondition.error,
}


#: The fields of `extra_info` that are those of Portfolio's result.
PASSED_ON = {
    "changes": "changes",
    "restricted": "restricted",
    "pool_status": "poolStatus",
    "work": "work",
    "repeatable": "repeatable",
    "seed": "seed",
    "model_sha256": "modelSha256",
    "date": "date",
}


class Portfolio(SolverBase):
    """Every method takes the options of `config` as keywords, which then hold for that call alone."""

    CONFIG = PortfolioConfig()

    _open_blocks = 0
    _session: Session | None = None

    def __enter__(self) -> "Portfolio":
        """Within a `with` block, the searches on this machine share their workers, which stay warm."""
        self._open_blocks += 1
        if self.config.url is None and launcher.find(self.config.executable):
            self._warm(self.config)
        return self

    def __exit__(self, *failure: object) -> None:
        self._open_blocks -= 1
        if self._open_blocks == 0 and self._session is not None:
            self._session.close()
            self._session = None

    def available(self) -> Availability:
        return Availability.FullLicense if launcher.find(self.config.executable) else Availability.NotFound

    def version(self) -> tuple[int, ...]:
        return launcher.version(launcher.require(self.config.executable))

    def solve(self, model: BlockData, **options: Any) -> Results:
        """Searches here or, given a `url`, on that daemon. Ctrl-C ends the search and keeps the best plan."""
        began = time.time()
        config = self._configured(options)
        file = ModelFile.of(model, config)
        if config.url is None:
            return _results(file, local.solve(file, config, self._warm(config)), config, began)
        daemon = Daemon(config)
        job = daemon.submit(file)
        watched = daemon.watch(job, file)
        if watched.interrupted:
            daemon.stop(job)
        return _results(file, daemon.outcome(job, watched.output), config, began)

    def submit(self, model: BlockData, **options: Any) -> str:
        """Leaves the model with a daemon, and returns the job's id. Without a `url`, the daemon is the user's own."""
        config = self._configured(options)
        return Daemon(config).submit(ModelFile.of(model, config))

    def load(self, model: BlockData, job: str, *, wait: bool = False, check: bool = True, **options: Any) -> Results:
        """Returns, as `solve` would, what the job with this id or name has by now or, with `wait`, at its end.

        The model may have been built anew: variables are matched by name. With `check`, a plan that is not feasible in
        it is refused.
        """
        began = time.time()
        config = self._configured(options)
        daemon = Daemon(config)
        file = ModelFile.of(model, config({"warmstart": False, "warmstart_discrete_vars": False}))
        log = ""
        if wait:
            # A later job may take the name meanwhile.
            job = daemon.find(job)["id"]
            log = daemon.watch(job, file).output
        outcome = daemon.outcome(job, log)
        if outcome.plans:
            file.point(outcome.plans[0].values)
            if check:
                local.require_feasible(file, outcome.plans[0], config)
        return _results(file, outcome, config, began)

    def explain(
        self, model: BlockData, *, soft: explanation.Rows = (), hard: explanation.Rows = (), **options: Any
    ) -> explanation.Explanation:
        """Says, on this machine, which rows and bounds conflict and which rows must give. The model is not changed."""
        config = self._configured(options)
        return explanation.explain(ModelFile.of(model, config), config, soft, hard)

    def _warm(self, config: PortfolioConfig) -> Session | None:
        if self._open_blocks == 0:
            return None
        executable = launcher.require(config.executable)
        if self._session is not None and not (self._session.is_alive() and self._session.executable == executable):
            self._session.close()
            self._session = None
        self._session = self._session or Session(executable)
        return self._session

    def _configured(self, options: dict[str, Any]) -> PortfolioConfig:
        """Setting `solver_options` as a whole would drop those of the solver, so the two are merged."""
        merged = {**self.config.solver_options.value(), **(options.get("solver_options") or {})}
        config: PortfolioConfig = self.config({**options, "solver_options": merged}, preserve_implicit=True)
        return config


def _version(outcome: Outcome, config: PortfolioConfig) -> tuple[int, ...]:
    """Asking the launcher costs a process, so the result's own release is preferred."""
    release = outcome.answer.get("release")
    return launcher.numbers(release) if release else launcher.version(launcher.require(config.executable))


def _results(file: ModelFile, outcome: Outcome, config: PortfolioConfig, began: float) -> Results:
    results = Results()
    condition = _CONDITIONS.get(outcome.status) or _CONDITIONS.get(outcome.reason or "", TerminationCondition.unknown)
    converged = condition == TerminationCondition.convergenceCriteriaSatisfied
    results.termination_condition = condition
    if outcome.plans:
        results.solution_status = SolutionStatus.optimal if converged else SolutionStatus.feasible
        results.incumbent_objective = outcome.plans[0].objective
    results.objective_bound = outcome.bound
    results.solution_loader = PlanLoader(file, outcome)
    results.solver_name = "portfolio"
    results.solver_version = _version(outcome, config)
    results.solver_config = config
    results.solver_log = outcome.log
    results.extra_info.status = outcome.status
    results.extra_info.reason = outcome.reason
    results.extra_info.message = outcome.message()
    results.extra_info.gap = outcome.gap
    results.extra_info.job = outcome.job
    results.extra_info.pool_objectives = tuple(plan.objective for plan in outcome.plans)
    for name, key in PASSED_ON.items():
        setattr(results.extra_info, name, outcome.answer.get(key))
    results.extra_info.goals = tuple(goal["value"] for goal in outcome.answer.get("goals") or ())
    results.timing_info.start_timestamp = datetime.datetime.fromtimestamp(began, datetime.timezone.utc)
    results.timing_info.portfolio_time = outcome.seconds
    if config.raise_exception_on_nonoptimal_result and not converged:
        raise NoOptimalSolutionError(outcome.message())
    if config.load_solutions:
        if not outcome.plans:
            raise NoFeasibleSolutionError(f"{outcome.message()} With load_solutions=False, the results are returned.")
        StaleFlagManager.mark_all_as_stale()
        results.solution_loader.load_solution()
    results.timing_info.wall_time = max(0, time.time() - began)
    return results
