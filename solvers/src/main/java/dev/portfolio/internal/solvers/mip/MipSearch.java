package dev.portfolio.internal.solvers.mip;

import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.solvers.Deadline;
import java.util.List;

/** One solver's search of one problem, in stretches. For one thread. */
public interface MipSearch extends AutoCloseable {
    /** Searches on for about that many seconds, and returns all that has been found so far. */
    MipResult resume(double seconds, Deadline deadline);

    /** Makes the rest of the search obey further linear rows. */
    void addRows(List<Row> rows);

    @Override
    default void close() {}
}
