package dev.portfolio.internal.heuristics.lns;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Heuristic;
import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.heuristics.board.Experience;
import dev.portfolio.internal.heuristics.toolkit.bandit.Bandit;
import dev.portfolio.internal.heuristics.toolkit.subsolver.SubsolverType;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Lets a heuristic improve a large model patch by patch, as {@code region} does, and on the whole problem too. Each way gets time
 * by what it has lately gained. Until there is an incumbent to cut patches from, it runs on the whole.
 */
public final class OnPatches implements Heuristic {
    private static final int FIRST_PATCH = 150;

    /** A problem with fewer variables is hardly larger than a patch. */
    private static final int SMALLEST_PROBLEM = 2 * FIRST_PATCH;

    /** A heuristic gains nothing on the whole before about this many local solves, which count as time already spent. */
    private static final double SOLVES_BEFORE_A_GAIN = 5;

    private final Context context;
    private final Heuristic whole;
    private final Supplier<Heuristic> patchSearch;
    private @Nullable Bandit<Heuristic> ways;

    private OnPatches(Context context, HeuristicType type) {
        this.context = context;
        whole = type.factory().apply(context);
        SubsolverType solver = new SubsolverType(
                type.name(),
                (part, centre, cutoff, deadline) -> search(type, part, deadline),
                1,
                1,
                FIRST_PATCH,
                SubsolverType.ANY,
                true);
        patchSearch = () -> NeighbourhoodSearch.of(context, type.name(), List.of(Searches.regionsFor(solver)));
    }

    /** Returns the same heuristic, able to work on patches. It must say when it {@link Heuristic#hasStalled has stalled}. */
    public static HeuristicType of(HeuristicType type) {
        return new HeuristicType(
                type.name(),
                type.summary(),
                type.role(),
                type.replicable(),
                type.settings(),
                context -> context.problem().variableCount() < SMALLEST_PROBLEM
                        ? type.factory().apply(context)
                        : new OnPatches(context, type));
    }

    @Override
    public Outcome run(Slice slice) {
        if (context.board().incumbent().isEmpty()) {
            return whole.run(slice);
        }

        // A slice of no time asks whether the heuristic applies at all.
        Outcome outcome = whole.run(new Slice(Deadline.after(0), slice.stop()));
        return outcome instanceof Outcome.Paused ? improve(slice) : outcome;
    }

    @Override
    public void close() {
        whole.close();
    }

    private Outcome improve(Slice slice) {
        if (ways == null) {
            double setUp = SOLVES_BEFORE_A_GAIN * context.solvers().typicalSeconds(context.problem());
            ways = new Bandit<>(
                    new Experience(),
                    "ways",
                    List.of(
                            new Bandit.Option<>(patchSearch.get(), "patches", 1, 0),
                            new Bandit.Option<>(whole, "whole", 1, setUp)),
                    context.random());
        }
        Heuristic way = ways.choose();
        double gained = context.board().gained();
        long begun = Work.ticks();
        Outcome outcome = way.run(slice);
        ways.record(way, context.board().gained() - gained, Work.secondsSince(begun), 1);
        return outcome;
    }

    /** Searches a patch with a fresh copy of the heuristic, until that stalls. */
    private static boolean search(HeuristicType type, Context part, Deadline deadline) {
        Heuristic heuristic = type.factory().apply(part);
        try {
            Outcome outcome = heuristic.run(new Slice(deadline.firm().orWhen(heuristic::hasStalled), deadline));
            return !(outcome instanceof Outcome.Idle) && !deadline.expired();
        } finally {
            heuristic.close();
        }
    }
}
