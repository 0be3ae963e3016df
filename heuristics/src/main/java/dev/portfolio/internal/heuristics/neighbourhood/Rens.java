package dev.portfolio.internal.heuristics.neighbourhood;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Heuristic;
import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.heuristics.toolkit.subsolver.Cover;
import dev.portfolio.internal.heuristics.toolkit.subsolver.Polisher;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.solvers.mip.MipResult;
import java.util.List;

/**
 * Searches the roundings of a relaxed optimum (Berthold, "RENS: the optimal rounding", 2014). A space that holds nothing
 * is widened by freeing some of the integers that were integral. On a model with products, every other turn also fixes a
 * cover of them, which leaves a MILP.
 */
public final class Rens implements Heuristic {
    public static final HeuristicType TYPE = new HeuristicType(
            "rens",
            "Searches all roundings of a relaxed optimum",
            HeuristicType.Role.CONSTRUCTS,
            true,
            List.of(),
            Rens::new);

    // A search gets little time at first, and more whenever it ends with neither a solution nor a proof.
    private static final double FIRST_SECONDS = 0.3;
    private static final double LENGTHENING = 1.3;
    private static final double MOST_SECONDS = 60;

    // After a space has been searched out, the share of freed integers grows by a factor, and by a step to leave 0.
    private static final double WIDENING = 1.5;
    private static final double LEAST_WIDENING = 0.05;

    /** A relaxed value this near to an integer is held there. */
    private static final double INTEGRAL = 1e-4;

    private final Context context;
    private final Cover cover;
    private final boolean global;
    private double freed;
    private double seconds = FIRST_SECONDS;
    private int turns;

    private Rens(Context context) {
        this.context = context;
        cover = new Cover(context.problem());
        global = context.canSolveGlobally(context.problem());
    }

    @Override
    public Outcome run(Slice slice) {
        if (context.structure().integers().length == 0) {
            return new Outcome.Skipped("no integers");
        } else if (!global && cover.objection().isPresent()) {
            return new Outcome.Skipped(
                    context.objectionToSolvingGlobally(context.problem()).orElseThrow());
        }
        while (!slice.over()) {
            double[] relaxed = turns < 2 || context.structure().convexity().isConvex()
                    ? context.relaxation().point(slice.stop())
                    : context.relaxation()
                            .another(slice.stop())
                            .map(Solution::point)
                            .orElseGet(() -> context.relaxation().point(slice.stop()));
            Problem roundings = roundings(relaxed);
            if (cover.objection().isEmpty() && (!global || turns % 2 == 1)) {
                roundings = roundings.fixing(cover.next(roundings, context.random()), roundings.round(relaxed));
            }
            turns++;
            Polisher polisher = new Polisher(context);
            MipResult result = polisher.search(
                    roundings, context.board().best(), slice.stop().within(seconds));
            freed = result.isComplete() ? Math.min(1, WIDENING * freed + LEAST_WIDENING) : freed / 2;
            seconds = result.isComplete() || polisher.best().isPresent()
                    ? seconds
                    : Math.min(LENGTHENING * seconds, MOST_SECONDS);
        }
        return Outcome.PAUSED;
    }

    private Problem roundings(double[] relaxed) {
        Problem problem = context.problem();
        double[] lower = problem.lowerBounds();
        double[] upper = problem.upperBounds();
        for (int j : context.structure().integers()) {
            double slack = context.random().nextDouble() < freed ? 1 : 0;
            lower[j] = Math.max(lower[j], Math.floor(relaxed[j] + INTEGRAL) - slack);
            upper[j] = Math.min(upper[j], Math.ceil(relaxed[j] - INTEGRAL) + slack);
        }
        return problem.withBounds(lower, upper);
    }
}
