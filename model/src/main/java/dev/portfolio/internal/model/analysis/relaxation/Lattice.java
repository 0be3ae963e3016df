package dev.portfolio.internal.model.analysis.relaxation;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.analysis.structure.FixedVariables;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The values {@code origin + k * step} for integers {@code k}, which are all that some formula can take. A step of 0 says nothing. */
public record Lattice(double origin, double step) {
    static final Lattice NONE = new Lattice(0, 0);

    /** A step below this part of the largest coefficient is of no use, and may be an accident of rounding. */
    private static final double FINEST = 1e-5;

    private static final double ROUNDING = 1e-13;

    /** Returns the lattice of a formula in a problem's variables. */
    public static Lattice of(Formula formula, Problem problem) {
        return of(new FixedVariables(problem).removeFrom(formula), problem::isInteger);
    }

    static Lattice of(Formula formula, IntPredicate isInteger) {
        if (formula.termCount() > 0
                || !IntStream.range(0, formula.size()).map(formula::variable).allMatch(isInteger)) {
            return NONE;
        }
        double[] sizes = DoubleStream.concat(
                        IntStream.range(0, formula.size()).mapToDouble(formula::linear),
                        IntStream.range(0, formula.productCount()).mapToDouble(formula::productCoefficient))
                .map(Math::abs)
                .toArray();
        Work.charge(300 + 50L * sizes.length);
        double largest = Arrays.stream(sizes).max().orElse(0);
        double divisor = largest;
        for (double size : sizes) {
            for (double rest = size; rest > FINEST * largest / 2; ) {
                double next = Math.abs(divisor - rest * Math.rint(divisor / rest));
                divisor = rest;
                rest = next;
            }
        }
        double step = largest / Math.rint(largest / divisor);
        boolean divides = step >= FINEST * largest
                && Arrays.stream(sizes)
                        .allMatch(size -> Math.abs(size - step * Math.rint(size / step)) <= ROUNDING * size);
        return divides ? new Lattice(formula.constant(), step) : NONE;
    }

    /** Returns the least value that is not below a lower bound, allowing for that bound's own error. */
    public double raise(double bound) {
        return step > 0 && Double.isFinite(bound)
                ? Math.max(bound, origin + step * Math.ceil((bound - error(bound) - origin) / step))
                : bound;
    }

    /** Returns a level such that a value is the least, to within the optimal gap, if nothing lies below that level. */
    public double cutoffFor(double value) {
        return Double.isFinite(value)
                ? value - Math.max(Tolerance.OPTIMAL_GAP / 2 * Tolerance.sizeOf(value), step - 2 * error(value))
                : value;
    }

    private double error(double value) {
        return 10 * Tolerance.FEASIBILITY * Math.abs(value) + 0.01 * step;
    }
}
