package dev.portfolio.internal.solvers.nlp;

import dev.portfolio.internal.solvers.Deadline;

/**
 * An NLP solve that can be paused. It holds only memory, so one that is no longer wanted is simply dropped. Several may
 * be open at once, on the thread of their solver.
 */
public interface NlpSolve {
    /**
     * Goes on from the last pause. If the deadline comes first, the result is {@code STOPPED} at the current iterate.
     * Iterations count from the beginning. A finished solve returns its result again.
     */
    NlpResult resume(Deadline deadline);

    /** Whether the solve has come to its end, which may be the iteration limit or the early exit, but no deadline. */
    boolean isFinished();

    /** Like {@link #resume}, but if the deadline comes first the point is the best so far, and the solve is finished. */
    NlpResult finish(Deadline deadline);
}
