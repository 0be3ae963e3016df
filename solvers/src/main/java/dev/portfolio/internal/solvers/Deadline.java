package dev.portfolio.internal.solvers;

import java.util.function.BooleanSupplier;

/**
 * When a computation must end: at a time on this process's monotonic clock, or when a stop flag is raised. Seconds are those of the
 * {@link WorkClock}, unless a name says that they are on the wall.
 */
public final class Deadline {
    /** About three years, which keeps sums of nanoseconds far from overflow. */
    private static final double LONGEST_SECONDS = 1e8;

    private final long endNanos;
    private final BooleanSupplier stopped;

    /** The deadline that this one was cut from. */
    private final long outerEndNanos;

    /** The deadline that all the others were cut from. */
    private final long lastEndNanos;

    private Deadline(long endNanos, long outerEndNanos, long lastEndNanos, BooleanSupplier stopped) {
        this.lastEndNanos = lastEndNanos;
        this.outerEndNanos = outerEndNanos;
        this.endNanos = endNanos;
        this.stopped = stopped;
    }

    public static Deadline after(double seconds) {
        return after(seconds, () -> false);
    }

    /** The flag is read often and from several threads, so it must be cheap and thread-safe. */
    public static Deadline after(double seconds, BooleanSupplier stopped) {
        return onTheWall(seconds / WorkClock.pace(), stopped);
    }

    /** For a time that was promised to the user. */
    public static Deadline onTheWall(double seconds, BooleanSupplier stopped) {
        long end = nanosAfter(seconds);
        return new Deadline(end, end, end, stopped);
    }

    /** Returns the earlier of this deadline and one that many seconds from now. */
    public Deadline within(double seconds) {
        return withinOnTheWall(seconds / WorkClock.pace());
    }

    public Deadline withinOnTheWall(double seconds) {
        long end = seconds < secondsLeftOnTheWall() ? nanosAfter(seconds) : endNanos;
        return new Deadline(end, endNanos, lastEndNanos, stopped);
    }

    /** Undoes the last {@link #within}, for work that finishes what the shorter time has found. */
    public Deadline extended() {
        return new Deadline(outerEndNanos, outerEndNanos, lastEndNanos, stopped);
    }

    /** Returns a deadline at least that far off, unless this one has expired or the first of its line comes sooner. */
    public Deadline toFinish(double seconds) {
        return expired() || secondsLeft() >= seconds
                ? this
                : new Deadline(lastEndNanos, lastEndNanos, lastEndNanos, stopped).within(seconds);
    }

    /** Returns this deadline with one more stop flag. */
    public Deadline orWhen(BooleanSupplier flag) {
        return new Deadline(endNanos, outerEndNanos, lastEndNanos, () -> flag.getAsBoolean() || stopped.getAsBoolean());
    }

    private static long nanosAfter(double seconds) {
        return System.nanoTime() + (long) (Math.min(seconds, LONGEST_SECONDS) * 1e9);
    }

    public boolean expired() {
        return System.nanoTime() - endNanos >= 0 || stopped.getAsBoolean();
    }

    public double secondsLeft() {
        return secondsLeftOnTheWall() * WorkClock.pace();
    }

    /** For the time limit of a native solver. */
    public double secondsLeftOnTheWall() {
        return stopped.getAsBoolean() ? 0 : Math.max(0, (endNanos - System.nanoTime()) * 1e-9);
    }
}
