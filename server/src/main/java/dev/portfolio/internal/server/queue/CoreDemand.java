package dev.portfolio.internal.server.queue;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What the {@link CorePlanner} knows of an unfinished job.
 *
 * @param ready when the job may first run: its submission or its not-before time
 * @param deadline null for a job with a budget
 * @param left how much longer the job could run, if it ran from now on
 * @param used how long it has run in all
 * @param runningSince the start of its present turn; null while it waits
 * @param unbroken whether it must not be paused
 */
public record CoreDemand(
        String id,
        int cores,
        int priority,
        Instant ready,
        @Nullable Instant deadline,
        Duration left,
        Duration used,
        @Nullable Instant runningSince,
        boolean unbroken) {

    boolean isRunning() {
        return runningSince != null;
    }

    boolean hasDeadline() {
        return deadline != null;
    }

    /** The job's claim on shared time: priority 1 counts twice as much as 0, and -1 half as much. */
    double weight() {
        return priority >= 0 ? 1.0 + priority : 1.0 / (1 - priority);
    }
}
