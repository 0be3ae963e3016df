package dev.portfolio.internal.solvers.nlp;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.solvers.Deadline;

/** Finds a local minimum of a problem's continuous relaxation. For one thread. */
public interface NlpSolver {
    /** The start has an entry for each variable, and need not lie within the bounds. */
    NlpResult solve(Problem problem, double[] start, NlpOptions options, Deadline deadline);

    /**
     * Returns a solve on which no work has been done yet. A solver that cannot keep its state starts anew after each
     * pause, from the point and the multipliers that it had reached.
     */
    default NlpSolve begin(Problem problem, double[] start, NlpOptions options) {
        return new RestartingSolve(this, problem, start, options);
    }
}
