package dev.portfolio.internal.model.analysis.distance;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import java.util.stream.IntStream;

/**
 * How far the integers that a point has on a bound move away from it: {@code Σ (x_j - l_j)} over those on their lower
 * bound plus {@code Σ (u_j - x_j)} over those on their upper. For binaries this counts flips. Limited from above it is a
 * local branching row, and from below a no-good cut.
 *
 * @param count how many of the variables are on a bound
 * @param meanRange their mean distance between bounds, rounded; one without a meaningful range counts as a binary
 */
public record Flips(Formula moved, int count, int meanRange) {
    /** The point's entries for the variables must be integral. */
    public static Flips from(double[] point, int[] variables, Problem problem) {
        FormulaBuilder moved = Formula.builder();
        int count = 0;
        double ranges = 0;
        for (int j : variables) {
            if (isOnBound(point, j, problem)) {
                double sign = point[j] == problem.lower(j) ? 1 : -1;
                moved.linear(sign, j).constant(-sign * point[j]);
                count++;
                ranges += Window.isBounded(problem, j) ? problem.upper(j) - problem.lower(j) : 1;
            }
        }
        return new Flips(moved.build(), count, count == 0 ? 1 : (int) Math.round(ranges / count));
    }

    public static boolean isOnBound(double[] point, int j, Problem problem) {
        return point[j] == problem.lower(j) || point[j] == problem.upper(j);
    }

    /** Lists the binary variables. */
    public static int[] binaries(Problem problem) {
        return IntStream.range(0, problem.variableCount())
                .filter(problem::isBinary)
                .toArray();
    }

    public Row atMost(double limit) {
        return Row.atMost(moved, limit);
    }

    public Row atLeast(double limit) {
        return Row.atLeast(moved, limit);
    }
}
