package dev.portfolio.internal.server.store;

import dev.portfolio.internal.engine.Result;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a job's turns have shown beside its solutions.
 *
 * @param bound an objective that no solution can beat, in the user's sense
 * @param violations what the point that came nearest breaks, worst first; empty once there is a solution
 */
public record Evidence(@Nullable Double bound, List<UnmetRequirement> violations) {
    static final Evidence NONE = new Evidence(null, List.of());

    /** A solution may beat a true bound by this gap, since it is feasible only within a tolerance. */
    private static final double BOUND_SLACK = 1e-5;

    Evidence tightenedBy(double proven, boolean maximises) {
        boolean tighter = bound == null || (maximises ? proven < bound : proven > bound);
        return tighter && Double.isFinite(proven) ? new Evidence(proven, violations) : this;
    }

    /** Keeps whichever point has the smaller worst violation. */
    Evidence orNearer(List<UnmetRequirement> other) {
        return violations.isEmpty() || worst(other) < worst(violations) ? new Evidence(bound, other) : this;
    }

    /** What still stands beside a verified solution. A bound that the solution beats was no proof. */
    Evidence beside(double objective, boolean maximises) {
        if (bound == null || (maximises ? objective <= bound : objective >= bound)) {
            return new Evidence(bound, List.of());
        }
        return Result.gap(objective, bound) > BOUND_SLACK ? NONE : new Evidence(objective, List.of());
    }

    private static double worst(List<UnmetRequirement> violations) {
        Double amount = violations.isEmpty() ? null : violations.get(0).amount();
        return amount == null ? Double.POSITIVE_INFINITY : amount;
    }
}
