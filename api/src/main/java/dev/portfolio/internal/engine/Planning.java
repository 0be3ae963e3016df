package dev.portfolio.internal.engine;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What a result says about the start, the goals and the pool.
 *
 * @param changes how many of the integers that the start names differ from it in the best solution; null without both
 * @param restricted whether the status and the bound speak of the model as restricted to the neighbourhood of the start
 * @param goals in their order of priority; empty unless goals were asked for
 * @param pool null unless several solutions were asked for and there is one
 * @param notes sentences that tell the user all of this
 */
public record Planning(
        @Nullable Integer changes,
        boolean restricted,
        List<Goal> goals,
        @Nullable PoolStatus pool,
        List<String> notes) {
    public static final Planning NONE = new Planning(null, false, List.of(), null, List.of());

    /**
     * One of the model's objectives, numbered from 1, and its value in the best solution.
     *
     * @param proven whether its stage proved its optimum, given the earlier goals
     */
    public record Goal(int objno, double value, boolean proven) {}

    /** What is known about the solutions that the pool does not hold. */
    public enum PoolStatus {
        /** None that qualifies is better than the last of the pool. If the pool is not full, there is none. */
        PROVEN,
        /** The pool is full, but there may be better ones. */
        UNPROVEN,
        /** The pool is not full, and there may be more. */
        SHORT;

        /** Returns the word that users and JSON see. */
        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
