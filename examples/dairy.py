"""A dairy's plan for six days, for the tutorial. Run: python dairy.py plan.nl [--first-day N] [--milk TONNES]"""

import argparse

import pyomo.environ as pyo

# The tonnes of milk in a tonne, the tonnes that a line makes in a day, and the cost of setting a line up.
PRODUCTS = {"butter": (6, 8, 90), "cheese": (4, 10, 140), "yoghurt": (1, 16, 60)}
LINES = ["north", "south"]
DAYS = 6
OPENING_STOCK = 9


def orders(product, day):
    return 3 + (5 * day + 3 * len(product) + ord(product[0])) % 5


def build(first_day=1, milk=70):
    days = list(range(first_day, first_day + DAYS))
    products = list(PRODUCTS)
    m = pyo.ConcreteModel("dairy")
    m.run = pyo.Var(LINES, products, days, within=pyo.Binary)
    m.make = pyo.Var(LINES, products, days, within=pyo.NonNegativeReals)
    m.stock = pyo.Var(products, days, bounds=(0, 40))

    m.one_product = pyo.Constraint(LINES, days, rule=lambda m, k, t: sum(m.run[k, :, t]) <= 1)
    m.speed = pyo.Constraint(
        LINES, products, days, rule=lambda m, k, p, t: m.make[k, p, t] <= PRODUCTS[p][1] * m.run[k, p, t]
    )
    m.milk = pyo.Constraint(
        days, rule=lambda m, t: sum(PRODUCTS[p][0] * m.make[k, p, t] for k in LINES for p in products) <= milk
    )

    @m.Constraint(products, days)
    def balance(m, p, t):
        before = m.stock[p, t - 1] if t > first_day else OPENING_STOCK
        return before + sum(m.make[:, p, t]) - m.stock[p, t] == orders(p, t)

    set_ups = sum(PRODUCTS[p][2] * m.run[k, p, t] for k, p, t in m.run)
    energy = sum(0.4 * sum(m.make[:, :, t]) ** 2 for t in days)
    m.cost = pyo.Objective(expr=set_ups + energy)
    m.freshness = pyo.Objective(expr=sum(m.stock.values()))
    m.freshness.deactivate()
    return m


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file")
    parser.add_argument("--first-day", type=int, default=1)
    parser.add_argument("--milk", type=float, default=70)
    arguments = parser.parse_args()
    model = build(arguments.first_day, arguments.milk)
    model.freshness.activate()
    model.write(arguments.file, io_options={"symbolic_solver_labels": True})


if __name__ == "__main__":
    main()
