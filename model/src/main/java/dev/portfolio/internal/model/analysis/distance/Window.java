package dev.portfolio.internal.model.analysis.distance;

import dev.portfolio.internal.model.Problem;

/** A finite range around a value of a variable: its bounds, if they mean anything. */
public record Window(double lower, double upper) {
    /** Bounds further apart than this only say "no limit". */
    private static final double WIDEST_MEANT = 1e6;

    private static final double LEAST_REACH = 10;

    public static Window around(double value, int j, Problem problem) {
        double reach = isBounded(problem, j) ? Double.POSITIVE_INFINITY : Math.max(LEAST_REACH, Math.abs(value));
        return new Window(Math.max(problem.lower(j), value - reach), Math.min(problem.upper(j), value + reach));
    }

    static boolean isBounded(Problem problem, int j) {
        return problem.upper(j) - problem.lower(j) <= WIDEST_MEANT;
    }

    /** Returns the problem with some integers kept within a share of the way from a centre to their window's ends. */
    public static Problem boxed(Problem problem, int[] integers, double[] centre, double share) {
        double[] lower = problem.lowerBounds();
        double[] upper = problem.upperBounds();
        for (int j : integers) {
            Window window = around(centre[j], j, problem);
            // Rounding outwards leaves every variable a step to take.
            lower[j] = Math.max(lower[j], Math.floor(centre[j] - share * (centre[j] - window.lower)));
            upper[j] = Math.min(upper[j], Math.ceil(centre[j] + share * (window.upper - centre[j])));
        }
        return problem.withBounds(lower, upper);
    }
}
