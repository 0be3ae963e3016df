package dev.portfolio.internal.solvers.nlp;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.solvers.Deadline;
import org.jspecify.annotations.Nullable;

/** Resumes a solver that keeps no state, by a warm start from its last result. */
final class RestartingSolve implements NlpSolve {
    private final NlpSolver solver;
    private final Problem problem;
    private final double[] start;
    private final NlpOptions options;
    private @Nullable NlpResult last;
    private boolean finished;

    RestartingSolve(NlpSolver solver, Problem problem, double[] start, NlpOptions options) {
        this.solver = solver;
        this.problem = problem;
        this.start = start.clone();
        this.options = options;
    }

    @Override
    public NlpResult resume(Deadline deadline) {
        NlpResult before = last;
        if (before != null && finished) {
            return before;
        }
        NlpResult result;
        if (before == null || before.iterations() == 0) {
            result = solver.solve(problem, start, options, deadline);
        } else {
            NlpOptions rest = options.withIterations(options.iterations() - before.iterations());
            NlpOptions warm = before.multipliers().map(rest::warmStarted).orElseGet(rest::warmStarted);
            result = solver.solve(problem, before.point(), warm, deadline);
            result = result.withIterations(before.iterations() + result.iterations());
        }
        finished = result.status() != NlpResult.Status.STOPPED
                || result.iterations() >= options.iterations()
                || !deadline.expired();
        last = result;
        return result;
    }

    @Override
    public boolean isFinished() {
        return finished;
    }

    @Override
    public NlpResult finish(Deadline deadline) {
        NlpResult result = resume(deadline);
        finished = true;
        return result;
    }
}
