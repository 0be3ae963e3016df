package dev.portfolio.internal.model.analysis;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.util.Work;
import java.util.random.RandomGenerator;

/** Starting points for local solves. */
public final class Starts {
    /** A variable with a wider range than this is drawn from a window, since its bounds only say "no limit". */
    private static final double WINDOW = 200;

    private static final double WIDEST_MEANT = 1e6;
    private static final double WIDEST_MODERATE = 1e4;

    private Starts() {}

    /** Returns the lower end of the finite range that stands in for a variable's bounds. */
    public static double least(Problem problem, int j) {
        return isMeant(problem, j)
                ? problem.lower(j)
                : Math.max(problem.lower(j), Math.min(-WINDOW / 2, problem.upper(j) - WINDOW));
    }

    /** Returns the upper end of the finite range that stands in for a variable's bounds. */
    public static double most(Problem problem, int j) {
        return isMeant(problem, j) ? problem.upper(j) : Math.min(problem.upper(j), least(problem, j) + WINDOW);
    }

    public static double[] middle(Problem problem) {
        Work.charge(20L * problem.variableCount());
        double[] point = new double[problem.variableCount()];
        for (int j = 0; j < point.length; j++) {
            point[j] = (least(problem, j) + most(problem, j)) / 2;
        }
        return point;
    }

    /** Returns a point well inside the bounds: the middle of a moderate range, and as near to 1 as is safe in a wide one. */
    public static double[] central(Problem problem) {
        Work.charge(10L * problem.variableCount());
        double[] point = new double[problem.variableCount()];
        for (int j = 0; j < point.length; j++) {
            double lower = problem.lower(j);
            double upper = problem.upper(j);
            point[j] =
                    upper - lower < WIDEST_MODERATE ? (lower + upper) / 2 : Math.max(lower + 1, Math.min(upper - 1, 1));
        }
        return point;
    }

    /**
     * Returns the values that are given, as any but 0 are. Of the rest, those that may have either sign are at rest at 0, as
     * angles and flows are in a network without load, and the others are {@link #central}.
     */
    public static double[] atRest(Problem problem, double[] given) {
        double[] point = central(problem);
        for (int j = 0; j < point.length; j++) {
            boolean isGiven = given[j] != 0 && given[j] > problem.lower(j) && given[j] < problem.upper(j);
            point[j] = isGiven ? given[j] : problem.lower(j) < 0 && problem.upper(j) > 0 ? 0 : point[j];
        }
        return point;
    }

    public static double[] random(Problem problem, RandomGenerator random) {
        return towardsRandom(problem, problem.clamp(new double[0]), 1, random);
    }

    /** Returns the point that lies a share of the way from {@code centre} to a random one. */
    public static double[] towardsRandom(Problem problem, double[] centre, double share, RandomGenerator random) {
        double[] point = problem.clamp(centre);
        Work.charge(30L * point.length);
        for (int j = 0; j < point.length; j++) {
            double least = least(problem, j);
            point[j] += share * (least + random.nextDouble() * (most(problem, j) - least) - point[j]);
        }
        return point;
    }

    private static boolean isMeant(Problem problem, int j) {
        return problem.upper(j) - problem.lower(j) <= WIDEST_MEANT;
    }
}
