package dev.portfolio.internal.model.util;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import org.jspecify.annotations.Nullable;

/**
 * The work that this process has done, counted and not timed, so that it is the same on every run. A tick is about a nanosecond of
 * one core, and a second of work is the user's unit. Whatever loops over a model, a matrix or a tree charges what it touches: a few
 * ticks for each entry, once for the loop.
 *
 * <p>Only the thread that searches may use this class, and it charges for the threads that help it too.
 */
public final class Work {
    /**
     * Unless the count is exact, it is at least this share of the thread's processor time. Code that has not been compiled yet runs at a
     * fraction of the speed that its charges assume.
     */
    private static final double LEAST_PACE = 0.8;

    /** The pace is kept over this long, so that a pause between two charges is not counted twice. */
    private static final long PACED_EVERY_NANOS = 10_000_000;

    private record Alarm(Thread owner, long period, Runnable action) {}

    /** Loaded only by a process that searches. */
    private static final class Processor {
        static final ThreadMXBean TIMES = ManagementFactory.getThreadMXBean();
    }

    private static long ticks;
    private static boolean exact;
    private static long pacedProcessorNanos;
    private static long pacedTicks;
    private static long pacedNanos = System.nanoTime();
    private static long alarmTicks = Long.MAX_VALUE;
    private static @Nullable Alarm alarm;

    private Work() {}

    public static void charge(long more) {
        ticks += more;
        if (ticks >= alarmTicks) {
            ring();
        }
    }

    /** Like {@link System#nanoTime}, only differences have a meaning. */
    public static long ticks() {
        if (!exact) {
            keepPace();
        }
        return ticks;
    }

    public static double secondsSince(long then) {
        return (ticks() - then) / 1e9;
    }

    /** Says whether the count must be the same on every run, and so take no notice of any clock. */
    public static void setExact(boolean value) {
        exact = value;
        pacedTicks = ticks;
        pacedNanos = System.nanoTime();
    }

    public static boolean isExact() {
        return exact;
    }

    /** Has an action run on this thread, from within a charge, whenever so many more ticks have passed. */
    public static void setAlarm(long period, Runnable action) {
        alarm = new Alarm(Thread.currentThread(), period, action);
        alarmTicks = ticks + period;
    }

    public static void cancelAlarm() {
        alarm = null;
        alarmTicks = Long.MAX_VALUE;
    }

    private static void ring() {
        Alarm due = alarm;
        if (due != null && due.owner().equals(Thread.currentThread())) {
            alarmTicks = Long.MAX_VALUE;
            try {
                due.action().run();
            } finally {
                alarmTicks = ticks + due.period();
            }
        }
    }

    private static void keepPace() {
        long now = System.nanoTime();
        if (now - pacedNanos > PACED_EVERY_NANOS) {
            long processor =
                    Processor.TIMES.isCurrentThreadCpuTimeSupported() ? Processor.TIMES.getCurrentThreadCpuTime() : now;
            long spent = Math.min(now - pacedNanos, processor - pacedProcessorNanos);
            ticks = Math.max(ticks, pacedTicks + (long) (LEAST_PACE * spent));
            pacedProcessorNanos = processor;
            pacedTicks = ticks;
            pacedNanos = now;
        }
    }
}
