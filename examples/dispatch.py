"""Which generators run in each hour, what power costs then, and why a peak cannot be met. Run: python dispatch.py"""

import pyomo.environ as pyo

import pyomo_portfolio  # noqa: F401  (registers the solver)

# The least and the most power in MW, and the cost of an hour: fixed, a MW, and a MW squared.
UNITS = {
    "coal": (60, 180, 400, 18, 0.02),
    "gas": (30, 120, 250, 26, 0.03),
    "diesel": (5, 40, 60, 45, 0.10),
}
DEMAND = {1: 120, 2: 230, 3: 310, 4: 170}


def build(demand):
    model = pyo.ConcreteModel("dispatch")
    model.on = pyo.Var(list(UNITS), list(demand), within=pyo.Binary)
    model.power = pyo.Var(list(UNITS), list(demand), within=pyo.NonNegativeReals)
    model.least = pyo.Constraint(
        list(UNITS), list(demand), rule=lambda m, u, t: m.power[u, t] >= UNITS[u][0] * m.on[u, t]
    )
    model.most = pyo.Constraint(
        list(UNITS), list(demand), rule=lambda m, u, t: m.power[u, t] <= UNITS[u][1] * m.on[u, t]
    )
    model.demand = pyo.Constraint(list(demand), rule=lambda m, t: sum(m.power[:, t]) == demand[t])
    model.cost = pyo.Objective(
        expr=sum(
            fixed * model.on[u, t] + linear * model.power[u, t] + square * model.power[u, t] ** 2
            for u, (_, _, fixed, linear, square) in UNITS.items()
            for t in demand
        )
    )
    model.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    return model


def main():
    solver = pyo.SolverFactory("portfolio")

    model = build(DEMAND)
    results = solver.solve(model, timelimit=30, options={"mipgap": 0.001})
    print(f"{results.solver.termination_condition}: cost {model.cost():.0f}, bound {results.problem.lower_bound:.0f}")
    for hour, load in DEMAND.items():
        running = ", ".join(unit for unit in UNITS if model.on[unit, hour].value == 1)
        print(f"Hour {hour}: {load} MW at a price of {model.dual[model.demand[hour]]:.2f}, from {running}")

    heat_wave = build({**DEMAND, 3: 420})
    why = solver.explain(heat_wave, timelimit=30)
    print("In a heat wave these conflict:", ", ".join(row.name for row in why.constraints))
    for row, amount in why.violations.items():
        print(f"{row.name} must give by {amount:.0f} MW")


if __name__ == "__main__":
    main()
