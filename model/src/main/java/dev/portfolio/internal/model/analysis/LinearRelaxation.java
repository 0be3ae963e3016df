package dev.portfolio.internal.model.analysis;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.analysis.relaxation.ExtendedSpace;
import dev.portfolio.internal.model.expression.Formula;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A mixed-integer linear relaxation of any problem, convex or not. Every feasible point, once lifted, satisfies its
 * rows and all its cuts, and keeps its objective value. The cuts hold only within the problem's bounds, and some only
 * where its integers are integral. Immutable and thread-safe.
 */
public final class LinearRelaxation {
    private final Problem original;
    private final ExtendedSpace space;

    private LinearRelaxation(Problem original, boolean strong, Predicate<Formula> kept) {
        this.original = original;
        this.space = new ExtendedSpace(original, strong, kept);
    }

    public static LinearRelaxation of(Problem problem) {
        return new LinearRelaxation(problem, false, part -> false);
    }

    /** Returns a relaxation for bounds: it is tighter, and may take more variables and longer to build. */
    public static LinearRelaxation strong(Problem problem) {
        return strongExcept(problem, part -> false);
    }

    /** Like {@link #strong}, but the terms and the blocks of products that pass a test stay as they are, so it need not be linear. */
    public static LinearRelaxation strongExcept(Problem problem, Predicate<Formula> kept) {
        return new LinearRelaxation(problem, true, kept);
    }

    /** Relaxes the rows alone; the objective is 0. */
    public static LinearRelaxation ofRows(Problem problem) {
        return of(problem.minimising(Formula.ZERO));
    }

    /** Returns the linear problem: the original's variables with their indices, then continuous auxiliaries. */
    public Problem problem() {
        return space.problem();
    }

    /** Returns the convex problem in the same variables that endless rounds of cuts would come to, if it has cones, on which they are slow. */
    public Optional<Problem> conic() {
        return space.conic();
    }

    /** Returns an original point followed by the auxiliaries' values, NaN where they are undefined. */
    public double[] lift(double[] x) {
        return space.lift(x);
    }

    /** Returns cuts that touch the convex parts at an original point, or near it where they would be too steep. */
    public List<Row> tangentsAt(double[] x) {
        return space.estimatesAt(space.lift(original.clamp(x)));
    }

    /** Returns cuts that a point of the linear problem violates. */
    public List<Row> separate(double[] extendedPoint) {
        return Stream.concat(space.estimatesAt(extendedPoint).stream(), space.productCutsAt(extendedPoint).stream())
                .filter(cut -> cut.violation(extendedPoint) > Tolerance.FEASIBILITY)
                .toList();
    }
}
