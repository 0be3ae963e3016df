package dev.portfolio.internal.solvers.highs;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.mip.MipOptions;
import dev.portfolio.internal.solvers.mip.MipResult;
import dev.portfolio.internal.solvers.mip.MipResult.Status;
import dev.portfolio.internal.solvers.presolve.Scaling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** Solves a MILP with HiGHS. It takes no partner, and cannot be resumed. */
public final class HighsMilp {
    private static final double ABSOLUTE_GAP = 1e-9;

    private HighsMilp() {}

    public static MipResult solve(Problem linear, MipOptions options, Deadline deadline) {
        Scaling scaling = new Scaling(linear);
        List<double[]> points = new ArrayList<>();
        Consumer<double[]> keep = scaled -> {
            double[] point = scaling.expand(scaled);
            double toBeat =
                    points.isEmpty() ? options.cutoff() : linear.objective().value(points.get(0));
            if (linear.objective().value(point) < toBeat) {
                points.add(0, point);
                options.listener().accept(point);
            }
        };
        try (Highs highs = new Highs(scaling.problem())) {
            highs.set("random_seed", options.seed() & 0xFFFFF);
            highs.set("mip_rel_gap", options.gap());
            highs.set("mip_abs_gap", ABSOLUTE_GAP);
            highs.setPatience(options.patience());
            highs.set("objective_bound", options.cutoff() * scaling.objectiveFactor());
            // Both serve proofs more than solutions, and symmetry detection cannot be interrupted.
            highs.set("mip_detect_symmetry", false);
            highs.set("mip_pscost_minreliable", 1);
            highs.set("mip_heuristic_run_feasibility_jump", !Double.isFinite(options.cutoff()));
            options.hint()
                    .filter(hint -> hint.length >= linear.variableCount()
                            && Arrays.stream(hint).allMatch(Double::isFinite))
                    .map(scaling::restrict)
                    .ifPresent(highs::hint);
            Status status = highs.run(deadline, keep);
            if (highs.hasFeasiblePoint()) {
                keep.accept(highs.point());
            }
            if (status == Status.OPTIMAL || status == Status.INFEASIBLE) {
                // HiGHS prunes what lies within the gap of the cutoff or of its best point, whichever status it then
                // gives.
                double level =
                        points.isEmpty() ? options.cutoff() : linear.objective().value(points.get(0));
                double bound = Double.isFinite(level)
                        ? level - Math.max(options.gap() * Math.abs(level), ABSOLUTE_GAP / scaling.objectiveFactor())
                        : level;
                return status == Status.OPTIMAL && bound == Double.POSITIVE_INFINITY
                        ? MipResult.FAILED
                        : new MipResult(points.isEmpty() ? Status.INFEASIBLE : Status.OPTIMAL, points, bound);
            }
            double bound = status == Status.STOPPED
                    ? Math.min(options.cutoff(), highs.mipBound() / scaling.objectiveFactor())
                    : Double.NEGATIVE_INFINITY;
            return new MipResult(status, points, bound);
        }
    }
}
