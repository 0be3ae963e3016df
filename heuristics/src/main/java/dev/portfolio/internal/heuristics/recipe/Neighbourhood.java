package dev.portfolio.internal.heuristics.recipe;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.analysis.distance.Flips;
import dev.portfolio.internal.model.analysis.distance.Window;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * The {@code k}-th of {@code kmax} neighbourhoods of a centre. Continuous and general integer variables have the box
 * {@code H_k} that reaches {@code k / kmax} of the way to their bounds, and binaries have a local branching row.
 */
record Neighbourhood(Problem problem, double[] centre, int k, int kmax) {
    /** Draws a point of the shell between {@code H_(k-1)} and {@code H_k}. Binaries are drawn from the whole of [0, 1]. */
    double[] sample(RandomGenerator random) {
        double[] direction = new double[centre.length];
        double longest = Double.MIN_NORMAL;
        for (int j = 0; j < direction.length; j++) {
            direction[j] = random.nextDouble(-1, 1);
            longest = problem.isBinary(j) || problem.isFixed(j) ? longest : Math.max(longest, Math.abs(direction[j]));
        }
        double radius = (k - random.nextDouble()) / kmax;
        double[] point = new double[centre.length];
        for (int j = 0; j < point.length; j++) {
            if (problem.isBinary(j)) {
                point[j] = (1 + direction[j]) / 2;
            } else if (!problem.isFixed(j)) {
                Window window = Window.around(centre[j], j, problem);
                double room = direction[j] > 0 ? window.upper() - centre[j] : centre[j] - window.lower();
                double value = centre[j] + radius * direction[j] / longest * room;
                point[j] = problem.isInteger(j) ? Math.floor(value + 0.5) : value;
            }
        }
        return problem.clamp(point);
    }

    /**
     * Returns the sub-MINLP around a centre that is a solution: general integers stay in the box, and at most {@code
     * ceil(k min(|B|, mostFlips) / kmax)} binaries flip.
     */
    Problem subproblem(int mostFlips) {
        int[] binaries = Flips.binaries(problem);
        int[] general = Arrays.stream(problem.freeIntegers())
                .filter(j -> !problem.isBinary(j))
                .toArray();
        double share = (double) k / kmax;
        return Window.boxed(problem, general, centre, share)
                .withRow(Flips.from(centre, binaries, problem)
                        .atMost(Math.ceil(share * Math.min(binaries.length, mostFlips))));
    }
}
