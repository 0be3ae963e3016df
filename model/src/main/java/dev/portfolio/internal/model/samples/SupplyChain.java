package dev.portfolio.internal.model.samples;

import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.expression.Expression;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;

/** Customers along a coast are served through nearby depots. A depot costs to open, and its handling has economies of scale. */
final class SupplyChain {
    private static final int PERIODS = 4;
    private static final int CUSTOMERS_PER_DEPOT = 5;
    private static final int DEPOTS_IN_REACH = 8;
    private static final int DEPOTS_PER_PLANT = 6;
    private static final double CAPACITY = 450;

    private SupplyChain() {}

    static Model build(int variables, RandomGenerator random) {
        ModelBuilder model = new ModelBuilder();
        int depots = Math.max(DEPOTS_IN_REACH, variables / (PERIODS * (CUSTOMERS_PER_DEPOT * DEPOTS_IN_REACH + 4)));
        int plants = 1 + depots / DEPOTS_PER_PLANT;
        List<Expression> costs = new ArrayList<>();
        List<List<Expression>> sent = Sums.empty(depots * PERIODS);
        List<List<Expression>> made = Sums.empty(plants * PERIODS);
        for (int customer = 0; customer < depots * CUSTOMERS_PER_DEPOT; customer++) {
            double place = random.nextDouble(depots);
            double usual = random.nextDouble(10, 40);
            double[] detours = random.doubles(DEPOTS_IN_REACH).toArray();
            for (int t = 0; t < PERIODS; t++) {
                double demand = usual * (1 + 0.1 * t);
                List<Expression> received = new ArrayList<>();
                for (int k = 0; k < DEPOTS_IN_REACH; k++) {
                    int near = (int) place + k - DEPOTS_IN_REACH / 2 + 1;
                    Expression flow = model.continuous("flow[" + customer + "," + k + "," + t + "]", 0, demand);
                    sent.get(Math.floorMod(near, depots) * PERIODS + t).add(flow);
                    received.add(flow);
                    costs.add(flow.times(1.5 * Math.abs(near - place) + 2 * detours[k]));
                }
                model.equal("demand[" + customer + "," + t + "]", Expression.sum(received), demand);
            }
        }
        for (int depot = 0; depot < depots; depot++) {
            double rent = random.nextDouble(300, 700);
            Expression wasOpen = Expression.constant(0);
            for (int t = 0; t < PERIODS; t++) {
                String at = "[" + depot + "," + t + "]";
                Expression open = model.binary("open" + at);
                Expression handled = model.continuous("handled" + at, 0, CAPACITY);
                Expression own = model.continuous("own" + at, 0, CAPACITY);
                Expression other = model.continuous("other" + at, 0, CAPACITY);
                model.equal(
                        "out" + at,
                        Expression.sum(sent.get(depot * PERIODS + t)).minus(handled),
                        0);
                model.equal("in" + at, own.plus(other).minus(handled), 0);
                model.atMost("capacity" + at, handled.minus(open.times(CAPACITY)), 0);
                model.atLeast("stays" + at, open.minus(wasOpen), 0);
                made.get(depot / DEPOTS_PER_PLANT * PERIODS + t).add(own);
                made.get((depot / DEPOTS_PER_PLANT + 1) % plants * PERIODS + t).add(other);
                costs.add(open.times(rent)
                        .plus(other)
                        .plus(handled.plus(1).pow(0.6).times(20)));
                wasOpen = open;
            }
        }
        for (int k = 0; k < made.size(); k++) {
            model.atMost("plant[" + k + "]", Expression.sum(made.get(k)), 260 * DEPOTS_PER_PLANT);
        }
        return model.minimise(Expression.sum(costs)).build();
    }
}
