package dev.portfolio.api;

/** What a search has established about a model. */
public enum Status {
    /** The best solution meets a proven bound. */
    OPTIMAL,
    /** There is a solution, and there may be better ones. */
    FEASIBLE,
    /** It is proven that there is no solution. */
    INFEASIBLE,
    /** There are solutions whose objective improves without limit. */
    UNBOUNDED,
    /** No solution was found, which proves nothing. */
    UNKNOWN
}
