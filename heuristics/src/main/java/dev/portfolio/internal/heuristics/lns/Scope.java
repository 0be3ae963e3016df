package dev.portfolio.internal.heuristics.lns;

/** A kind of selector, by the continuous variables that it frees with its integers. */
enum Scope {
    /** Ranked integers and all continuous variables. */
    WHOLE(true),

    /** Ranked integers and the continuous variables near them. Suits long horizons and wide networks. */
    NEAR(true),

    /** Like {@link #WHOLE}, but for a cover of the nonlinear terms, which leaves a MILP. */
    COVER(true),

    /** A region of the constraint graph. Only here does a step cost nothing but what its sub-model costs. */
    REGION(false),

    /** Everything, with each integer held to the roundings of a relaxed optimum. It needs no solution to start from. */
    ROUNDINGS(false);

    private final boolean roams;

    Scope(boolean roams) {
        this.roams = roams;
    }

    /** Whether its steps follow a {@link Walk}, and else they stay with the incumbent. */
    boolean roams() {
        return roams;
    }
}
