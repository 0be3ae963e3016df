package dev.portfolio.internal.heuristics.diving;

import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Op;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** One problem in three formulations: sizes for a grid of pipes, which a reservoir feeds at one corner. */
public enum PipeGrid {
    /** One binary for each size, and the loss divides by a power of the diameter. */
    DIAMETERS,
    /** Each binary widens the pipe by a step, and a power of the diameter multiplies the fall in head. */
    INCREMENTS,
    /** The binaries weigh resistances within the loss, and the potential is a squared pressure. */
    RESISTANCES;

    private static final double[] SIZES = {0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6};
    private static final double TOP = 64;
    private static final double LEAST = 25;

    public Model build(int side, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        ModelBuilder model = new ModelBuilder();
        List<Expression> costs = new ArrayList<>();
        Expression[] heads = new Expression[side * side];
        Expression[] inflows = new Expression[heads.length];
        for (int node = 0; node < heads.length; node++) {
            double least = node == 0 ? TOP : LEAST;
            heads[node] = this == RESISTANCES
                    ? model.continuous("pressure" + node, Math.sqrt(least), Math.sqrt(TOP))
                            .pow(2)
                    : model.continuous("head" + node, least, TOP);
            inflows[node] = Expression.constant(0);
        }
        for (int from = 0; from < heads.length; from++) {
            for (int to : new int[] {from % side + 1 < side ? from + 1 : heads.length, from + side}) {
                if (to < heads.length) {
                    Expression flow = model.continuous("flow" + from + "_" + to, -1, 1);
                    inflows[from] = inflows[from].minus(flow);
                    inflows[to] = inflows[to].plus(flow);
                    double length = random.nextDouble(300, 1500);
                    costs.add(pipe(model, from + "_" + to, length, flow, heads[from].minus(heads[to])));
                }
            }
        }
        for (int node = 1; node < heads.length; node++) {
            model.equal("demand" + node, inflows[node], random.nextDouble(0.2, 1) / heads.length);
        }
        return model.minimise(Expression.sum(costs)).build();
    }

    /** Adds a pipe's law, and returns its cost. */
    private Expression pipe(ModelBuilder model, String name, double length, Expression flow, Expression fall) {
        Expression[] picks = new Expression[SIZES.length];
        for (int k = 0; k < picks.length; k++) {
            picks[k] = this == INCREMENTS && k == 0 ? Expression.constant(1) : model.binary("size" + name + "_" + k);
            if (this == INCREMENTS && k > 1) {
                model.atMost("order" + name + "_" + k, picks[k].minus(picks[k - 1]), 0);
            }
        }
        if (this != INCREMENTS) {
            model.equal("pick" + name, Expression.sum(List.of(picks)), 1);
        }
        Expression loss = Expression.of(Op.ABS, flow.times(0.0015 * length)).times(flow);
        if (this == RESISTANCES) {
            model.equal("law" + name, fall.minus(loss.times(power(picks, -5))), 0);
        } else {
            Expression diameter = model.continuous("diameter" + name, SIZES[0], SIZES[SIZES.length - 1]);
            model.equal("is" + name, diameter.minus(power(picks, 1)), 0);
            Expression fifth = diameter.pow(5);
            model.equal(
                    "law" + name,
                    this == DIAMETERS
                            ? fall.minus(loss.dividedBy(fifth))
                            : fall.times(fifth).minus(loss).times(1e4),
                    0);
        }
        return power(picks, 1.5).times(length);
    }

    /** Returns a power of the size that is picked, as a linear function of the binaries. */
    private Expression power(Expression[] picks, double exponent) {
        double[] weights = new double[picks.length];
        for (int k = 0; k < picks.length; k++) {
            weights[k] =
                    Math.pow(SIZES[k], exponent) - (this == INCREMENTS && k > 0 ? Math.pow(SIZES[k - 1], exponent) : 0);
        }
        return Expression.sum(0, weights, picks);
    }
}
