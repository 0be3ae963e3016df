package dev.portfolio.internal.heuristics.toolkit.subproblem;

import dev.portfolio.internal.solvers.WorkClock;

/** Keeps a costly chore to its part of the time. */
public final class Throttle {
    private final int restPerChore;
    private long dueAt = WorkClock.nanos();

    /** After the chore, this many times as long goes to other things. */
    public Throttle(int restPerChore) {
        this.restPerChore = restPerChore;
    }

    public boolean isDue() {
        return WorkClock.nanos() - dueAt >= 0;
    }

    public void spend(Runnable chore) {
        long begun = WorkClock.nanos();
        chore.run();
        postpone(WorkClock.secondsSince(begun));
    }

    /** Acts as if the chore had just taken that long. */
    public void postpone(double seconds) {
        dueAt = WorkClock.nanos() + (long) (1e9 * restPerChore * seconds);
    }
}
