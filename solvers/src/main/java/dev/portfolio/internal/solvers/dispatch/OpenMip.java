package dev.portfolio.internal.solvers.dispatch;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.mip.MipResult;
import dev.portfolio.internal.solvers.mip.MipSearch;
import dev.portfolio.internal.solvers.presolve.Reduction;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * A presolved MILP or MINLP search that can be paused and tightened. Where two solvers suit the problem, they take the stretches in
 * turn. Its verdicts guide a search, and are no proofs. For the thread of its {@link Solvers}.
 */
public final class OpenMip implements AutoCloseable {
    private final Reduction reduction;
    private final List<Function<Problem, MipSearch>> solvers;
    private final List<MipSearch> searches = new ArrayList<>();
    private Problem reduced;
    private int stretches;

    OpenMip(Reduction reduction, List<Function<Problem, MipSearch>> solvers) {
        this.reduction = reduction;
        this.solvers = solvers;
        reduced = reduction.problem();
    }

    /** Searches on for about that many seconds. The result is {@code STOPPED} if it may be resumed. */
    public MipResult resume(double seconds, Deadline deadline) {
        int turn = stretches++ % solvers.size();
        if (turn == searches.size()) {
            searches.add(solvers.get(turn).apply(reduced));
        }
        MipResult result = searches.get(turn).resume(seconds, deadline);
        return new MipResult(
                result.status(), result.points().stream().map(reduction::expand).toList(), result.bound());
    }

    /** Makes the rest of the search obey further linear rows. */
    public void addRows(List<Row> rows) {
        List<Row> inner = reduction.restrict(rows);
        reduced = reduced.withRows(inner);
        searches.forEach(search -> search.addRows(inner));
    }

    @Override
    public void close() {
        searches.forEach(MipSearch::close);
    }
}
