package dev.portfolio.internal.server;

import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.io.NlSource;
import dev.portfolio.internal.model.io.NlWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Models for the daemon's tests. */
final class Models {
    /** Its optimum is 0.25, at crates = 2 and litres = 1.5. */
    static final NlSource SMALL = small("crates", "litres");

    /** Easy to satisfy, and far too hard to solve to optimality within a test. */
    static final NlSource ENDLESS = siting(90, 1);

    private Models() {}

    static NlSource small(String integerName, String realName) {
        ModelBuilder model = new ModelBuilder();
        Expression crates = model.integer(integerName, 0, 5);
        Expression litres = model.continuous(realName, 0, 5);
        model.atMost("room", crates.plus(litres), 3.5);
        model.minimise(crates.plus(-2).pow(2).plus(litres.plus(-2).pow(2)));
        return new NlWriter(model.build()).toSource("small.nl");
    }

    static NlSource infeasible() {
        ModelBuilder model = new ModelBuilder();
        Expression x = model.integer("x", 0, 2);
        model.atLeast("reach", x.pow(2), 9).minimise(x);
        return new NlWriter(model.build()).toSource("infeasible.nl");
    }

    /** A line that misses a disc, which bounds alone do not show. */
    static NlSource unreachable() {
        ModelBuilder model = new ModelBuilder();
        List<Expression> point = new ArrayList<>();
        for (int i = 0; i < 4; i++) {
            point.add(model.continuous("x" + i, -2, 2));
        }
        model.atMost("disc", Expression.sum(point.stream().map(x -> x.pow(2)).toList()), 1);
        model.atLeast("far", Expression.sum(point), 2.1);
        model.minimise(point.get(0).times(point.get(1)).plus(model.binary("spare")));
        return new NlWriter(model.build()).toSource("unreachable.nl");
    }

    /** Chooses depots within three budgets, for the most profit; pairs of depots help or harm each other. */
    static NlSource siting(int depots, long seed) {
        Random random = new Random(seed);
        ModelBuilder model = new ModelBuilder();
        List<Expression> open = new ArrayList<>();
        List<Expression> profit = new ArrayList<>();
        for (int i = 0; i < depots; i++) {
            Expression depot = model.binary("open[depot" + i + "]");
            profit.add(depot.times(10 + random.nextInt(40)));
            for (Expression other : open) {
                if (random.nextInt(3) == 0) {
                    profit.add(depot.times(other).times(random.nextInt(81) - 40));
                }
            }
            open.add(depot);
        }
        for (int budget = 0; budget < 3; budget++) {
            List<Expression> costs = open.stream()
                    .map(depot -> depot.times(1 + random.nextInt(30)))
                    .toList();
            model.atMost("budget" + budget, Expression.sum(costs), 6.0 * depots);
        }
        return new NlWriter(model.maximise(Expression.sum(profit)).build()).toSource("depot-siting.nl");
    }

    /** Its optimum has all the crates that fit, and fills the rest of the room with litres at half their worth. */
    static NlSource loading(double room, String... idle) {
        ModelBuilder model = new ModelBuilder();
        Expression litres = model.continuous("litres", 0, 9);
        Expression crates = model.integer("crates", 0, 9);
        Expression cost = litres.plus(crates.times(2)).times(-1);
        for (String name : idle) {
            cost = cost.plus(model.continuous(name, 0, 1));
        }
        model.atMost("room", crates.plus(litres), room).atLeast("some", crates, 1);
        return new NlWriter(model.minimise(cost).build()).toSource("loading.nl");
    }
}
