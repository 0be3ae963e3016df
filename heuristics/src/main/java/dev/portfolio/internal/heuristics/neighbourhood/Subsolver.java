package dev.portfolio.internal.heuristics.neighbourhood;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.solvers.Deadline;
import java.util.Optional;

/** A way to search one neighbourhood. */
public interface Subsolver {
    /**
     * The end of one search.
     *
     * @param best the best solution met, which has been offered already
     * @param finished whether the search ended by itself, so that a larger neighbourhood would have been affordable
     */
    record Attempt(Optional<Solution> best, boolean finished) {}

    /** Returns why this does not apply to the model. */
    Optional<String> objection();

    /** Returns its part of the usual time for a neighbourhood. One that costs little to set up does best with small ones. */
    default double pace() {
        return 1;
    }

    /** Looks for solutions below the cutoff. The centre need not lie within the subproblem's bounds. */
    Attempt search(Problem subproblem, double[] centre, double cutoff, Deadline deadline);
}
