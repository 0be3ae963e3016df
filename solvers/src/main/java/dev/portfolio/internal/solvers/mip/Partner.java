package dev.portfolio.internal.solvers.mip;

import dev.portfolio.internal.model.Row;
import java.util.List;
import java.util.Optional;

/** Works beside a branch-and-bound search, between its nodes and on its thread. */
public interface Partner {
    Partner NONE = new Partner() {};

    /** Whether there is time to look at an integral point now. */
    default boolean wantsIntegralPoint() {
        return false;
    }

    /** Sees a node's LP solution that is integral, but that may break nonlinear rows. */
    default void integralPoint(double[] point) {}

    /** Returns linear rows that a point violates and no wanted solution does. Not every solver asks. */
    default List<Row> cutsFor(double[] point) {
        return List.of();
    }

    /** Returns the objective that the search must beat now. */
    default double cutoff() {
        return Double.POSITIVE_INFINITY;
    }

    /** Returns a point with the objective {@link #cutoff()}, to guide the search's own heuristics. */
    default Optional<double[]> incumbent() {
        return Optional.empty();
    }
}
