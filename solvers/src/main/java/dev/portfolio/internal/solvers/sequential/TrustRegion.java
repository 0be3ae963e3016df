package dev.portfolio.internal.solvers.sequential;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.analysis.tangent.TangentModel;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;

/**
 * How far from a centre a {@link TangentModel} is believed.
 *
 * @param radius how far a variable that is approximated may move, in parts of its {@link #size}
 * @param flips how many binaries may change; may be infinite
 */
public record TrustRegion(double radius, double flips) {
    /** A variable near 0 counts as this part of its range in size, or it could never get away. */
    private static final double LEAST_SIZE = 0.03;

    /** Bounds that are farther apart than so many times a value only say "no limit". */
    private static final double WIDEST_RANGE = 100;

    /** Far-off sizes change the slopes by orders of magnitude, and would only make the MILP harder. */
    private static final int SIZE_STEPS = 1;

    private static final double SHRINKING = 0.4;
    private static final double SMALLEST_RADIUS = 0.005;

    static double size(Problem problem, int j, double value) {
        double range = Math.min(problem.upper(j) - problem.lower(j), WIDEST_RANGE * Math.max(1, Math.abs(value)));
        return Math.max(Math.abs(value), LEAST_SIZE * range);
    }

    /** Returns the region that follows a poor step, which changed so many binaries. */
    TrustRegion shrunk(double flipped) {
        return new TrustRegion(SHRINKING * radius, Double.isFinite(flips) ? Math.min(flips, flipped) / 2 : flips);
    }

    boolean hasCollapsed() {
        return radius < SMALLEST_RADIUS || flips < 1;
    }

    /** Returns the part of a MILP that lies in this region. If it must move, and can do so only by flips, the centre is cut off. */
    Problem confine(Problem linear, TangentModel tangents, double[] centre, boolean mustMove) {
        double[] lower = linear.lowerBounds();
        double[] upper = linear.upperBounds();
        Work.charge(25L * lower.length);
        for (int j = 0; j < lower.length; j++) {
            if (tangents.isApproximate(j)) {
                double least = centre[j] - radius * size(linear, j, centre[j]);
                double most = 2 * centre[j] - least;
                lower[j] = Math.max(lower[j], linear.isInteger(j) ? Math.floor(least) : least);
                upper[j] = Math.min(upper[j], linear.isInteger(j) ? Math.ceil(most) : most);
            }
        }
        Problem boxed = linear.withBounds(lower, upper);
        if (Double.isFinite(radius)) {
            boxed = boxed.withRows(tangents.sizesNear(centre, SIZE_STEPS));
        }
        Formula distance = distance(linear, centre);
        boolean mustFlip = mustMove && Arrays.stream(linear.freeIntegers()).allMatch(linear::isBinary);
        return distance.size() == 0 || !Double.isFinite(flips)
                ? boxed
                : boxed.withRow(new Row(distance, mustFlip ? 1 : 0, Math.ceil(flips)));
    }

    /** Returns the Hamming distance from the centre, over the binaries that are free. */
    static Formula distance(Problem problem, double[] centre) {
        FormulaBuilder distance = Formula.builder();
        for (int j : problem.freeIntegers()) {
            if (problem.isBinary(j)) {
                distance.linear(1 - 2 * Math.rint(centre[j]), j).constant(Math.rint(centre[j]));
            }
        }
        return distance.build();
    }
}
