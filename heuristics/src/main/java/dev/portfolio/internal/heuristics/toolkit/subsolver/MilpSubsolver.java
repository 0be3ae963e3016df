package dev.portfolio.internal.heuristics.toolkit.subsolver;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.analysis.LinearRelaxation;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.highs.WarmLp;
import dev.portfolio.internal.solvers.mip.MipOptions;
import dev.portfolio.internal.solvers.mip.MipResult;
import dev.portfolio.internal.solvers.presolve.Reduction;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Outer approximation on a subproblem: tightens its linear relaxation at the centre and at a few LP optima, solves that MILP, and
 * completes what comes out. Tangents at those solutions make the next round.
 */
public record MilpSubsolver(MipOptions limits) implements Subsolver {
    private static final int LP_ROUNDS = 4;
    private static final int MILP_ROUNDS = 3;
    private static final int COMPLETED_PER_ROUND = 2;
    private static final double GAP = 1e-4;

    public MilpSubsolver() {
        this(MipOptions.DEFAULT.withGap(GAP));
    }

    @Override
    public boolean search(Context part, double[] centre, double cutoff, Deadline deadline) {
        return search(part, part.problem(), centre, cutoff, deadline);
    }

    /** Like the other {@code search}, within tighter bounds than those of the context's problem. */
    public boolean search(Context context, Problem subproblem, double[] centre, double cutoff, Deadline deadline) {
        return Reduction.of(subproblem)
                .map(reduction -> search(context, reduction, centre, cutoff, deadline))
                .orElse(true);
    }

    private boolean search(Context context, Reduction reduction, double[] centre, double cutoff, Deadline deadline) {
        LinearRelaxation relaxation = LinearRelaxation.of(reduction.problem());
        List<Row> cuts = new ArrayList<>(relaxation.tangentsAt(reduction.restrict(centre)));
        if (!cuts.isEmpty() && !tighten(context, relaxation, cuts, cutoff, deadline)) {
            return true;
        }

        for (int round = 0; round < MILP_ROUNDS; round++) {
            MipOptions options =
                    limits.withCutoff(cutoff).withSeed(context.random().nextInt());
            MipResult result = context.solvers().mip(relaxation.problem().withRows(cuts), options, deadline);
            int known = cuts.size();
            for (double[] point : result.points()
                    .subList(0, Math.min(COMPLETED_PER_ROUND, result.points().size()))) {
                cuts.addAll(relaxation.separate(point));
                Optional<Solution> best = context.completer().complete(reduction.expand(point), deadline.extended());
                if (best.isPresent() && best.get().objective() < cutoff) {
                    return result.isComplete();
                }
                best.ifPresent(found -> cuts.addAll(relaxation.tangentsAt(reduction.restrict(found.point()))));
            }
            if (cuts.size() == known || !result.isComplete() || deadline.expired()) {
                return result.isComplete() || round > 0;
            }
        }
        return true;
    }

    /** Adds the cuts of a few LP optima, and returns false if the LP already shows that nothing lies below the cutoff. */
    private static boolean tighten(
            Context context, LinearRelaxation relaxation, List<Row> cuts, double cutoff, Deadline deadline) {
        try (WarmLp lp = new WarmLp(relaxation.problem().withRows(cuts))) {
            for (int round = 0; round < LP_ROUNDS; round++) {
                MipResult.Status status = context.solvers().lp(lp, deadline);
                if (status != MipResult.Status.OPTIMAL) {
                    return status != MipResult.Status.INFEASIBLE;
                } else if (!lp.growCore() && lp.objective() >= cutoff) {
                    return false;
                }
                List<Row> violated = relaxation.separate(lp.point());
                cuts.addAll(violated);
                lp.addRows(violated);
            }
            return true;
        }
    }
}
