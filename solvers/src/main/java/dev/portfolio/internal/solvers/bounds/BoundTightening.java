package dev.portfolio.internal.solvers.bounds;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.analysis.Propagator;
import dev.portfolio.internal.model.analysis.Reformulation;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.highs.ProbedLp;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;

/**
 * Tightens bounds by optimisation: each wanted variable is minimised and maximised over a linear relaxation, unless an earlier optimum
 * has had it at that bound (Gleixner, Berthold, Müller and Weltge, "Three enhancements for optimization-based bound tightening", 2017).
 * Every new bound is proven by multipliers. It can be paused. For one thread.
 */
public final class BoundTightening implements AutoCloseable {

    /** A bound that could move by less than this part of its interval is not worth an LP. */
    private static final double NEAR = 0.01;

    private static final double LARGEST = 1e9;

    private final Problem problem;
    private final ProbedLp lp;
    private final double[] lower;
    private final double[] upper;

    /** The bounds still to be tried: {@code 2j} is the lower of variable {@code j}, and {@code 2j + 1} its upper. */
    private final BitSet open = new BitSet();

    /** The first variables of the relaxation are those of the problem. */
    public BoundTightening(Problem problem, Problem relaxation, int[] wanted) {
        this.problem = problem;
        lp = new ProbedLp(relaxation);
        lower = problem.lowerBounds();
        upper = problem.upperBounds();
        Arrays.stream(wanted).forEach(j -> open.set(2 * j, 2 * j + 2));
    }

    /** Begins LPs until {@code pause}, and returns whether all bounds have been tried. */
    public boolean resume(Deadline pause, Deadline stop) {
        while (!open.isEmpty() && !pause.expired()) {
            int side = open.nextSetBit(0);
            int j = side / 2;
            open.clear(side);
            double least =
                    lp.least(Formula.builder().linear(side % 2 == 0 ? 1 : -1, j).build(), stop);
            if (Math.abs(least) < LARGEST) {
                double loose = Tolerance.loosenedLower(least);
                lower[j] = side % 2 == 0 ? Math.min(upper[j], Math.max(lower[j], loose)) : lower[j];
                upper[j] = side % 2 == 1 ? Math.max(lower[j], Math.min(upper[j], -loose)) : upper[j];
                passOver(lp.point());
            }
        }
        return open.isEmpty();
    }

    /** Returns the problem within the bounds so far and those that propagation draws from them, unless that finds no point. */
    public Optional<Problem> tightened() {
        Propagator propagator = new Propagator(problem.withBounds(lower, upper));
        return propagator.propagate() ? Optional.of(Reformulation.tightened(problem, propagator)) : Optional.empty();
    }

    @Override
    public void close() {
        lp.close();
    }

    private void passOver(double[] point) {
        Work.charge(10L * open.cardinality());
        for (int side = open.nextSetBit(0); side >= 0; side = open.nextSetBit(side + 1)) {
            int j = side / 2;
            double width = upper[j] - lower[j];
            if ((side % 2 == 0 ? point[j] - lower[j] : upper[j] - point[j])
                    <= (Double.isFinite(width) ? NEAR * width : 0)) {
                open.clear(side);
            }
        }
    }
}
