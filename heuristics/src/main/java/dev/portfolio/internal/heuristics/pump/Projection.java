package dev.portfolio.internal.heuristics.pump;

import dev.portfolio.internal.config.Setting;
import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.toolkit.subproblem.PendingSolve;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.analysis.Starts;
import dev.portfolio.internal.model.analysis.distance.Distance;
import dev.portfolio.internal.model.analysis.distance.Norm;
import dev.portfolio.internal.solvers.nlp.NlpOptions;
import dev.portfolio.internal.solvers.nlp.NlpResult;
import java.util.Optional;

/**
 * Problem (8): the relaxed point whose integers are nearest to a rounding, {@code min ||y - y^||_2} over all rows. With
 * the norm constraint (16) it also keeps {@code ||y - y^||_B <= β ||y- - y^||_B}, where {@code y-} is the point that was
 * rounded, so that the distance cannot grow.
 */
final class Projection {
    static final Setting<Double> BETA =
            Setting.number("pump.beta", 1, 0.01, 1, "The share of the last distance that the norm constraint allows.");
    static final Setting<Integer> STARTS = Setting.integer(
            "pump.starts", 3, 1, 1000, "From how many starts the NLP step is tried before it counts as failed.");

    /** An interior-point method needs the norm constraint to have an inside. */
    private static final double LEAST_RADIUS = 1e-3;

    private static final NlpOptions OPTIONS = NlpOptions.DEFAULT
            .withTolerance(1e-6)
            .withIterations(PendingSolve.NLP_ITERATIONS)
            .impatiently();

    private final Context context;
    private final Variant variant;
    private final int[] integers;
    private final double beta;
    private final int starts;

    Projection(Context context, Variant variant) {
        this.context = context;
        this.variant = variant;
        integers = context.structure().integers();
        beta = context.settings().get(BETA);
        starts = context.settings().get(STARTS);
    }

    /**
     * Puts the multistart on an pending. Its result is the first that is nearly feasible, or else the least violating one.
     *
     * @param previous the point that was rounded, if it lies in the region
     */
    void onto(
            PendingSolve pending,
            Problem region,
            double[] rounded,
            Optional<double[]> previous,
            PendingSolve.Then<NlpResult> then) {
        Distance distance = new Distance(variant.norm(), integers, rounded);
        Problem allowed = previous.filter(unused -> variant.normConstraint())
                .map(point -> distance.atMost(Math.max(LEAST_RADIUS, beta * distance.to(point)), region.relaxed()))
                .orElseGet(region::relaxed);
        Problem projection = new Distance(Norm.L2, integers, rounded).minimisedOver(allowed);

        pending.nlp(projection, previous.orElse(rounded), OPTIONS, retrying(pending, projection, rounded, 1, then));
    }

    /** Returns what follows that many starts, and is given the best of their results. */
    private PendingSolve.Then<NlpResult> retrying(
            PendingSolve pending, Problem projection, double[] rounded, int tried, PendingSolve.Then<NlpResult> then) {
        return (best, deadline) -> {
            if (tried == starts || isSettled(best)) {
                then.accept(best, deadline);
                return;
            }
            double share = tried == 1 ? 0.01 : context.random().nextDouble();
            double[] start = Starts.towardsRandom(context.problem(), rounded, share, context.random());
            pending.nlp(
                    projection,
                    start,
                    OPTIONS,
                    (other, later) -> retrying(pending, projection, rounded, tried + 1, then)
                            .accept(other.violation() < best.violation() ? other : best, later));
        };
    }

    private boolean isSettled(NlpResult result) {
        return result.isNearlyFeasible()
                || (result.status() == NlpResult.Status.INFEASIBLE
                        && context.structure().convexity().isConvex());
    }
}
