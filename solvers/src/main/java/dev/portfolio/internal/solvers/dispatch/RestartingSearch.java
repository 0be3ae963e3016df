package dev.portfolio.internal.solvers.dispatch;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.mip.MipOptions;
import dev.portfolio.internal.solvers.mip.MipResult;
import dev.portfolio.internal.solvers.mip.MipSearch;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/** Stands in for resuming where a solver keeps no state: each stretch begins anew, with another seed and twice the time to find a point. */
final class RestartingSearch implements MipSearch {
    private final Solvers solvers;
    private final MipOptions options;
    private Problem problem;
    private int stretches;

    RestartingSearch(Solvers solvers, Problem problem, MipOptions options) {
        this.solvers = solvers;
        this.problem = problem;
        this.options = options;
    }

    @Override
    public MipResult resume(double seconds, Deadline deadline) {
        AtomicBoolean found = new AtomicBoolean();
        Deadline usual = deadline.within(seconds);
        Deadline limit = solvers.withGrace(deadline, problem)
                .within(Math.scalb(seconds, stretches))
                .firm()
                .orWhen(() -> found.get() && usual.expired());
        MipOptions reseeded = options.withSeed(options.seed() + stretches++)
                .withListener(options.listener().andThen(point -> found.set(true)))
                .withCutoff(Math.min(options.cutoff(), options.partner().cutoff()));
        return solvers.presolvedMip(problem, reseeded, limit);
    }

    @Override
    public void addRows(List<Row> rows) {
        problem = problem.withRows(rows);
    }
}
