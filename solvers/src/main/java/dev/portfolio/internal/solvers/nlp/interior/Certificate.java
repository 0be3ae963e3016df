package dev.portfolio.internal.solvers.nlp.interior;

import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;

/**
 * Evidence of infeasibility from multipliers. Any {@code y} within [-1, 1] bounds the rows' total excess from below by
 * the least value, over the box, of the linearised {@code Σ y_i (row_i - limit_i)}. For convex rows that is a proof.
 */
final class Certificate {
    /** An unbounded variable is taken to move by at most this many times its size. */
    private static final double REACH = 1e7;

    private final ScaledProblem scaled;
    private final double[] weights;
    private final double[] slopes;

    Certificate(ScaledProblem scaled) {
        this.scaled = scaled;
        weights = new double[scaled.rowCount];
        slopes = new double[scaled.variables];
    }

    /** Returns the bound that an iterate's multipliers give, for rows that may be violated by {@code tolerance}. */
    double leastExcess(Iterate iterate, double tolerance) {
        Work.charge(10L * weights.length);
        double largest = Iterate.largest(iterate.rowMultipliers);
        double bound = 0;
        for (int i = 0; i < weights.length; i++) {
            double weight = iterate.rowMultipliers[i] / largest;
            double limit = weight > 0 ? scaled.upper(i) : scaled.lower(i);
            weights[i] = Double.isFinite(limit + weight) ? weight : 0;
            if (weights[i] != 0) {
                double allowed = Math.signum(weight) * tolerance * Math.max(1, Math.abs(limit));
                bound += weight * (iterate.point.rows[i] - scaled.rowScale[i] * (limit + allowed));
            }
        }
        if (bound <= 0) {
            return 0;
        }
        Arrays.fill(slopes, 0);
        scaled.addRowGradients(weights, slopes);
        for (int j = 0; j < slopes.length && bound > 0; j++) {
            double x = iterate.point.values[j];
            double room = slopes[j] > 0 ? x - iterate.form.lower[j] : iterate.form.upper[j] - x;
            bound -= Math.abs(slopes[j]) * Math.min(room, REACH * (1 + Math.abs(x)));
        }
        return Math.max(0, bound);
    }
}
