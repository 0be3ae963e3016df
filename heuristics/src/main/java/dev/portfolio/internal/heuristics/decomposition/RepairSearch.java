package dev.portfolio.internal.heuristics.decomposition;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Heuristic;
import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.heuristics.toolkit.dive.Rounder;
import dev.portfolio.internal.heuristics.toolkit.repair.Repairer;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.analysis.Propagator;
import dev.portfolio.internal.model.analysis.Starts;
import dev.portfolio.internal.solvers.Deadline;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Rounds the points that others have left on the blackboard, near misses and relaxed optima alike, and mends them. */
public final class RepairSearch implements Heuristic {
    public static final HeuristicType TYPE = new HeuristicType(
            "repair",
            "Mends near misses and rounded relaxations, region by region",
            HeuristicType.Role.CONSTRUCTS,
            true,
            List.of(),
            RepairSearch::new);

    private final Context context;
    private final Repairer repairer;
    private final Rounder rounder;
    private final Set<Long> tried = new HashSet<>();

    private RepairSearch(Context context) {
        this.context = context;
        repairer = new Repairer(context);
        Propagator propagator = new Propagator(context.problem());
        propagator.propagate();
        rounder = new Rounder(context, propagator);
    }

    @Override
    public Outcome run(Slice slice) {
        if (context.structure().integers().length == 0) {
            return new Outcome.Skipped("no integers");
        }
        while (!slice.over()) {
            if (repairer.isUnderWay()) {
                repairer.advance(slice.stop());
            } else if (context.board().incumbent().isPresent()) {
                return new Outcome.Exhausted();
            } else {
                double[] start = nextStart(slice.stop());
                if (slice.stop().expired()) {
                    break;
                }
                Deadline untilSolved = Deadline.after(Double.POSITIVE_INFINITY, context.board()::hasSolution);
                double[] rounded = rounder.roundAll(start, untilSolved);
                if (!untilSolved.expired()) {
                    repairer.begin(rounded, start);
                }
            }
        }
        return Outcome.PAUSED;
    }

    /** Returns the newest guide that has not been tried, or else a relaxed point, shaken a little if it has been. */
    private double[] nextStart(Deadline deadline) {
        List<double[]> guides = context.board().guides();
        for (int k = guides.size() - 1; k >= 0; k--) {
            if (tried.add(context.completer().hash(guides.get(k)))) {
                return guides.get(k);
            }
        }
        double[] relaxed = context.relaxation().point(deadline);
        return tried.add(context.completer().hash(relaxed))
                ? relaxed
                : context.relaxation()
                        .another(deadline)
                        .map(Solution::point)
                        .orElseGet(() -> Starts.towardsRandom(context.problem(), relaxed, 0.1, context.random()));
    }
}
