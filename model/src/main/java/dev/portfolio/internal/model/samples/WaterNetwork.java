package dev.portfolio.internal.model.samples;

import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Op;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;

/** Each town pumps into a tower, and trades water with the next through a pipe whose loss is quadratic. Power is cheap at night. */
final class WaterNetwork {
    private static final int PERIODS = 12;
    private static final double MOST_PUMPED = 3;

    private WaterNetwork() {}

    static Model build(int variables, RandomGenerator random) {
        ModelBuilder model = new ModelBuilder();
        List<Expression> costs = new ArrayList<>();
        int towns = Math.max(2, variables / (5 * PERIODS));
        Expression[][] levels = new Expression[towns][PERIODS];
        Expression[][] onwards = new Expression[towns][PERIODS];
        for (int town = 0; town < towns; town++) {
            for (int t = 0; t < PERIODS; t++) {
                levels[town][t] = model.continuous("level[" + town + "," + t + "]", 2, 8);
                onwards[town][t] = model.continuous("onwards[" + town + "," + t + "]", -2, 2);
            }
        }
        for (int town = 0; town < towns; town++) {
            double friction = random.nextDouble(8, 30);
            double usual = random.nextDouble(0.6, 1.3);
            double depth = random.nextDouble(10, 20);
            for (int t = 0; t < PERIODS; t++) {
                String at = "[" + town + "," + t + "]";
                Expression on = model.binary("on" + at);
                Expression pumped = model.continuous("pumped" + at, 0, MOST_PUMPED);
                Expression head = model.continuous("head" + at, 0, 40);
                Expression level = levels[town][t];
                double day = Math.sin(Math.PI * t / PERIODS);
                model.atMost("most" + at, pumped.minus(on.times(MOST_PUMPED)), 0);
                model.atLeast("least" + at, pumped.minus(on.times(1.8)), 0);
                model.equal("lift" + at, head.minus(level).minus(pumped.pow(2).times(0.8)), depth);
                model.equal(
                        "loss" + at,
                        level.minus(levels[(town + 1) % towns][t])
                                .minus(Expression.of(Op.SIGNED_POWER, onwards[town][t], 2)
                                        .times(friction)),
                        0);
                model.equal(
                        "balance" + at,
                        pumped.plus(onwards[(town + towns - 1) % towns][t])
                                .minus(onwards[town][t])
                                .minus(level)
                                .plus(levels[town][(t + PERIODS - 1) % PERIODS]),
                        usual * (0.5 + day));
                costs.add(pumped.times(head).times(0.5 + day).plus(on.times(12)));
            }
        }
        return model.minimise(Expression.sum(costs)).build();
    }
}
