package dev.portfolio.internal.solvers;

import dev.portfolio.internal.model.util.Work;
import java.util.function.BooleanSupplier;

/**
 * When a computation must end: after an amount of counted {@link Work}, when a flag is raised, or when the run is cut off from
 * outside. Seconds are those of work, unless a name says that they are on the wall. Only {@link #cutOff} is for other threads.
 */
public final class Deadline {
    /** About three years, which keeps sums of nanoseconds far from overflow. */
    private static final double LONGEST_SECONDS = 1e8;

    /** What a look at the deadline costs. It also ends a loop that charges nothing else. */
    private static final long LOOK_TICKS = 50;

    /** What ends the first deadline of a line, from which all the others were cut. */
    private record Root(long endTicks, long endNanos, BooleanSupplier stopped) {}

    private final Root root;
    private final long endTicks;

    /** The end of the deadline that this one was cut from. */
    private final long outerEndTicks;

    private final BooleanSupplier flag;

    private Deadline(Root root, long endTicks, long outerEndTicks, BooleanSupplier flag) {
        this.root = root;
        this.endTicks = endTicks;
        this.outerEndTicks = outerEndTicks;
        this.flag = flag;
    }

    private static Deadline first(double seconds, double secondsOnTheWall, BooleanSupplier stopped) {
        long end = Work.ticks() + nanos(seconds);
        return new Deadline(new Root(end, System.nanoTime() + nanos(secondsOnTheWall), stopped), end, end, () -> false);
    }

    public static Deadline after(double seconds) {
        return after(seconds, () -> false);
    }

    /** The flag is read often and from several threads, so it must be cheap and thread-safe. */
    public static Deadline after(double seconds, BooleanSupplier stopped) {
        return first(seconds, LONGEST_SECONDS, stopped);
    }

    /** For a time that was promised to the user. */
    public static Deadline onTheWall(double seconds, BooleanSupplier stopped) {
        return first(LONGEST_SECONDS, seconds, stopped);
    }

    /** Returns the earlier of this deadline and one that many seconds from now. */
    public Deadline within(double seconds) {
        return new Deadline(root, Math.min(endTicks, Work.ticks() + nanos(seconds)), endTicks, flag);
    }

    /** Returns this deadline, cut off after that long at the latest. */
    public Deadline withinOnTheWall(double seconds) {
        long endNanos = seconds < secondsLeftOnTheWall() ? System.nanoTime() + nanos(seconds) : root.endNanos;
        return new Deadline(new Root(root.endTicks, endNanos, root.stopped), endTicks, outerEndTicks, flag);
    }

    /** Undoes the last {@link #within}, for work that finishes what the shorter time has found. */
    public Deadline extended() {
        return new Deadline(root, outerEndTicks, outerEndTicks, flag);
    }

    /** Returns a deadline at least that far off, unless this one has expired or the first of its line comes sooner. */
    public Deadline toFinish(double seconds) {
        return expired() || secondsLeft() >= seconds
                ? this
                : new Deadline(root, root.endTicks, root.endTicks, flag).within(seconds);
    }

    /** Returns this deadline as the first of a new line, so that nothing extends it. */
    public Deadline firm() {
        return new Deadline(new Root(endTicks, root.endNanos, root.stopped), endTicks, endTicks, flag);
    }

    /** Returns this deadline with one more flag, which only the searching thread reads. */
    public Deadline orWhen(BooleanSupplier raised) {
        return new Deadline(root, endTicks, outerEndTicks, () -> raised.getAsBoolean() || flag.getAsBoolean());
    }

    public boolean expired() {
        Work.charge(LOOK_TICKS);
        return Work.ticks() >= endTicks || flag.getAsBoolean() || cutOff();
    }

    /** Whether the run has been stopped, or its time on the wall is up. Any thread may ask. */
    public boolean cutOff() {
        return System.nanoTime() - root.endNanos >= 0 || root.stopped.getAsBoolean();
    }

    public double secondsLeft() {
        double work = Math.max(0, (endTicks - Work.ticks()) / 1e9);
        return flag.getAsBoolean() ? 0 : Math.min(work, secondsLeftOnTheWall());
    }

    /** Returns the time until the run is cut off, which may be years. For the time limit of a native solver. */
    public double secondsLeftOnTheWall() {
        return root.stopped.getAsBoolean() ? 0 : Math.max(0, (root.endNanos - System.nanoTime()) * 1e-9);
    }

    private static long nanos(double seconds) {
        return (long) (Math.min(seconds, LONGEST_SECONDS) * 1e9);
    }
}
