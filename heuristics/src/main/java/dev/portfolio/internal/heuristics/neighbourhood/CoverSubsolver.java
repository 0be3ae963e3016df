package dev.portfolio.internal.heuristics.neighbourhood;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.toolkit.subsolver.Cover;
import dev.portfolio.internal.heuristics.toolkit.subsolver.Polisher;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.mip.MipResult;
import java.util.Optional;

/** Fixes a cover of the nonlinearities at the centre, another one each time, and solves the MILP that is left. */
final class CoverSubsolver implements Subsolver {
    private final Context context;
    private final Cover cover;

    CoverSubsolver(Context context) {
        this.context = context;
        cover = new Cover(context.problem());
    }

    @Override
    public Optional<String> objection() {
        return cover.objection();
    }

    @Override
    public Attempt search(Problem subproblem, double[] centre, double cutoff, Deadline deadline) {
        Problem linear = subproblem.fixing(cover.next(subproblem, context.random()), subproblem.clamp(centre));
        Polisher polisher = new Polisher(context, 0);
        MipResult result = polisher.search(linear, cutoff, deadline);
        return new Attempt(polisher.best(), result.isComplete());
    }
}
