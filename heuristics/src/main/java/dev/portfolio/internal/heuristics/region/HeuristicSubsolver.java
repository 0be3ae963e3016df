package dev.portfolio.internal.heuristics.region;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Heuristic;
import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.heuristics.neighbourhood.Subsolver;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.solvers.Deadline;
import java.util.Optional;

/** Searches a patch with a fresh copy of a heuristic, until that stalls. The context is the patch's own. */
record HeuristicSubsolver(Context context, HeuristicType type) implements Subsolver {
    @Override
    public Optional<String> objection() {
        return Optional.empty();
    }

    @Override
    public Attempt search(Problem subproblem, double[] centre, double cutoff, Deadline deadline) {
        Heuristic heuristic = type.factory().apply(context);
        try {
            Outcome outcome = heuristic.run(new Slice(deadline.firm().orWhen(heuristic::hasStalled), deadline));
            return new Attempt(context.board().incumbent(), !(outcome instanceof Outcome.Idle) && !deadline.expired());
        } finally {
            heuristic.close();
        }
    }
}
