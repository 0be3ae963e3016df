package dev.portfolio.internal.engine;

import java.util.Locale;

/** What is known about the model at the end of a run. */
public enum Status {
    /** A solution meets a proven bound. */
    OPTIMAL,
    FEASIBLE,
    /** It is proven that there is no solution. */
    INFEASIBLE,
    /** There are solutions whose objective improves without limit. */
    UNBOUNDED,
    /** No solution was found, which proves nothing. */
    UNKNOWN;

    /** Returns the word that users and JSON see. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
