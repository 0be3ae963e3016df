package dev.portfolio.internal.heuristics.toolkit.subproblem;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.solvers.Deadline;
import java.util.List;
import java.util.random.RandomGenerator;

/** Other points and orders to work from, for a heuristic that has used up the obvious one. */
public final class Variety {
    private Variety() {}

    /** Returns the point with each integer moved at random by at most the amplitude, within its bounds. */
    public static double[] shaken(Problem problem, double[] point, double amplitude, RandomGenerator random) {
        double[] moved = problem.clamp(point);
        for (int j : problem.freeIntegers()) {
            moved[j] += amplitude * random.nextDouble(-1, 1);
        }
        return problem.clamp(moved);
    }

    /** Returns a start for completing a rounding: its integers, with the continuous values of the point that was rounded. */
    public static double[] blended(Problem problem, double[] rounded, double[] relaxed) {
        double[] start = problem.clamp(relaxed);
        for (int j : problem.freeIntegers()) {
            start[j] = rounded[j];
        }
        return start;
    }

    /** Returns a relaxed point: on a nonconvex model either a new local optimum or one that some worker has shared. */
    public static double[] relaxedPoint(Context context, Deadline deadline) {
        List<Solution> shared = context.board().relaxedOptima();
        if (!shared.isEmpty()
                && (context.structure().convexity().isConvex()
                        || context.random().nextBoolean())) {
            return shared.get(context.random().nextInt(shared.size())).point();
        }
        return context.relaxation()
                .another(deadline)
                .map(Solution::point)
                .orElseGet(() -> context.relaxation().point(deadline));
    }
}
