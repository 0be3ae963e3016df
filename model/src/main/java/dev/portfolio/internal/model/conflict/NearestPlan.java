package dev.portfolio.internal.model.conflict;

import dev.portfolio.internal.model.plan.Snapper;
import java.util.List;

/**
 * A point that keeps the bounds, the integrality and the ordered sets, and misses the rows by as little as was found.
 *
 * @param misses the rows that would have to give, the largest amount first
 * @param least whether it is proven that no point has a smaller {@link #total}
 */
public record NearestPlan(double[] point, List<Miss> misses, boolean least) {
    /** A row's body, and the limit that it does not reach. */
    public record Miss(int row, double activity, double limit) {
        public double amount() {
            return Snapper.shortened(Math.abs(activity - limit));
        }
    }

    /** Returns the sum of the amounts, each in its row's own unit. */
    public double total() {
        return Snapper.shortened(misses.stream().mapToDouble(Miss::amount).sum());
    }
}
