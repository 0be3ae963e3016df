package dev.portfolio.internal.heuristics.lns;

import dev.portfolio.internal.model.analysis.patch.Neighbourhood;
import dev.portfolio.internal.solvers.Deadline;
import java.util.List;
import java.util.function.IntPredicate;

/** Says what a step frees. It only chooses: the search cuts the sub-model out, and any sub-solver can then search it. */
interface Selector {
    /**
     * What a step asks for.
     *
     * @param forced the changes that a kick demands. Only selectors whose {@link Scope} roams get any
     * @param size how many variables a region should have, and else how many integers should be free
     * @param own the variables that no other worker is likely to free meanwhile
     */
    record Request(double[] centre, List<Neighbourhood.Bound> forced, int size, IntPredicate own) {}

    Neighbourhood select(Request request, Deadline deadline);
}
