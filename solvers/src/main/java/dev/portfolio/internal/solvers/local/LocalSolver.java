package dev.portfolio.internal.solvers.local;

import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.solvers.Deadline;
import java.util.Optional;

/** A local search on one problem, which goes on where it left off. It proves nothing. */
public interface LocalSolver {
    /**
     * Searches until the deadline or, if there is no incumbent, until the first feasible point. Returns the best point that it has
     * seen, if that beats the incumbent by its own running sums. The caller checks it.
     */
    Optional<double[]> search(Optional<Solution> incumbent, Deadline deadline);

    /** Whether further search is pointless. */
    default boolean isExhausted() {
        return false;
    }
}
