package dev.portfolio.internal.model.util;

/** Keeps a costly chore to its part of the time. */
public final class Throttle {
    private final int restPerChore;
    private long dueAt = Work.ticks();

    /** After the chore, this many times as long goes to other things. */
    public Throttle(int restPerChore) {
        this.restPerChore = restPerChore;
    }

    public boolean isDue() {
        return Work.ticks() - dueAt >= 0;
    }

    public void spend(Runnable chore) {
        long begun = Work.ticks();
        chore.run();
        postpone(Work.secondsSince(begun));
    }

    /** Acts as if the chore had just taken that long. */
    public void postpone(double seconds) {
        dueAt = Work.ticks() + (long) (1e9 * restPerChore * seconds);
    }
}
