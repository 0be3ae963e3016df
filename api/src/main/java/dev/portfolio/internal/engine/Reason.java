package dev.portfolio.internal.engine;

import java.util.Locale;

/** Why a run stopped. */
public enum Reason {
    TIME,
    /** The work was used up. */
    WORK,
    TARGET,
    STALL,
    /** The gap is within the {@code gap} setting, but optimality is not proven. */
    GAP,
    OPTIMAL,
    INFEASIBLE,
    UNBOUNDED,
    INTERRUPTED,
    /** No heuristic has anything left to try. */
    EXHAUSTED,
    /** The workers cannot run, or every heuristic that applies was retired: a failure of ours, or lack of memory. */
    FAILED;

    /** Returns the word that users and JSON see. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
