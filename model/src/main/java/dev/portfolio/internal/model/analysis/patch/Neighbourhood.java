package dev.portfolio.internal.model.analysis.patch;

import dev.portfolio.internal.model.util.IntList;
import dev.portfolio.internal.model.util.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * What a step may change of a point.
 *
 * @param variables those that are free, in increasing order
 * @param bounds tighter bounds for some of them, which may exclude the point
 */
public record Neighbourhood(int[] variables, List<Bound> bounds) {
    /** The range that a variable is held to. */
    public record Bound(int variable, double lower, double upper) {}

    public static Neighbourhood of(int[] variables) {
        return new Neighbourhood(variables, List.of());
    }

    /** Returns the neighbourhood that frees these integers within their bounds, and these other variables. */
    public static Neighbourhood of(List<Bound> integers, int[] others) {
        IntList variables = new IntList();
        integers.forEach(bound -> variables.add(bound.variable()));
        Arrays.stream(others).forEach(variables::add);
        Work.charge(30L * variables.size());
        return new Neighbourhood(variables.toSortedSet(), integers);
    }

    public boolean frees(int variable) {
        return Arrays.binarySearch(variables, variable) >= 0;
    }

    /** Returns this with some variables held as near to their values in a point as their bounds allow. */
    public Neighbourhood holding(IntPredicate held, double[] point) {
        List<Bound> kept = new ArrayList<>();
        for (Bound bound : bounds) {
            int j = bound.variable();
            double value = Math.max(bound.lower(), Math.min(bound.upper(), point[j]));
            if (!held.test(j)) {
                kept.add(bound);
            } else if (value != point[j]) {
                kept.add(new Bound(j, value, value));
            }
        }
        return of(kept, Arrays.stream(variables).filter(held.negate()).toArray());
    }
}
