package dev.portfolio.internal.heuristics.integerize;

import dev.portfolio.internal.config.Setting;
import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.toolkit.subproblem.Stepwise;
import dev.portfolio.internal.heuristics.toolkit.subproblem.Variety;
import dev.portfolio.internal.solvers.Deadline;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The integerizing search: from an optimum of the relaxation, release nonbasic variables from their bounds so as to push
 * the basic integer variables to integers at the least cost ({@link BasisSearch}), then improve the solution in unit
 * steps ({@link LineSearch}). It goes on with stage 2 from each new incumbent, and with stage 1 from other points.
 */
public final class Integerize extends Stepwise {
    static final Setting<Integer> EXCHANGES = Setting.integer(
            "integerize.exchanges",
            100,
            1,
            1_000_000,
            "The most basis exchanges that are spent on moving one variable to an integer.");

    public static final HeuristicType TYPE = new HeuristicType(
            "integerize",
            "Basis exchanges that push integers to integral values, then a line search on them",
            HeuristicType.Role.BOTH,
            true,
            List.of(EXCHANGES),
            Integerize::new);

    private @Nullable BasisSearch first;
    private @Nullable LineSearch second;
    private int attempts;

    /** The least objective from which a line search has found no further step. */
    private double searched = Double.POSITIVE_INFINITY;

    private Integerize(Context context) {
        super(context);
    }

    @Override
    protected Outcome step(Deadline deadline) {
        if (first != null) {
            advanceFirst(first, deadline);
        } else if (second != null) {
            advanceSecond(second, deadline);
        } else if (attempts > 0 && context.board().best() < searched) {
            second = new LineSearch(context, context.board().incumbent().orElseThrow());
        } else {
            double[] relaxed =
                    attempts == 0 ? context.relaxation().point(deadline) : Variety.relaxedPoint(context, deadline);
            double boldness = attempts++ == 0 ? 0 : context.random().nextDouble();
            first = new BasisSearch(
                    context, relaxed, boldness, context.settings().get(EXCHANGES));
        }
        return Outcome.PAUSED;
    }

    private void advanceFirst(BasisSearch search, Deadline deadline) {
        if (!search.advance(deadline)) {
            first = null;
            second = context.completer()
                    .polish(search.point(), deadline)
                    .map(solution -> new LineSearch(context, solution))
                    .orElse(null);
        }
    }

    private void advanceSecond(LineSearch search, Deadline deadline) {
        if (!search.advance(deadline)) {
            searched = Math.min(searched, search.current().objective());
            second = null;
        }
    }
}
