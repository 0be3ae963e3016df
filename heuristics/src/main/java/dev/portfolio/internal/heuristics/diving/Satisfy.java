package dev.portfolio.internal.heuristics.diving;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Heuristic;
import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.solvers.cpsat.CpSat;
import java.util.List;
import java.util.Optional;

/**
 * Asks CP-SAT for any plan of a model that is all or nearly all integer. Clause learning gets through tight timetables and packings, where
 * diving and local search do not. A solve cannot be resumed, so each slice makes a new one in another style.
 */
public final class Satisfy implements Heuristic {
    public static final HeuristicType TYPE = new HeuristicType(
            "cp-sat",
            "CP-SAT's search for a first solution, on a model that is nearly all integer",
            HeuristicType.Role.CONSTRUCTS,
            true,
            List.of(),
            Satisfy::new);

    private static final double MOST_SET_UP_SECONDS = 1;

    /** Later solves last up to this many slices. */
    private static final double MOST_SLICES = 2.5;

    private final Context context;
    private int solves;

    private Satisfy(Context context) {
        this.context = context;
    }

    @Override
    public Outcome run(Slice slice) {
        if (context.board().incumbent().isPresent()) {
            return new Outcome.Exhausted();
        }
        double setUp = CpSat.setUpSeconds(context.problem());
        Optional<String> objection = setUp > MOST_SET_UP_SECONDS
                ? Optional.of("too large for CP-SAT's presolve")
                : solves == 0 ? CpSat.objection(context.problem()) : Optional.empty();
        if (objection.isPresent()) {
            return new Outcome.Skipped(objection.get());
        }
        double seconds = Math.max(slice.pause().secondsLeft() * Math.min(MOST_SLICES, 1 + solves), 2 * setUp);
        CpSat.Style style = solves++ % 2 == 0 ? CpSat.Style.LEARNING : CpSat.Style.RELAXING;
        CpSat.Result result = CpSat.satisfy(
                context.problem(),
                style,
                context.random().nextInt(),
                slice.stop().toFinish(seconds).within(seconds));
        result.point()
                .ifPresent(
                        point -> context.completer().accept(point, slice.stop().extended()));
        return result.finished() && result.point().isEmpty() ? new Outcome.Exhausted() : Outcome.PAUSED;
    }
}
