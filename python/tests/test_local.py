"""Both of Pyomo's interfaces, and the AMPL protocol, with searches on this machine."""

import io
import pickle
import runpy

import pyomo.environ as pyo
import pytest
from conftest import ROOT
from models import CtrlCAtFirstPlan, dispatch, market_split, rugged
from pyomo.contrib.solver.common.factory import SolverFactory
from pyomo.contrib.solver.common.results import SolutionStatus, TerminationCondition
from pyomo.contrib.solver.common.util import NoFeasibleSolutionError
from pytest import approx

from pyomo_portfolio import PortfolioError
from pyomo_portfolio.config import options, settings
from pyomo_portfolio.model_file import ModelFile

Legacy = pyo.TerminationCondition


def legacy(**options):
    return pyo.SolverFactory("portfolio", threads=1, **options)


def test_an_optimum_comes_with_its_bound_and_prices(capsys, tmp_path):
    model = dispatch()
    results = legacy().solve(model, tee=True, logfile=tmp_path / "log")

    assert pyo.check_optimal_termination(results)
    assert (results.problem.lower_bound, results.problem.upper_bound) == approx((77, 77), abs=1e-3)
    assert [power.value for power in model.power.values()] == approx([7, 3], abs=1e-4)
    assert model.dual[model.demand] == approx(12, abs=1e-3)
    assert model.rc[model.power["north"]] == approx(-5, abs=1e-3)
    assert model.unused.value is None
    assert "Optimal" in (tmp_path / "log").read_text() == capsys.readouterr().out

    later = dispatch()
    later.solutions.load_from(pickle.loads(pickle.dumps(results)))
    assert (later.cost(), later.dual[later.demand]) == approx((77, 12), abs=1e-3)


def test_plans_at_the_time_limit_load_without_a_warning(caplog, capsys):
    model = rugged()
    results = legacy().solve(model, timelimit=5, options={"PoolSolutions": 3}, load_solutions=False)

    assert (results.solver.status, results.solver.termination_condition) == (pyo.SolverStatus.ok, Legacy.maxTimeLimit)
    assert model.x[0].value is None
    gains = []
    for plan in [results, *results.pool]:
        model.solutions.load_from(plan)
        gains.append(model.gain())
        assert gains[-1] == approx(plan.problem.lower_bound)
    assert results.problem.upper_bound > gains[0] == gains[1] >= gains[2] >= gains[3]
    assert not caplog.records and not capsys.readouterr().out


def test_no_plan_is_told_from_a_plan_and_a_warm_start_supplies_one(caplog):
    model, planted = market_split()
    model.x.set_values(dict(enumerate(planted)))
    solver = legacy(options={"first": True})

    cold = solver.solve(model, timelimit=2)
    assert (cold.solver.termination_condition, cold.solver.reason) == (Legacy.noSolution, "time")
    assert len(cold.solution) == 0
    assert "explain" in caplog.text
    assert solver.config.time_limit is None

    assert solver.warm_start_capable()
    assert solver.solve(model, warmstart=True).problem.upper_bound == sum(planted)


def test_ctrl_c_keeps_the_best_plan():
    model = rugged()
    results = legacy().solve(model, timelimit=100, tee=CtrlCAtFirstPlan())

    assert results.solver.termination_condition == Legacy.userInterrupt
    assert model.gain() == approx(results.problem.lower_bound)


def test_the_new_interface_stops_at_a_gap_and_has_prices(tmp_path):
    model = dispatch()
    log = io.StringIO()
    results = SolverFactory("portfolio").solve(model, rel_gap=0.5, threads=1, tee=log, working_dir=tmp_path)

    assert results.termination_condition == TerminationCondition.convergenceCriteriaSatisfied
    assert results.solution_status == SolutionStatus.optimal
    assert results.incumbent_objective == approx(model.cost())
    assert results.incumbent_objective / 2 <= results.objective_bound <= 77 + 1e-3
    assert results.solution_loader.get_duals([model.demand]) == {model.demand: approx(12, abs=1e-3)}
    assert results.solution_loader.solution(0).get_vars([model.on["north"]])[model.on["north"]] == 1
    assert results.solver_version >= (0, 1, 0)
    assert "1 worker" in log.getvalue()
    assert (tmp_path / "model.nl").exists()


def test_an_infeasible_model_is_reported_and_explained():
    model = dispatch(demand=20)
    solver = SolverFactory("portfolio", threads=1)

    with pytest.raises(NoFeasibleSolutionError, match=r"infeasible.*explain"):
        solver.solve(model)
    assert legacy().solve(model).solver.termination_condition == Legacy.infeasible

    why = solver.explain(model, time_limit=30)
    assert (why.status, why.proven, why.minimal) == ("infeasible", True, True)
    assert [row.name for row in why.constraints] == ["demand"]
    assert {variable.name for variable in why.bounds} == {power.name for power in model.power.values()}
    assert why.violations == {model.demand: approx(6, abs=1e-3)}
    assert why.plan[model.power["north"]] == approx(7, abs=1e-3)
    assert "demand" in str(why)
    assert why.families == {"demand": approx(6, abs=1e-3)}


def test_soft_and_hard_rows_say_which_of_them_gives():
    model = dispatch(demand=12)
    model.grid = pyo.Constraint(expr=sum(model.power.values()) <= 10)
    solver = SolverFactory("portfolio", threads=1)

    held = solver.explain(model, time_limit=30, hard=[model.demand])
    weighed = solver.explain(model, time_limit=30, soft={model.demand: 1, model.grid: 5})

    assert held.families == {"grid": approx(2, abs=1e-3)}
    assert weighed.families == {"demand": approx(2, abs=1e-3)}


def test_a_row_that_fixed_variables_break_is_infeasible():
    model = dispatch()
    model.power.fix(1)
    results = SolverFactory("portfolio").solve(model, threads=1, load_solutions=False)

    assert results.termination_condition == TerminationCondition.provenInfeasible
    assert results.solution_status == SolutionStatus.noSolution


def test_bad_input_is_named():
    with pytest.raises(PortfolioError, match='Did you mean "stall"'):
        legacy().solve(dispatch(), options={"stal": 5})
    with pytest.raises(ValueError, match="daemon"):
        legacy().solve(dispatch(), until="06:00")
    missing = legacy(executable="/nowhere/portfolio")
    assert not missing.available(exception_flag=False)
    with pytest.raises(PortfolioError, match="was not found"):
        missing.solve(dispatch())


def test_options_take_gurobis_names_and_those_of_a_call_win():
    solver = legacy()
    solver.options["MIPGap"] = 0.1
    solver.options["Seed"] = 4
    config = solver._configured({"timelimit": 0, "options": {"Threads": 3, "gap": 0.2, "heuristics": ["a", "b"]}})

    assert settings(options(config)) == {"time": "0.001", "cores": "3", "gap": "0.2", "seed": "4", "heuristics": "a,b"}


@pytest.mark.parametrize(("option", "count"), [("tee", 0), ("warmstart_discrete_vars", 2), ("warmstart", 4)])
def test_values_are_a_start_only_on_request(option, count):
    model = dispatch()
    for variable in model.component_data_objects(pyo.Var):
        variable.value = 1

    assert f"\nx{count}\n" in ModelFile.of(model, legacy().config({option: True})).nl


def test_the_ampl_protocol_needs_no_plug_in():
    model = dispatch()
    results = pyo.SolverFactory("asl:portfolio").solve(model, options={"timelimit": 60, "threads": 1})

    assert pyo.check_optimal_termination(results)
    assert (model.cost(), model.dual[model.demand]) == approx((77, 12), abs=1e-3)


def test_the_example_runs(capsys):
    runpy.run_path(str(ROOT / "examples/dispatch.py"), run_name="__main__")

    output = capsys.readouterr().out
    assert "Hour 3: 310 MW at a price of" in output
    assert "demand[3]" in output and "must give by" in output
