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

    /** Returns this heuristic for one that starts from the continuous relaxation. Its slices go to that until there is a point. */
    public HeuristicType startingRelaxed() {
        return new HeuristicType(
                name, summary, role, replicable, settings, context -> new Relaxed(context, factory.apply(context)));
    }

    private record Relaxed(Context context, Heuristic inner) implements Heuristic {
        @Override
        public Outcome run(Slice slice) {
            boolean needsIt = context.structure().integers().length > 0 && !slice.over();
            return needsIt && !context.relaxation().isReady(slice.stop()) ? Outcome.PAUSED : inner.run(slice);
        }

        @Override
        public boolean hasStalled() {
            return inner.hasStalled();
        }

        @Override
        public void close() {
            inner.close();
        }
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
