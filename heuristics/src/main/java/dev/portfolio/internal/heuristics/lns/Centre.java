package dev.portfolio.internal.heuristics.lns;

import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.analysis.patch.Neighbourhood;
import dev.portfolio.internal.model.analysis.patch.Patch;
import dev.portfolio.internal.solvers.Deadline;
import java.util.List;

/** Where the steps of a method start from, and what becomes of their gains. */
interface Centre {
    /** Takes in the news, and returns the next step's centre with the objective to beat. That is infinite if any solution will do. */
    Solution next(Deadline deadline);

    /** Returns the changes that the next step must make. */
    default List<Neighbourhood.Bound> forced() {
        return List.of();
    }

    /** Takes better values for a patch of the last centre, and returns by how much that lowered the best objective that is known. */
    double improve(Patch patch, double[] inner, Deadline deadline);
}
