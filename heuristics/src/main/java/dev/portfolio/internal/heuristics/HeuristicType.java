package dev.portfolio.internal.heuristics;

import dev.portfolio.internal.config.Setting;
import dev.portfolio.internal.model.analysis.Structure;
import java.util.List;
import java.util.Optional;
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

    /** Returns this heuristic for one that skips the models whose structure has an objection. */
    public HeuristicType unless(Function<Structure, Optional<String>> objection) {
        return new HeuristicType(
                name,
                summary,
                role,
                replicable,
                settings,
                context -> objection
                        .apply(context.structure())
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
