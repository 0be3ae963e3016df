package dev.portfolio.internal.heuristics.toolkit.subsolver;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.solvers.Deadline;

/** Gives the sub-MINLP to our own branch and cut, which is many times as fast as SCIP on a small one. */
record RelaxedSubsolver() implements Subsolver {
    @Override
    public boolean search(Context part, double[] centre, double cutoff, Deadline deadline) {
        RelaxedSearch search = new RelaxedSearch(part, part.problem(), centre);
        search.guideBy(centre);
        return search.search(cutoff, Long.MAX_VALUE, deadline);
    }
}
