package dev.portfolio.internal.heuristics.neighbourhood;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.toolkit.subsolver.Polisher;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.mip.MipResult;
import java.util.Optional;

/** Gives the sub-MINLP to SCIP as it is. */
public record GlobalSubsolver(Context context) implements Subsolver {
    @Override
    public Optional<String> objection() {
        return context.objectionToSolvingGlobally(context.problem());
    }

    @Override
    public Attempt search(Problem subproblem, double[] centre, double cutoff, Deadline deadline) {
        Polisher polisher = new Polisher(context);
        MipResult result = polisher.search(subproblem, cutoff, deadline);
        return new Attempt(polisher.best(), result.isComplete());
    }
}
