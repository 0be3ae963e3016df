package dev.portfolio.internal.model.samples;

import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.expression.Expression;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;

/** Items are made in lots on lines of limited time, and stored until they are due. A larger lot costs less a piece. */
final class LotSizing {
    private static final int PERIODS = 20;
    private static final int ITEMS_PER_LINE = 8;
    private static final double LINE_TIME = 75 * ITEMS_PER_LINE;

    private LotSizing() {}

    static Model build(int variables, RandomGenerator random) {
        ModelBuilder model = new ModelBuilder();
        List<Expression> costs = new ArrayList<>();
        List<List<Expression>> energy = Sums.empty(PERIODS);
        int lines = Math.max(1, variables / (3 * PERIODS * ITEMS_PER_LINE));
        for (int line = 0; line < lines; line++) {
            List<List<Expression>> time = Sums.empty(PERIODS);
            for (int item = line * ITEMS_PER_LINE; item < (line + 1) * ITEMS_PER_LINE; item++) {
                double setUpCost = random.nextDouble(100, 500);
                double holding = random.nextDouble(0.5, 2);
                Expression stock = Expression.constant(random.nextDouble(0, 150));
                for (int t = 0; t < PERIODS; t++) {
                    String at = "[" + item + "," + t + "]";
                    Expression runs = model.binary("runs" + at);
                    Expression made = model.continuous("made" + at, 0, 400);
                    Expression left = model.continuous("stock" + at, 0, 500);
                    model.equal("balance" + at, stock.plus(made).minus(left), random.nextDouble(20, 80));
                    model.atMost("setup" + at, made.minus(runs.times(400)), 0);
                    time.get(t).add(made.plus(runs.times(30)));
                    energy.get(t).add(made);
                    costs.add(runs.times(setUpCost)
                            .plus(left.times(holding))
                            .plus(made.plus(1).pow(0.7).times(8)));
                    stock = left;
                }
            }
            for (int t = 0; t < PERIODS; t++) {
                model.atMost("time[" + line + "," + t + "]", Expression.sum(time.get(t)), LINE_TIME);
            }
        }
        for (int t = 0; t < PERIODS; t++) {
            model.atMost("energy[" + t + "]", Expression.sum(energy.get(t)), 0.8 * LINE_TIME * lines);
        }
        return model.minimise(Expression.sum(costs)).build();
    }
}
