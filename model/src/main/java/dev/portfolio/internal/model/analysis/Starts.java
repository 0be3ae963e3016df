package dev.portfolio.internal.model.analysis;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.util.Work;
import java.util.List;
import java.util.random.RandomGenerator;

/** Starting points for local solves. */
public final class Starts {
    /** A variable with a wider range than this is drawn from a window, since its bounds only say "no limit". */
    private static final double WINDOW = 200;

    private static final double WIDEST_MEANT = 1e6;
    private static final double WIDEST_MODERATE = 1e4;

    /** Bounds that presolve has derived are a little loose. */
    private static final double HELD = 1e-3;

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
        return offSaddles(problem, inside(problem));
    }

    private static double[] inside(Problem problem) {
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
        double[] point = inside(problem);
        for (int j = 0; j < point.length; j++) {
            boolean isGiven = given[j] != 0 && given[j] > problem.lower(j) && given[j] < problem.upper(j);
            point[j] = isGiven ? given[j] : problem.lower(j) < 0 && problem.upper(j) > 0 ? 0 : point[j];
        }
        return offSaddles(problem, point);
    }

    /**
     * Moves a point out of the holes in rings, such as {@code e² + f² ≥ 0.9} for a voltage, where no slope shows a solver the way and
     * each ring would be left in another direction. All are left along the same axis: one on which a ring with a fixed variable allows it.
     */
    private static double[] offSaddles(Problem problem, double[] point) {
        Work.charge(10L * problem.rows().size());
        List<Row> rings =
                problem.rows().stream().filter(row -> isInHole(row, point)).toList();
        boolean firstIsHeld = rings.stream()
                .anyMatch(ring ->
                        ring.body().size() > 1 && isHeld(problem, ring.body().variable(0)));
        for (Row ring : rings) {
            Formula body = ring.body();
            int j = body.variable(firstIsHeld ? body.size() - 1 : 0);
            double weight = body.productCoefficient(0);
            double limit = weight > 0 ? ring.lower() : ring.upper();
            double least = Math.sqrt((limit - body.constant()) / weight);
            double most = Math.min(Math.max(problem.upper(j), -problem.lower(j)), 2 * least);
            if (least <= most) {
                point[j] = (problem.upper(j) >= least ? 1 : -1) * (least + most) / 2;
            }
        }
        return problem.clamp(point);
    }

    private static boolean isHeld(Problem problem, int j) {
        return problem.upper(j) - problem.lower(j) < HELD;
    }

    /** Whether a row is a sum of squares that is violated with all its variables near 0. */
    private static boolean isInHole(Row row, double[] point) {
        Formula body = row.body();
        if (body.termCount() > 0 || body.productCount() == 0 || body.productCount() != body.size()) {
            return false;
        }
        for (int k = 0; k < body.size(); k++) {
            if (body.productFirst(k) != body.productSecond(k)
                    || body.linear(k) != 0
                    || Math.abs(point[body.variable(k)]) > HELD) {
                return false;
            }
        }
        return row.violation(point) > 0;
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
