package dev.portfolio.internal.heuristics.lns;

import dev.portfolio.internal.heuristics.Context;

/** The simplest kind of selector: it only says which integers to free first. {@link Rankings} lists them. */
interface Ranking {
    /** Returns distinct free integers, those to free first at the front. Any that are left out follow in random order. */
    int[] rank(Context whole, double[] centre);

    /** Whether this has anything to say about a model. */
    default boolean suits(Context whole) {
        return true;
    }
}
