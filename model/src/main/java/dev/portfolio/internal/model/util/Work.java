package dev.portfolio.internal.model.util;

/**
 * The work that this process has done, counted and not timed, so that it is the same on every run. A tick is about a nanosecond of
 * one core, and a second of work is the user's unit. Whatever loops over a model, a matrix or a tree charges what it touches: a few
 * ticks for each entry, once for the loop.
 *
 * <p>Only the thread that searches may use this class, and it charges for the threads that help it too.
 */
public final class Work {
    /** Unless the count is exact, it runs at least at this share of the wall's pace, in case some search charges far too little. */
    private static final double LEAST_PACE = 1;

    private static final long PACED_EVERY_NANOS = 1_000_000;

    private static long ticks;
    private static boolean exact;
    private static long pacedTicks;
    private static long pacedNanos = System.nanoTime();

    private Work() {}

    public static void charge(long more) {
        ticks += more;
    }

    /** Like {@link System#nanoTime}, only differences have a meaning. */
    public static long ticks() {
        if (!exact) {
            keepPace();
        }
        return ticks;
    }

    public static double secondsSince(long then) {
        return (ticks() - then) * 1e-9;
    }

    /** Says whether the count must be the same on every run, and so take no notice of the wall clock. */
    public static void setExact(boolean value) {
        exact = value;
        pacedTicks = ticks;
        pacedNanos = System.nanoTime();
    }

    public static boolean isExact() {
        return exact;
    }

    private static void keepPace() {
        long now = System.nanoTime();
        if (now - pacedNanos > PACED_EVERY_NANOS) {
            ticks = Math.max(ticks, pacedTicks + (long) (LEAST_PACE * (now - pacedNanos)));
            pacedTicks = ticks;
            pacedNanos = now;
        }
    }
}
