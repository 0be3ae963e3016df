package dev.portfolio.internal.worker;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;

/**
 * How much of a processor the calling thread has lately had when it wanted one. Linux counts the time that a thread runs and the
 * time that it waits to, which covers other workers, other programs and a container's quota alike. Elsewhere the pace is always 1.
 */
final class ProcessorShare {
    /** A worker with a core of its own still loses some of it to the compiler and the coordinator, and budgets allow for that. */
    private static final double USUAL_SHARE = 0.75;

    /** Bounds how long the coordinator waits for a worker that may be hung. */
    private static final double SLOWEST_PACE = 0.03;

    private static final double HALF_LIFE_NANOS = 1e9;

    /** Keeps a thread that has hardly run yet from being judged by one wait. */
    private static final double BENEFIT_OF_DOUBT_NANOS = 2e7;

    private long ran;
    private long waited;
    private double recentlyRan = BENEFIT_OF_DOUBT_NANOS;
    private double recentlyWaited;

    /** Returns the seconds of work to expect from a second on the wall, at most 1. */
    double measurePace() {
        try (InputStream counters = new FileInputStream("/proc/thread-self/schedstat")) {
            String[] fields = new String(counters.readAllBytes(), StandardCharsets.US_ASCII).split(" ", -1);
            return paceAfter(Long.parseLong(fields[0]), Long.parseLong(fields[1]));
        } catch (IOException | NumberFormatException | IndexOutOfBoundsException notCounted) {
            return 1;
        }
    }

    /** Takes the thread's totals, in nanoseconds. */
    double paceAfter(long ranInAll, long waitedInAll) {
        double kept = Math.pow(0.5, (ranInAll - ran + waitedInAll - waited) / HALF_LIFE_NANOS);
        recentlyRan = kept * recentlyRan + (ranInAll - ran);
        recentlyWaited = kept * recentlyWaited + (waitedInAll - waited);
        ran = ranInAll;
        waited = waitedInAll;
        return Math.max(SLOWEST_PACE, Math.min(1, recentlyRan / (recentlyRan + recentlyWaited) / USUAL_SHARE));
    }
}
