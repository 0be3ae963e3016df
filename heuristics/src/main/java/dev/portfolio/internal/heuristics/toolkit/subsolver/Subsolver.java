package dev.portfolio.internal.heuristics.toolkit.subsolver;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.solvers.Deadline;
import java.util.Optional;

/** A way to search a sub-model. It keeps no state between searches, and {@link SubsolverType} lists it. */
public interface Subsolver {
    /** Returns why this is of no use on the parts of a model. It is then never chosen. */
    default Optional<String> objection(Context whole) {
        return Optional.empty();
    }

    /**
     * Looks for solutions of {@code part.problem()} below the cutoff, and hands them to the part's board or completer.
     *
     * @param centre the point that the part was cut from. After a kick or in a repair it is no solution, and may lie outside the bounds
     * @return whether the search ended by itself, so that a larger part would have been affordable
     */
    boolean search(Context part, double[] centre, double cutoff, Deadline deadline);
}
