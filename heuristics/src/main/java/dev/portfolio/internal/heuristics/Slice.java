package dev.portfolio.internal.heuristics;

import dev.portfolio.internal.solvers.Deadline;

/**
 * A turn on a worker. A heuristic starts no new step once {@code pause} has expired. A sub-solve under way may go on
 * until {@code stop}, so that one which needs more than a slice is not thrown away every time.
 */
public record Slice(Deadline pause, Deadline stop) {
    /** How many times its length a slice may last, to finish a sub-solve. */
    public static final double OVERRUN = 3;

    /** A slice of that many seconds within a run that ends, or is interrupted, at {@code run}. */
    public static Slice of(double seconds, Deadline run) {
        return new Slice(run.within(seconds), run.within(OVERRUN * seconds));
    }

    public boolean over() {
        return pause.expired();
    }
}
