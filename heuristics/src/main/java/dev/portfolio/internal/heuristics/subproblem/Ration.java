package dev.portfolio.internal.heuristics.subproblem;

/** Keeps a costly chore to its part of the time. */
public final class Ration {
    private final int restPerChore;
    private long dueAt = System.nanoTime();

    /** After the chore, this many times as long goes to other things. */
    public Ration(int restPerChore) {
        this.restPerChore = restPerChore;
    }

    public boolean isDue() {
        return System.nanoTime() - dueAt >= 0;
    }

    public void spend(Runnable chore) {
        long begun = System.nanoTime();
        chore.run();
        postpone((System.nanoTime() - begun) * 1e-9);
    }

    /** Acts as if the chore had just taken that long. */
    public void postpone(double seconds) {
        dueAt = System.nanoTime() + (long) (1e9 * restPerChore * seconds);
    }
}
