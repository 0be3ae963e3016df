package dev.portfolio.internal.solvers.nlp.interior;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.nlp.NlpOptions;
import dev.portfolio.internal.solvers.nlp.NlpResult;
import dev.portfolio.internal.solvers.nlp.NlpSolve;
import dev.portfolio.internal.solvers.nlp.NlpSolver;
import dev.portfolio.internal.solvers.nlp.sparse.AnalysisCache;

/**
 * The fast path: a primal-dual interior-point method in pure Java. It follows Ipopt's algorithm, but without the
 * overhead that dominates Ipopt's time on small problems, and it remembers the orderings of earlier solves.
 */
public final class InteriorPoint implements NlpSolver {
    private final AnalysisCache analyses = new AnalysisCache();

    @Override
    public NlpResult solve(Problem problem, double[] start, NlpOptions options, Deadline deadline) {
        return begin(problem, start, options).finish(deadline);
    }

    /** However often the solve is paused, it takes the very steps of an unbroken one. */
    @Override
    public NlpSolve begin(Problem problem, double[] start, NlpOptions options) {
        return new InteriorSolve(problem, start, options, analyses);
    }
}
