package dev.portfolio.internal.model;

import dev.portfolio.internal.model.util.Differences;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Checks a point that is near the last feasible one at the cost of the rows that its changes touch. The other rows have the same
 * inputs to the bit, so it accepts just what its {@link Checker} does. For one thread at a time.
 */
public final class IncrementalChecker {
    /** With more than this part of the variables changed, checking everything is as cheap. */
    private static final double MOST_CHANGED = 0.5;

    private final Model model;
    private final Checker checker;

    /** The rows of variable {@code j} are {@code rows[start[j]]} up to {@code rows[start[j + 1]]}. Made when first needed. */
    private int[] start = {};

    private int[] rows = {};
    private double @Nullable [] feasible;

    public IncrementalChecker(Model model, Checker checker) {
        this.model = model;
        this.checker = checker;
    }

    /** Like {@link Checker#check}, but a feasible point's violation may be understated. The verdict may keep the array, so nobody changes it. */
    public Verdict check(double[] point) {
        double[] last = feasible;
        int[] changed = last == null ? null : Differences.between(last, point, (int) (MOST_CHANGED * point.length));
        Verdict verdict = changed == null || !isRounded(changed, point) ? null : checkChanges(changed, point);
        verdict = verdict != null && verdict.isFeasible() ? verdict : checker.check(point);
        feasible = verdict.isFeasible() ? verdict.point() : last;
        return verdict;
    }

    private boolean isRounded(int[] changed, double[] point) {
        return Arrays.stream(changed).allMatch(j -> Double.compare(point[j], checker.rounded(j, point[j])) == 0);
    }

    private Verdict checkChanges(int[] changed, double[] point) {
        if (start.length == 0) {
            index();
        }
        double worst = 0;
        BitSet touched = new BitSet();
        for (int j : changed) {
            worst = Math.max(worst, checker.judgeVariable(j, point, null));
            for (int e = start[j]; e < start[j + 1]; e++) {
                touched.set(rows[e]);
            }
        }
        for (int i = touched.nextSetBit(0); i >= 0; i = touched.nextSetBit(i + 1)) {
            worst = Math.max(worst, checker.judgeRow(i, point, null));
        }
        return checker.judgeTheRest(point, worst, null);
    }

    private void index() {
        int count = model.constraints().size();
        start = new int[model.variableCount() + 1];
        for (int i = 0; i < count; i++) {
            checker.forEachVariable(i, j -> start[j]++);
        }
        for (int j = 1; j < start.length; j++) {
            start[j] += start[j - 1];
        }
        rows = new int[start[model.variableCount()]];
        for (int i = 0; i < count; i++) {
            int row = i;
            checker.forEachVariable(i, j -> rows[--start[j]] = row);
        }
    }
}
