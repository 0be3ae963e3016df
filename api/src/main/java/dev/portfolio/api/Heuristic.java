package dev.portfolio.api;

import java.util.Optional;

/**
 * A heuristic of your own. Name its class in {@code META-INF/services/dev.portfolio.api.Heuristic} on the class path,
 * and it joins the default preset and can be chosen by its name.
 *
 * <p>It runs in a worker process, where a new instance is made for each run and called from one thread, so it may keep
 * state in its fields. If it keeps throwing, hanging or ending its worker, it is retired and the run goes on.
 */
public interface Heuristic {
    /** What should happen after a step. */
    enum Next {
        /** Call {@link #step} again. */
        CONTINUE,
        /** Call it again once there is a new incumbent. */
        WAIT,
        /** There is nothing left to try. */
        DONE
    }

    /** Returns the name in settings and results: lower-case letters, digits and hyphens. */
    String name();

    /** Does a little work, ideally well under a second of it. A longer step should watch {@link Search#shouldReturn}. */
    Next step(Search search);

    /** Whether to hold back {@link #step} until there is a solution to improve. */
    default boolean needsIncumbent() {
        return false;
    }

    /** Returns a phrase such as "no binaries" if this heuristic should skip the model. */
    default Optional<String> whyNotApplicable(Search search) {
        return Optional.empty();
    }
}
