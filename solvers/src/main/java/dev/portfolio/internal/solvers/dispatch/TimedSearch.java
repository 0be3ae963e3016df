package dev.portfolio.internal.solvers.dispatch;

import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.mip.MipResult;
import dev.portfolio.internal.solvers.mip.MipSearch;
import java.util.List;

/** Reports each stretch of a search as a solve. */
record TimedSearch(MipSearch search, SolveListener.Kind kind, SolveListener listener) implements MipSearch {
    @Override
    public MipResult resume(double seconds, Deadline deadline) {
        long begun = System.nanoTime();
        MipResult result = search.resume(seconds, deadline);
        listener.solved(kind, System.nanoTime() - begun);
        return result;
    }

    @Override
    public void addRows(List<Row> rows) {
        search.addRows(rows);
    }

    @Override
    public void close() {
        search.close();
    }
}
