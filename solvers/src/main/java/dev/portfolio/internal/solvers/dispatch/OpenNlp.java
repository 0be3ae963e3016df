package dev.portfolio.internal.solvers.dispatch;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.nlp.NlpResult;
import dev.portfolio.internal.solvers.nlp.NlpSolve;
import dev.portfolio.internal.solvers.presolve.DualBound;
import dev.portfolio.internal.solvers.presolve.Reduction;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A presolved NLP solve that can be paused, with its whole state. For the thread of its {@link Solvers}. */
public final class OpenNlp {
    private final Problem problem;
    private final Reduction reduction;
    private final NlpSolve solve;
    private final SolveListener listener;
    private @Nullable NlpResult last;
    private long nanos;

    OpenNlp(Problem problem, Reduction reduction, NlpSolve solve, SolveListener listener) {
        this.problem = problem;
        this.reduction = reduction;
        this.solve = solve;
        this.listener = listener;
    }

    /** Goes on until the end or the deadline, and returns where it stands. */
    public NlpResult resume(Deadline deadline) {
        long begun = System.nanoTime();
        NlpResult result = solve.resume(deadline);
        last = result;
        nanos += System.nanoTime() - begun;
        if (solve.isFinished()) {
            listener.solved(SolveListener.Kind.NLP, nanos);
        }
        return NlpResult.of(result.status(), problem, reduction.expand(result.point()), result.iterations());
    }

    public boolean isFinished() {
        return solve.isFinished();
    }

    /** Returns the {@link DualBound} of the present iterate, however the solve has fared. */
    public double bound() {
        NlpResult result = last;
        if (result == null || result.multipliers().isEmpty()) {
            return Double.NEGATIVE_INFINITY;
        }
        double[] multipliers = new double[reduction.problem().rows().size()];
        Arrays.setAll(multipliers, result.multipliers().get()::row);
        return DualBound.of(reduction.problem(), result.point(), multipliers);
    }
}
