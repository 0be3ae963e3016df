package dev.portfolio.internal.actors.run;

import dev.portfolio.internal.actors.pool.Launcher;
import java.time.Duration;
import java.util.Optional;

/** A worker's place in a run, which outlasts the workers that fill it. */
final class WorkerSlot {
    private static final int MOST_FALSE_STARTS = 3;
    private static final long FIRST_DELAY_MILLIS = 25;

    /** So many workers in a row that end no slice are too many for one bad heuristic. The last delay is 1.6 s. */
    private static final int MOST_DOUBLINGS = 7;

    private final Launcher launcher;
    private int losses;
    private int doublings;
    private int falseStarts;

    WorkerSlot(Launcher launcher) {
        this.launcher = launcher;
    }

    Launcher launcher() {
        return launcher;
    }

    int losses() {
        return losses;
    }

    /** Whether its workers keep dying before their first slice, or in it whatever the heuristic. */
    boolean isGivenUp() {
        return falseStarts >= MOST_FALSE_STARTS || doublings >= MOST_DOUBLINGS;
    }

    void giveUp() {
        falseStarts = MOST_FALSE_STARTS;
    }

    /** Records the loss of its worker, and returns when to try another, if at all. */
    Optional<Duration> vacate(boolean beganSlice, boolean endedSlice) {
        losses++;
        falseStarts = beganSlice ? 0 : falseStarts + 1;
        doublings = endedSlice ? 0 : doublings + 1;
        return isGivenUp() ? Optional.empty() : Optional.of(Duration.ofMillis(FIRST_DELAY_MILLIS << doublings));
    }
}
