"""Re-planning, goals, callbacks and unusual models, on one solver whose workers stay warm."""

import pyomo.environ as pyo
import pytest
from models import CtrlCAtFirstPlan, dispatch, rugged
from pyomo.mpec import Complementarity, complements
from pytest import approx

from pyomo_portfolio import PortfolioError
from pyomo_portfolio.config import options, settings

Legacy = pyo.TerminationCondition


@pytest.fixture(scope="module")
def solver():
    with pyo.SolverFactory("portfolio", threads=1) as warm:
        yield warm


def test_a_with_block_keeps_one_process_through_bad_input_and_ctrl_c(solver):
    session = solver._session
    with pytest.raises(PortfolioError, match='Did you mean "stall"'):
        solver.solve(dispatch(), options={"stal": 5})
    assert solver.solve(rugged(), tee=CtrlCAtFirstPlan()).solver.termination_condition == Legacy.userInterrupt
    results = solver.solve(dispatch())

    assert results.problem.upper_bound == approx(77, abs=1e-3)
    assert solver._session is session and session.is_alive()
    assert "Number of variables: 4" in str(results) and "Number of constraints: 3" in str(results)


def test_a_callback_sees_each_plan_and_stops_the_search(solver):
    model = rugged()
    seen = []

    def watch(incumbent):
        incumbent.load()
        seen.append((incumbent.objective, model.gain()))
        return len(seen) == 2

    results = solver.solve(model, callback=watch, load_solutions=False)

    assert results.solver.termination_condition == Legacy.userInterrupt
    assert [told for told, _ in seen] == approx([worked_out for _, worked_out in seen])
    assert len(seen) == 2 and seen[0][0] < seen[1][0] <= results.problem.lower_bound + 1e-6
    assert results.solution(0).gap == approx(results.problem.upper_bound - results.problem.lower_bound)


def test_goals_are_objectives_in_their_order_active_or_not(solver):
    model = dispatch(demand=6)
    model.northern = pyo.Objective(expr=model.power["north"])
    model.northern.deactivate()
    results = solver.solve(model, goals=[model.northern, model.cost], options={"heuristics": "scip"})

    assert results.solver.goals == approx((0, 77), abs=1e-3)
    assert model.cost.active and not model.northern.active


def test_a_second_objective_is_not_dropped_in_silence(solver, caplog):
    model = pyo.ConcreteModel()
    model.x = pyo.Var(bounds=(1, 4))
    model.first = pyo.Objective(expr=model.x)
    model.second = pyo.Objective(expr=(model.x - 3) ** 2)
    solver.solve(model)

    assert model.x.value == approx(1)
    assert "only the first, first, is used" in caplog.text


def test_a_plan_stays_close_to_the_warm_start(solver):
    model = pyo.ConcreteModel()
    model.on = pyo.Var("ab", [1, 2], within=pyo.Binary, initialize=0)
    model.gain = pyo.Objective(expr=sum(k * on for k, on in enumerate(model.on.values(), 1)), sense=pyo.maximize)
    results = solver.solve(model, warmstart=True, max_changes=1, freeze=model.on[:, 2], options={"heuristics": "scip"})

    assert (model.gain(), results.solver.changes, results.solver.restricted) == (3, 1, True)


def test_complementarity_is_solved_and_left_in_the_model(solver):
    model = pyo.ConcreteModel()
    model.x = pyo.Var(bounds=(0, 5))
    model.y = pyo.Var(bounds=(0, 5))
    model.either = Complementarity(expr=complements(model.x >= 0, model.y - 1 >= 0))
    model.gain = pyo.Objective(expr=2 * model.x + model.y, sense=pyo.maximize)
    solver.solve(model)

    assert (model.x.value, model.y.value) == approx((5, 1), abs=1e-5)
    assert model.either.ctype is Complementarity


def test_a_model_whose_variables_are_all_fixed_is_checked(solver):
    model = dispatch()
    model.on.fix(1)
    model.power.fix(5)
    assert solver.solve(model).problem.upper_bound == approx(95)
    model.power.fix(1)
    assert solver.solve(model).solver.termination_condition == Legacy.infeasible


def test_gurobis_options_are_translated_or_warned_of(solver, caplog):
    given = {"WorkLimit": 3, "PoolGap": 0.1, "MIPFocus": 1, "Heuristics": 0.5, "BestObjStop": -1e100}

    assert settings(options(solver._configured({"options": given}))) == {"cores": "1", "work": "3", "pool.gap": "0.1"}
    assert "MIPFocus has no counterpart" in caplog.text and "Heuristics has no counterpart" in caplog.text
