package dev.portfolio.internal.heuristics.toolkit.subsolver;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.solvers.Deadline;
import java.util.Optional;

/** Gives the sub-MINLP to SCIP as it is. */
record GlobalSubsolver() implements Subsolver {
    @Override
    public Optional<String> objection(Context whole) {
        return whole.objectionToSolvingGlobally(whole.problem());
    }

    @Override
    public boolean search(Context part, double[] centre, double cutoff, Deadline deadline) {
        return new Polisher(part).search(part.problem(), cutoff, deadline).isComplete();
    }
}
