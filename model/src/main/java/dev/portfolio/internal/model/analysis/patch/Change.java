package dev.portfolio.internal.model.analysis.patch;

import dev.portfolio.internal.model.util.IntList;
import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/** What a step did to a solution: some variables of the search, in increasing order, with their old and new values. */
public record Change(int[] variables, double[] before, double[] after) {
    /** A variable that moves by less than this part of its value has not moved. */
    private static final double STILL = 1e-10;

    /** Compares the values of a few variables, of which {@code variable} gives the numbers. */
    public static Change between(double[] before, double[] after, IntUnaryOperator variable) {
        Work.charge(200 + 4L * before.length);
        IntList list = new IntList();
        for (int k = 0; k < before.length; k++) {
            if (Math.abs(after[k] - before[k]) > STILL * Math.abs(before[k])) {
                list.add(k);
            }
        }
        int[] moved = list.toArray();
        return new Change(
                Arrays.stream(moved).map(variable).toArray(),
                Arrays.stream(moved).mapToDouble(k -> before[k]).toArray(),
                Arrays.stream(moved).mapToDouble(k -> after[k]).toArray());
    }
}
