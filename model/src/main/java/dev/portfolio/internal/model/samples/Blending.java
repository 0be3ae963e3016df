package dev.portfolio.internal.model.samples;

import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.expression.Expression;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;

/** At each site, tanks mix three crudes to stay under a limit on sulphur, and must meet a demand in every period but the first. */
final class Blending {
    private static final int PERIODS = 8;
    private static final int TANKS = 3;
    private static final double[] SULPHUR = {0.5, 1.6, 3};
    private static final double[] PRICE = {16, 11, 6};
    private static final double MOST_FLOW = 60;
    private static final double LEAST_FLOW = 5;

    private Blending() {}

    static Model build(int variables, RandomGenerator random) {
        ModelBuilder model = new ModelBuilder();
        List<Expression> profits = new ArrayList<>();
        List<List<Expression>> sweet = Sums.empty(PERIODS);
        int sites = Math.max(1, variables / (PERIODS * TANKS * 10));
        for (int site = 0; site < sites; site++) {
            List<List<Expression>> sold = Sums.empty(PERIODS);
            double limit = random.nextDouble(1.1, 1.9);
            for (int tank = site * TANKS; tank < (site + 1) * TANKS; tank++) {
                Expression level = Expression.constant(10);
                Expression quality = Expression.constant(random.nextDouble(1, 2.5));
                for (int t = 0; t < PERIODS; t++) {
                    String at = "[" + tank + "," + t + "]";
                    Expression sells = model.binary("sells" + at);
                    Expression out = switched(model, "out" + at, sells);
                    Expression volume = level.minus(out);
                    Expression sulphur = level.times(quality).minus(out.times(quality));
                    model.atMost("limit" + at, quality.plus(sells.times(3 - limit)), 3);
                    for (int crude = 0; crude < SULPHUR.length; crude++) {
                        Expression takes = model.binary("takes" + crude + at);
                        Expression in = switched(model, "in" + crude + at, takes);
                        model.atMost("either" + crude + at, takes.plus(sells), 1);
                        volume = volume.plus(in);
                        sulphur = sulphur.plus(in.times(SULPHUR[crude]));
                        profits.add(in.times(-PRICE[crude] * random.nextDouble(0.8, 1.2))
                                .minus(takes.times(15)));
                        if (crude == 0) {
                            sweet.get(t).add(in);
                        }
                    }
                    level = model.continuous("level" + at, 5, 100);
                    quality = model.continuous("quality" + at, SULPHUR[0], 3);
                    model.equal("volume" + at, volume.minus(level), 0);
                    model.equal("sulphur" + at, sulphur.minus(level.times(quality)), 0);
                    sold.get(t).add(out);
                    profits.add(out.times(17).minus(sells.times(15)));
                }
            }
            for (int t = 0; t < PERIODS; t++) {
                model.range(
                        "demand[" + site + "," + t + "]",
                        t == 0 ? 0 : random.nextDouble(10, 30),
                        Expression.sum(sold.get(t)),
                        70);
            }
        }
        for (int t = 0; t < PERIODS; t++) {
            model.atMost("sweet[" + t + "]", Expression.sum(sweet.get(t)), 30.0 * sites);
        }
        return model.maximise(Expression.sum(profits)).build();
    }

    private static Expression switched(ModelBuilder model, String name, Expression on) {
        Expression flow = model.continuous(name, 0, MOST_FLOW);
        model.atMost("most_" + name, flow.minus(on.times(MOST_FLOW)), 0);
        model.atLeast("least_" + name, flow.minus(on.times(LEAST_FLOW)), 0);
        return flow;
    }
}
