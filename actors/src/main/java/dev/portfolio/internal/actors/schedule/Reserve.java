package dev.portfolio.internal.actors.schedule;

import java.util.Collection;

/** The work that the reserved heuristics get together, whatever they gain. */
final class Reserve {
    /** Their part of few workers. */
    private static final double LEAST_PART = 0.09;

    /** Their part grows to this at {@link #FULL_WORKERS}. It is more than a quarter, since they are always a turn behind. */
    private static final double FULL_PART = 0.27;

    /** Beyond this many workers, the number that they hold grows with the square root. */
    private static final double FULL_WORKERS = 8;

    private final double owed;
    private final double leftForFirstTurns;

    Reserve(Collection<HeuristicRecord> heuristics, int workers) {
        double given = 0;
        double reserved = 0;
        double firstTurns = 0;
        for (HeuristicRecord known : heuristics) {
            given += known.givenSeconds();
            if (known.choice.isReserved()) {
                reserved += known.givenSeconds();
                firstTurns += known.firstTurnSeconds();
            }
        }
        owed = part(workers) * given - reserved;
        leftForFirstTurns = part(workers) * given - firstTurns;
    }

    static double part(int workers) {
        double size = workers / FULL_WORKERS;
        return size <= 1 ? Math.max(LEAST_PART, FULL_PART * size) : FULL_PART / Math.sqrt(size);
    }

    /** First turns are paid from the reserve before any other use, or those that are cheap or gaining would leave nothing for them. */
    boolean paysFor(HeuristicRecord known, double seconds) {
        return known.choice.isReserved() && (known.isUntried() ? leftForFirstTurns : owed) > seconds;
    }
}
