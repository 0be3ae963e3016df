"""The same calls on a daemon of the tests' own, on loopback."""

import re
import subprocess

import pyomo.environ as pyo
import pytest
from models import CtrlCAtFirstPlan, dispatch, rugged
from pyomo.contrib.solver.common.factory import SolverFactory
from pyomo.contrib.solver.common.results import SolutionStatus, TerminationCondition
from pytest import approx

from pyomo_portfolio import PortfolioError


@pytest.fixture(scope="module")
def url():
    command = ["portfolio", "serve", "--port", "0", "--cores", "1"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as daemon:
        try:
            yield next(found[0] for line in daemon.stdout if (found := re.search(r"http://127\.0\.0\.1:\d+", line)))
        finally:
            daemon.terminate()
            daemon.communicate(timeout=60)


def test_a_plan_submitted_in_the_evening_loads_into_a_new_model(url):
    job = pyo.SolverFactory("portfolio").submit(dispatch(), timelimit=60, job_name="night shift")

    solver = pyo.SolverFactory("portfolio", url=url)
    model = dispatch()
    results = solver.load(model, "night shift", wait=True)
    assert pyo.check_optimal_termination(results)
    assert results.solver.job == job
    assert (model.cost(), results.problem.lower_bound, model.dual[model.demand]) == approx((77, 77, 12), abs=1e-3)

    changed = dispatch(demand=11)
    with pytest.raises(PortfolioError, match="row demand"):
        solver.load(changed, job)
    assert changed.power["north"].value is None
    with pytest.raises(PortfolioError, match="no value for 40"):
        solver.load(rugged(), job)
    with pytest.raises(PortfolioError, match="day shift"):
        solver.load(model, "day shift")


def test_solve_runs_on_the_daemon_and_ctrl_c_stops_the_job(url):
    model = rugged()
    results = SolverFactory("portfolio").solve(model, url=url, time_limit=100, pool=2, tee=CtrlCAtFirstPlan())

    assert results.termination_condition == TerminationCondition.interrupted
    assert results.solution_status == SolutionStatus.feasible
    assert model.gain() == approx(results.incumbent_objective)
    results.solution_loader.solution(1).load_vars()
    assert model.gain() == approx(results.extra_info.pool_objectives[1])


def test_a_callback_stops_a_job(url):
    model = rugged()
    seen = []

    def watch(incumbent):
        incumbent.load()
        seen.append(incumbent.objective - model.gain())
        incumbent.stop()

    results = SolverFactory("portfolio").solve(model, url=url, time_limit=100, callback=watch)

    assert results.termination_condition == TerminationCondition.interrupted
    assert seen == approx([0], abs=1e-9)
