package dev.portfolio.internal.heuristics.neighbourhood;

/** A neighbourhood, with the size that suits it and a memory of what it has gained. */
final class Arm {
    /** An untried arm counts as one gain in this time, which gets it tried early. */
    private static final double FIRST_SECONDS = 0.2;

    /** Added to every arm's gains, so that none starves. */
    private static final double GAINS_FLOOR = 0.15;

    /** A search is charged at least this, or one that fails at once would look the cheapest. */
    private static final double LEAST_SECONDS = 0.02;

    // The relative change of the share starts large, to find the size soon, and never vanishes, to follow it.
    private static final double FIRST_STEP = 0.6;
    private static final double LEAST_STEP = 0.1;

    /** Keeps a share that has shrunk for long within reach of growing back. */
    private static final double LEAST_SHARE = 1e-5;

    /** What is left of the record after each search, so that about the last ten count. */
    private static final double MEMORY = 0.9;

    final Neighbourhood neighbourhood;

    /** The share of the integers that is left free. */
    private double share;

    private int calls;
    private double gains = 1;
    private double seconds = FIRST_SECONDS;

    Arm(Neighbourhood neighbourhood, double share) {
        this.neighbourhood = neighbourhood;
        this.share = share;
    }

    int freeOf(int integers) {
        return (int) Math.min(integers, Math.max(2, Math.round(share * integers)));
    }

    /** Returns recent gains a second, with a floor so that no arm starves. */
    double appeal() {
        return (gains + GAINS_FLOOR) / seconds;
    }

    /** An arm that has not been tried takes the size that another has learnt. */
    void follow(Arm other) {
        share = calls == 0 ? other.share : share;
    }

    /** Grows after a search that finished and shrinks after one that did not, by ever smaller steps. */
    void record(boolean gained, boolean finished, double spent) {
        calls++;
        gains = MEMORY * gains + (gained ? 1 : 0);
        seconds = MEMORY * seconds + Math.max(spent, LEAST_SECONDS);
        double step = Math.max(LEAST_STEP, FIRST_STEP / Math.sqrt(calls));
        // A search that runs out of time costs the most, so about two in three are meant to finish.
        share = finished ? Math.min(1, share * (1 + step / 2)) : Math.max(LEAST_SHARE, share / (1 + step));
    }
}
