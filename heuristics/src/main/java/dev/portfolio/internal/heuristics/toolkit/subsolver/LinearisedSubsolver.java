package dev.portfolio.internal.heuristics.toolkit.subsolver;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.presolve.Reduction;
import dev.portfolio.internal.solvers.sequential.SequentialMilp;
import dev.portfolio.internal.solvers.sequential.TrustRegion;
import java.util.Optional;

/** Takes a few steps of {@link SequentialMilp} from the centre, in a region that is drawn anew, since how far tangents hold is unknown. */
public record LinearisedSubsolver() implements Subsolver {
    private static final int STEPS = 4;

    // From 2 to 32 flips, and from a quarter of a variable's size to eight times it. Sizes need no limit on flips, and
    // less room.
    private static final int FLIP_DOUBLINGS = 4;
    private static final double SMALLEST_RADIUS = 0.25;
    private static final int RADIUS_DOUBLINGS = 5;
    private static final int RADIUS_DOUBLINGS_FOR_SIZES = 2;

    /** Returns the method for a context's problem, with its completer. Empty if presolve finds the problem infeasible. */
    public static Optional<SequentialMilp> methodFor(Context context) {
        return Reduction.of(context.problem())
                .map(reduction -> new SequentialMilp(
                        reduction,
                        context.solvers(),
                        context.random(),
                        (point, deadline) ->
                                context.completer().polish(point, deadline).map(Solution::point)));
    }

    @Override
    public Optional<String> objection(Context context) {
        return context.problem().isLinear() ? Optional.of("the model is linear") : Optional.empty();
    }

    @Override
    public boolean search(Context context, double[] centre, double cutoff, Deadline deadline) {
        SequentialMilp method = methodFor(context).orElse(null);
        if (method == null) {
            return true;
        }
        boolean sizing = method.isSizing();
        double doublings = context.random().nextDouble(sizing ? RADIUS_DOUBLINGS_FOR_SIZES : RADIUS_DOUBLINGS);
        double flips = sizing
                ? Double.POSITIVE_INFINITY
                : Math.pow(2, 1 + context.random().nextDouble(FLIP_DOUBLINGS));
        method.begin(
                centre,
                new TrustRegion(SMALLEST_RADIUS * Math.pow(2, doublings), flips),
                context.board().cuts());
        boolean finished = method.step(deadline);
        for (int step = 1;
                step < STEPS && method.isUnderWay() && context.board().best() >= cutoff;
                step++) {
            if (deadline.expired()) {
                break;
            }
            method.step(deadline);
        }
        return finished;
    }
}
