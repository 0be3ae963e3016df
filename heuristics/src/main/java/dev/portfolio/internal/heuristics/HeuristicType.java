package dev.portfolio.internal.heuristics;

import dev.portfolio.internal.config.Setting;
import java.util.List;
import java.util.function.Function;

/**
 * A heuristic as the registry knows it. One that does not apply to a model says so from its first slice.
 *
 * @param summary one line for {@code portfolio heuristics}
 * @param replicable whether copies with different seeds, on several workers, do different work
 */
public record HeuristicType(
        String name,
        String summary,
        Role role,
        boolean replicable,
        List<Setting<?>> settings,
        Function<Context, Heuristic> factory) {

    /** Returns this heuristic for one that works on the linear relaxation of the whole model, and skips a model where that is too large. */
    public HeuristicType relaxingTheWhole() {
        return new HeuristicType(
                name,
                summary,
                role,
                replicable,
                settings,
                context -> context.structure()
                        .objectionToRelaxing()
                        .<Heuristic>map(reason -> slice -> new Outcome.Skipped(reason))
                        .orElseGet(() -> factory.apply(context)));
    }

    /** When a heuristic is of most use. */
    public enum Role {
        /** Looks for a first solution, and goes on with less time once there is one. */
        CONSTRUCTS,
        /** Needs an incumbent. */
        IMPROVES,
        /** Is as useful with an incumbent as without. */
        BOTH
    }
}
