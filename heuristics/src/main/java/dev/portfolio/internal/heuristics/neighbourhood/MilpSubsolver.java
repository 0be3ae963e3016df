package dev.portfolio.internal.heuristics.neighbourhood;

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
public record MilpSubsolver(Context context, MipOptions limits) implements Subsolver {
    private static final int LP_ROUNDS = 4;
    private static final int MILP_ROUNDS = 3;
    private static final int COMPLETED_PER_ROUND = 2;
    private static final double GAP = 1e-4;

    public MilpSubsolver(Context context) {
        this(context, MipOptions.DEFAULT.withGap(GAP));
    }

    @Override
    public Optional<String> objection() {
        return Optional.empty();
    }

    @Override
    public Attempt search(Problem subproblem, double[] centre, double cutoff, Deadline deadline) {
        return Reduction.of(subproblem)
                .map(reduction -> search(reduction, centre, cutoff, deadline))
                .orElse(new Attempt(Optional.empty(), true));
    }

    private Attempt search(Reduction reduction, double[] centre, double cutoff, Deadline deadline) {
        LinearRelaxation relaxation = LinearRelaxation.of(reduction.problem());
        List<Row> cuts = new ArrayList<>(relaxation.tangentsAt(reduction.restrict(centre)));
        if (!cuts.isEmpty() && !tighten(relaxation, cuts, cutoff, deadline)) {
            return new Attempt(Optional.empty(), true);
        }
        Optional<Solution> best = Optional.empty();
        for (int round = 0; round < MILP_ROUNDS; round++) {
            MipOptions options =
                    limits.withCutoff(cutoff).withSeed(context.random().nextInt());
            MipResult result = context.solvers().mip(relaxation.problem().withRows(cuts), options, deadline);
            int known = cuts.size();
            for (double[] point : result.points()
                    .subList(0, Math.min(COMPLETED_PER_ROUND, result.points().size()))) {
                cuts.addAll(relaxation.separate(point));
                best = context.completer().complete(reduction.expand(point), deadline.extended());
                if (best.isPresent() && best.get().objective() < cutoff) {
                    return new Attempt(best, result.isComplete());
                }
                best.ifPresent(found -> cuts.addAll(relaxation.tangentsAt(reduction.restrict(found.point()))));
            }
            if (cuts.size() == known || !result.isComplete() || deadline.expired()) {
                return new Attempt(best, result.isComplete() || round > 0);
            }
        }
        return new Attempt(best, true);
    }

    /** Adds the cuts of a few LP optima, and returns false if the LP already shows that nothing lies below the cutoff. */
    private boolean tighten(LinearRelaxation relaxation, List<Row> cuts, double cutoff, Deadline deadline) {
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
