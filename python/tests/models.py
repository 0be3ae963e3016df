"""Small models with known answers."""

import io
import random
import re
import signal

import pyomo.environ as pyo


def dispatch(demand=10):
    """Both units run, at 7 and 3. The cost is 77, and one more unit of demand costs 12."""
    model = pyo.ConcreteModel("dispatch")
    model.units = pyo.Set(initialize=["north", "süd 2"])
    model.power = pyo.Var(model.units, bounds=(0, 7))
    model.on = pyo.Var(model.units, within=pyo.Binary)
    model.unused = pyo.Var()
    model.demand = pyo.Constraint(expr=sum(model.power.values()) >= demand)
    model.link = pyo.Constraint(model.units, rule=lambda m, u: m.power[u] <= 9 * m.on[u])
    model.cost = pyo.Objective(
        expr=7 * model.power["north"] + 2 * model.power["süd 2"] ** 2 + 5 * sum(model.on.values())
    )
    model.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    model.rc = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    return model


def rugged():
    """Every point is a plan, and no proof comes soon. It maximises."""
    model = pyo.ConcreteModel("rugged")
    model.x = pyo.Var(range(40), within=pyo.Integers, bounds=(0, 50))
    model.gain = pyo.Objective(
        expr=sum(pyo.sin(model.x[i] * model.x[(7 * i + 1) % 40] + model.x[(i + 3) % 40] + i) for i in range(40)),
        sense=pyo.maximize,
    )
    return model


def market_split():
    """Neither a plan nor a proof comes soon. Returns the model and the one plan that was planted."""
    draw = random.Random(1)
    planted = [draw.randrange(2) for _ in range(70)]
    model = pyo.ConcreteModel("split")
    model.x = pyo.Var(range(70), within=pyo.Binary)
    model.rows = pyo.ConstraintList()
    for _ in range(8):
        weights = [draw.randrange(100) for _ in planted]
        model.rows.add(
            sum(w * model.x[j] for j, w in enumerate(weights)) == sum(w for j, w in enumerate(weights) if planted[j])
        )
    model.size = pyo.Objective(expr=sum(model.x.values()))
    return model, planted


class CtrlCAtFirstPlan(io.StringIO):
    """A stream for `tee` that interrupts this process when the log first shows an incumbent."""

    pressed = False

    def write(self, line):
        if not self.pressed and re.match(r"\*? *[0-9.]+ ?s ", line):
            self.pressed = True
            signal.raise_signal(signal.SIGINT)
        return super().write(line)
