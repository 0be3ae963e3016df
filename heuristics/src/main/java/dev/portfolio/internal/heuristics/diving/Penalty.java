package dev.portfolio.internal.heuristics.diving;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Heuristic;
import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.heuristics.toolkit.repair.Repairer;
import dev.portfolio.internal.heuristics.toolkit.subsolver.LinearisedSubsolver;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.sequential.AlternatingPenalty;
import dev.portfolio.internal.solvers.sequential.SequentialMilp;
import dev.portfolio.internal.solvers.sequential.TrustRegion;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Follows paths from relaxed optima to plans. {@link AlternatingPenalty} keeps the rows and penalises fractions, and {@link
 * SequentialMilp} keeps the integers and penalises the nonlinear rows. The second goes on where the first ends without a plan, and what
 * it leaves is mended. On a model of sizes, and on every third path, it sets out alone.
 */
public final class Penalty implements Heuristic {
    public static final HeuristicType TYPE = new HeuristicType(
            "penalty",
            "Paths from relaxed optima to plans, by NLPs that penalise fractions and MILPs on tangents",
            HeuristicType.Role.BOTH,
            true,
            List.of(),
            Penalty::new);

    private static final TrustRegion FIRST_REGION = new TrustRegion(0.5, Double.POSITIVE_INFINITY);

    /** In variables and rows. Without the tight relaxation that sizes have, a larger MILP gains nothing in its time. */
    private static final int LARGEST_FOR_MILPS = 8000;

    private static final int MOST_MILPS = 15;
    private static final int PATHS_PER_DIRECT = 3;

    // A MILP's time: a base, and more for each variable and row.
    private static final double MILP_SECONDS = 0.4;
    private static final double MILP_SECONDS_PER_LINE = 1e-4;

    private final Context context;
    private final @Nullable SequentialMilp milps;
    private final Repairer repairer;
    private @Nullable AlternatingPenalty nlps;
    private int milpsLeft;
    private int paths;

    private Penalty(Context context) {
        this.context = context;
        boolean applies = context.structure().integers().length > 0
                && context.structure().hasNonlinearContinuous()
                && !context.structure().convexity().isConvex();
        milps = applies
                ? LinearisedSubsolver.methodFor(context)
                        .filter(method -> method.isSizing() || context.problem().size() <= LARGEST_FOR_MILPS)
                        .orElse(null)
                : null;
        repairer = new Repairer(context);
    }

    @Override
    public Outcome run(Slice slice) {
        if (context.structure().integers().length == 0) {
            return new Outcome.Skipped("no integers");
        } else if (milps == null && paths == 0 && context.board().hasSolution()) {
            return new Outcome.Exhausted();
        }
        while (!slice.over()) {
            if (nlps != null) {
                penaliseFractions(nlps, slice);
            } else if (milps != null && milpsLeft > 0) {
                penaliseRows(milps, slice.stop());
            } else if (repairer.isUnderWay() && !context.board().hasSolution()) {
                repairer.advance(slice.stop());
            } else {
                begin(slice.stop());
            }
        }
        return Outcome.PAUSED;
    }

    private void begin(Deadline deadline) {
        Optional<Solution> optimum =
                paths == 0 || context.structure().convexity().isConvex()
                        ? context.relaxation().optimum(deadline)
                        : context.relaxation().another(deadline);
        if (optimum.isEmpty() && deadline.expired()) {
            return;
        }
        double[] point = optimum.map(Solution::point)
                .orElseGet(() -> context.relaxation().point(deadline));
        if (milps != null && (milps.isSizing() || paths % PATHS_PER_DIRECT == 1)) {
            beginMilps(milps, point);
            if (milps.isSizing()
                    && milps.descendRelaxed(deadline.extended())
                            > context.board().best()) {
                milpsLeft = 0;
            }
        } else {
            nlps = new AlternatingPenalty(context.problem(), point, paths == 0, context.solvers(), context.random());
        }
        paths++;
    }

    private void penaliseFractions(AlternatingPenalty path, Slice slice) {
        path.advance(slice.pause());
        if (!path.isUnderWay()) {
            nlps = null;
            double[] end = path.point();
            if (context.completer().polish(end, slice.stop().extended()).isPresent()) {
                return;
            } else if (milps != null) {
                beginMilps(milps, end);
            } else {
                repairer.begin(end, end);
            }
        }
    }

    private void beginMilps(SequentialMilp method, double[] start) {
        method.begin(start, FIRST_REGION, List.of());
        milpsLeft = MOST_MILPS;
    }

    private void penaliseRows(SequentialMilp method, Deadline deadline) {
        double seconds =
                MILP_SECONDS + MILP_SECONDS_PER_LINE * context.problem().size();
        method.step(deadline.toFinish(2 * seconds).within(seconds));
        milpsLeft = method.isUnderWay() ? milpsLeft - 1 : 0;
        if (milpsLeft == 0 && !context.board().hasSolution()) {
            repairer.begin(method.centre(), method.centre());
        }
    }
}
