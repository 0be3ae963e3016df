package dev.portfolio.internal.heuristics.toolkit.dive;

import dev.portfolio.internal.model.analysis.Propagator;
import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;

/** Bounds one integer from above or below. */
record Rounding(int variable, double value, boolean up, double doubt) {
    /** Returns the roundings of some integers, the surest first. */
    static List<Rounding> ranked(int[] variables, IntFunction<Rounding> rule) {
        Work.charge(400L * variables.length);
        return Arrays.stream(variables)
                .mapToObj(rule)
                .sorted(Comparator.comparingDouble(Rounding::doubt))
                .toList();
    }

    Rounding reversed() {
        return new Rounding(variable, up ? value - 1 : value + 1, !up, doubt);
    }

    /** Returns false, and leaves the bounds as they were, if propagation refuses it. */
    boolean apply(Propagator propagator) {
        return up
                ? propagator.attempt(variable, value, Double.POSITIVE_INFINITY)
                : propagator.attempt(variable, Double.NEGATIVE_INFINITY, value);
    }
}
