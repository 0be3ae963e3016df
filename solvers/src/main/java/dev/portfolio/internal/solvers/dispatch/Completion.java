package dev.portfolio.internal.solvers.dispatch;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.analysis.Propagator;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.mip.MipOptions;
import dev.portfolio.internal.solvers.mip.MipResult;
import dev.portfolio.internal.solvers.nlp.NlpOptions;
import dev.portfolio.internal.solvers.nlp.NlpResult;
import dev.portfolio.internal.solvers.nlp.NlpResult.Status;
import dev.portfolio.internal.solvers.presolve.Block;
import dev.portfolio.internal.solvers.presolve.Reduction;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/**
 * Finds the best continuous values for given integers: fix, propagate, drop what is fixed, split into blocks, and then
 * evaluate, solve an LP or solve an NLP, whichever is left. For one thread.
 */
public final class Completion {
    /** A point that misses the check by less than this is worth a tighter solve. */
    private static final double NARROW_MISS = 1e-3;

    /** If the simplex method needs longer than this on a large LP, large LPs go to the interior-point method. */
    private static final double SIMPLEX_SECONDS_PER_ROW = 5e-5;

    private static final int SMALLEST_FOR_INTERIOR = 1000;
    private static final NlpOptions FIRST_TRY = NlpOptions.DEFAULT.impatiently().withIterations(300);
    private static final NlpOptions TIGHTER =
            NlpOptions.DEFAULT.warmStarted().withFeasibility(1e-9).withIterations(60);

    private final Problem problem;
    private final Solvers solvers;
    private final ToDoubleFunction<double[]> check;
    private final Propagator propagator;
    private final boolean consistent;
    private final int[] integers;
    private boolean simplexIsSlow;

    /** The check gives a point's violation on the model as read, which has the last word. */
    public Completion(Problem problem, Solvers solvers, ToDoubleFunction<double[]> check) {
        this.problem = problem;
        this.solvers = solvers;
        this.check = check;
        propagator = new Propagator(problem);
        consistent = propagator.propagate();
        integers = problem.freeIntegers();
    }

    /**
     * Completes the rounding of a point, whose continuous values are the start.
     *
     * @param cutoff an assignment whose objective provably cannot get below this is abandoned
     */
    public NlpResult complete(double[] point, double cutoff, Deadline deadline) {
        double[] start = problem.round(point);
        int mark = propagator.mark();
        try {
            if (!consistent || !fixIntegers(start)) {
                return NlpResult.infeasible(start);
            }
            if (propagator.least(problem.objective()) > cutoff) {
                return new NlpResult(Status.ABANDONED, start, cutoff, Double.POSITIVE_INFINITY, 0);
            }
            Arrays.setAll(start, j -> Math.max(propagator.lower(j), Math.min(propagator.upper(j), start[j])));
            Optional<Reduction> reduction = Reduction.of(problem, propagator);
            return reduction.isEmpty() ? NlpResult.infeasible(start) : solve(reduction.get(), start, deadline);
        } finally {
            propagator.undo(mark);
        }
    }

    private boolean fixIntegers(double[] values) {
        for (int j : integers) {
            if (!propagator.tighten(j, values[j], values[j])) {
                return false;
            }
        }
        return propagator.propagate();
    }

    private NlpResult solve(Reduction reduction, double[] start, Deadline deadline) {
        Problem reduced = reduction.problem();
        double[] x = reduction.restrict(start);
        Status status = Status.OPTIMAL;
        int iterations = 0;
        for (Block block : Block.split(reduced)) {
            int[] variables = block.variables();
            NlpResult part = solveBlock(
                    block.problem(),
                    Arrays.stream(variables).mapToDouble(j -> x[j]).toArray(),
                    deadline);
            for (int k = 0; k < variables.length; k++) {
                x[variables[k]] = part.point()[k];
            }
            iterations += part.iterations();
            status = part.status() == Status.OPTIMAL ? status : part.status();
            if (part.violation() > NARROW_MISS) {
                return judged(status, reduction.expand(x), iterations);
            }
        }
        NlpResult result = judged(status, reduction.expand(x), iterations);
        if (result.isFeasible() || result.violation() > NARROW_MISS || x.length == 0) {
            return result;
        }
        NlpResult again = solvers.presolvedNlp(reduced, x, TIGHTER, deadline);
        return judged(again.status(), reduction.expand(again.point()), iterations + again.iterations());
    }

    private NlpResult solveBlock(Problem block, double[] start, Deadline deadline) {
        boolean large = block.variableCount() >= SMALLEST_FOR_INTERIOR;
        if (block.isLinear() && !(large && simplexIsSlow)) {
            MipResult lp = solvers.presolvedMip(
                    block,
                    MipOptions.DEFAULT,
                    large
                            ? deadline.within(SIMPLEX_SECONDS_PER_ROW
                                    * (block.variableCount() + block.rows().size()))
                            : deadline);
            simplexIsSlow |= lp.status() == MipResult.Status.STOPPED && large && !deadline.expired();
            if (lp.status() == MipResult.Status.INFEASIBLE) {
                return NlpResult.infeasible(start);
            }
            boolean unbounded = lp.status() == MipResult.Status.UNBOUNDED;
            Optional<double[]> vertex = unbounded
                    ? solvers.presolvedMip(block.minimising(Formula.ZERO), MipOptions.DEFAULT, deadline)
                            .best()
                    : lp.best();
            if (vertex.isPresent()) {
                return NlpResult.of(unbounded ? Status.UNBOUNDED : Status.OPTIMAL, block, vertex.get(), 0);
            }
        }
        NlpResult result = solvers.presolvedNlp(block, start, FIRST_TRY, deadline);
        if (!result.isFeasible() && block.violation(start) <= Tolerance.FEASIBILITY) {
            return NlpResult.of(Status.STOPPED, block, start, result.iterations());
        }
        return result;
    }

    private NlpResult judged(Status status, double[] point, int iterations) {
        return new NlpResult(status, point, problem.objective().value(point), check.applyAsDouble(point), iterations);
    }
}
