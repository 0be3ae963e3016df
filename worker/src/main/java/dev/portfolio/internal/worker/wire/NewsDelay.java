package dev.portfolio.internal.worker.wire;

/**
 * How much work passes, in a repeatable run, between a note's sending and the moment at which all other workers see it. It is also
 * how far a worker may be ahead of the slowest. Early news is worth the most, so the delay starts short and grows with the run.
 */
public final class NewsDelay {
    private static final double SHORTEST = 0.05;
    private static final double LONGEST = 1;
    private static final double PER_WORK = 0.025;

    /** Clocks and horizons are passed on this many times in a delay. */
    private static final int STEPS = 8;

    private NewsDelay() {}

    public static double at(double work) {
        return Math.min(LONGEST, SHORTEST + PER_WORK * work);
    }

    /** Returns when what is sent at this time is seen. What is sent later is never seen sooner. */
    public static double seenAt(double sentAt) {
        return sentAt + at(sentAt);
    }

    /** Whether a clock has moved far enough to be worth a message. */
    public static boolean isStep(double from, double to) {
        return to - from >= at(from) / STEPS;
    }
}
