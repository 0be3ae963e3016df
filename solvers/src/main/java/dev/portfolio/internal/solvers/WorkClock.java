package dev.portfolio.internal.solvers;

/**
 * The time that searches budget in. It runs as fast as this process gets to compute, so that a sub-solve of 0.2 s does the same
 * work on a crowded machine as on an idle one. Any thread may read it.
 */
public final class WorkClock {
    /** From the moment {@code wall}, at which it read {@code work}, the clock runs at this pace. */
    private record Stretch(long wall, long work, double pace) {
        long workAt(long now) {
            return work + (long) (pace * (now - wall));
        }
    }

    private static volatile Stretch stretch = new Stretch(System.nanoTime(), 0, 1);

    private WorkClock() {}

    /** Like {@link System#nanoTime}, only differences have a meaning. */
    public static long nanos() {
        return stretch.workAt(System.nanoTime());
    }

    public static double secondsSince(long nanos) {
        return (nanos() - nanos) * 1e-9;
    }

    /** Returns the seconds of work in a second on the wall. */
    static double pace() {
        return stretch.pace();
    }

    /** For the computing thread alone, between two slices. A deadline that exists keeps its time on the wall. */
    public static void setPace(double pace) {
        long now = System.nanoTime();
        stretch = new Stretch(now, stretch.workAt(now), pace);
    }
}
