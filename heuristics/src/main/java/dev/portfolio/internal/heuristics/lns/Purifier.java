package dev.portfolio.internal.heuristics.lns;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * An interior-point solution leaves a little of everything in use. A region that switches something off would have to
 * free all of that, so the traces are put on their bounds and the rest is solved again.
 */
final class Purifier {
    private static final double TRACE = 1e-4;

    /** Fewer traces than this part of the variables do little harm. */
    private static final double HARMLESS = 0.02;

    /** The objective may lose this part by it. */
    private static final double LOSS = 1e-5;

    private Purifier() {}

    static Solution purified(Context context, Solution solution, Deadline deadline) {
        Problem problem = context.problem();
        double[] point = solution.point();
        Work.charge(20L * point.length);
        double[] snapped = new double[point.length];
        Arrays.setAll(snapped, j -> point[j] - problem.lower(j) <= TRACE ? problem.lower(j) : point[j]);
        int[] traces = IntStream.range(0, point.length)
                .filter(j -> snapped[j] < point[j])
                .toArray();
        if (traces.length <= HARMLESS * point.length) {
            return solution;
        }
        return context.within(problem.fixing(traces, snapped))
                .completer()
                .polish(snapped, deadline)
                .filter(pure -> pure.objective() <= solution.objective() + LOSS * Math.abs(solution.objective()))
                .orElse(solution);
    }
}
