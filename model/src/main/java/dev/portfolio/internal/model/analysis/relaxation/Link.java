package dev.portfolio.internal.model.analysis.relaxation;

import dev.portfolio.internal.model.expression.Expression;
import java.util.Optional;

/** Ties an auxiliary variable to the function that it stands for. A side is 1 for below, and -1 for above. */
interface Link {
    /** Returns the function's value at a point of the extended space. */
    double value(double[] x);

    /** Adds the estimates that the relaxation starts with. */
    default void addEstimates(int w, int side, Cuts cuts) {}

    /** Returns the function, if it is smooth and as convex from that side as all its estimates together. */
    default Optional<Expression> curved(int side) {
        return Optional.empty();
    }

    /** Adds estimates that touch the function at or near a point, where there are any. */
    default void addEstimatesAt(double[] x, int w, int side, Cuts cuts) {}
}
