package dev.portfolio.internal.solvers.presolve;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.analysis.Convexity;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;

/**
 * A lower bound from multipliers, which takes no solver's word for anything. For any {@code y} of the right signs, the Lagrangian
 * {@code L = f - Σ y_i (row_i - limit_i)} of a convex problem lies below {@code f} on the feasible set, and above its own tangent, so
 *
 * <pre>min f  >=  L(x) + Σ_j min over x_j's bounds of ∂L/∂x_j · (x'_j - x_j).</pre>
 *
 * A slope counts over the variable's whole range, so that a nearly flat one on an unbounded variable gives no bound, unless it is
 * what rounding leaves of terms that cancel, or curvature reverses it within a short step.
 */
public final class DualBound {
    /** A slope that is this small a part of its terms is rounding. */
    private static final double CANCELLED = 1e-8;

    /** The short step, as a part of {@code 1 + |x_j|}. */
    private static final double STEP = 0.1;

    /** A slope that changes by this many times its size over the short step is reversed well within it. */
    private static final double REVERSED = 10;

    /** The multipliers of rows that do not bind are noise at about this part of the largest. */
    private static final double[] NOISE = {0, 1e-13, 1e-7};

    private final Problem problem;
    private final double[] point;
    private final double[] multipliers;

    private DualBound(Problem problem, double[] point, double[] multipliers) {
        this.problem = problem;
        this.point = point;
        this.multipliers = multipliers;
    }

    /**
     * Returns a bound on the continuous relaxation of any problem, or minus infinity. Rows that are not convex are left out.
     *
     * @param multipliers one for each row: positive for its lower limit, negative for its upper
     */
    public static double of(Problem problem, double[] point, double[] multipliers) {
        return withReducedCosts(problem, point, multipliers).bound();
    }

    /** Like {@link #of}. The reduced costs hold only for an LP. */
    public static ReducedCosts withReducedCosts(Problem problem, double[] point, double[] multipliers) {
        ReducedCosts best = new ReducedCosts(
                Double.NEGATIVE_INFINITY, new double[problem.variableCount()], new double[problem.variableCount()]);
        Convexity convexity = problem.isLinear() ? null : Convexity.of(problem);
        if (convexity != null && !convexity.objective().isConvex()) {
            return best;
        }
        double[] usable = new double[problem.rows().size()];
        double largest = 0;
        for (int i = 0; i < usable.length; i++) {
            Row row = problem.rows().get(i);
            double y = multipliers[i];
            boolean convex = convexity == null
                    || (y < 0 ? convexity.row(i).isConvex() : convexity.row(i).isConcave());
            usable[i] = convex && Double.isFinite(y + (y < 0 ? row.upper() : row.lower())) ? y : 0;
            largest = Math.max(largest, Math.abs(usable[i]));
        }
        DualBound dual = new DualBound(problem, problem.clamp(point), usable);
        double objective = problem.objective().value(dual.point);
        for (int k = 0; k < NOISE.length && !(best.bound() >= objective - CANCELLED * Math.abs(objective)); k++) {
            double noise = NOISE[k] * Math.max(1, largest);
            Arrays.setAll(usable, i -> Math.abs(usable[i]) < noise ? 0 : usable[i]);
            ReducedCosts costs = dual.bound(convexity != null);
            best = costs.bound() > best.bound() ? costs : best;
        }
        return best;
    }

    private ReducedCosts bound(boolean curved) {
        double[] sizes = new double[point.length];
        double[] slopes = slopes(point, sizes);
        double[] stepped = new double[point.length];
        Arrays.setAll(stepped, j -> point[j] - Math.signum(slopes[j]) * Math.min(step(j), room(j, slopes[j]) / 2));
        double[] slopesThere = curved ? slopes(stepped, new double[point.length]) : slopes;
        double bound = problem.objective().value(point);
        for (int i = 0; i < multipliers.length; i++) {
            Row row = problem.rows().get(i);
            if (multipliers[i] != 0) {
                bound -= multipliers[i] * (row.body().value(point) - (multipliers[i] < 0 ? row.upper() : row.lower()));
            }
        }
        double[] cheapest = new double[point.length];
        for (int j = 0; j < point.length; j++) {
            double slope = Math.abs(slopes[j]);
            double change = Math.abs(slopesThere[j] - slopes[j]);
            double reach = room(j, slopes[j]);
            if (slope <= CANCELLED * sizes[j]) {
                reach = Math.min(reach, step(j));
            } else if (REVERSED * slope <= change) {
                reach = Math.min(reach, REVERSED * step(j) * slope / change);
            }
            bound -= slope == 0 ? 0 : slope * reach;
            cheapest[j] = slopes[j] > 0 ? problem.lower(j) : problem.upper(j);
            slopes[j] = reach < room(j, slopes[j]) || slope <= CANCELLED * sizes[j] ? 0 : slopes[j];
        }
        return new ReducedCosts(bound, slopes, cheapest);
    }

    /** Returns the Lagrangian's gradient, and adds up the sizes of the terms of each entry. */
    private double[] slopes(double[] at, double[] sizes) {
        Work.charge(40L * problem.size());
        double[] slopes = new double[at.length];
        double[] zeros = new double[at.length];
        double[] gradient = new double[at.length];
        for (int i = -1; i < multipliers.length; i++) {
            double weight = i < 0 ? 1 : -multipliers[i];
            if (weight != 0) {
                Formula formula =
                        i < 0 ? problem.objective() : problem.rows().get(i).body();
                formula.sparseGradient(at, zeros, gradient, 0);
                Work.charge(8L * formula.size());
                for (int k = 0; k < formula.size(); k++) {
                    slopes[formula.variable(k)] += weight * gradient[k];
                    sizes[formula.variable(k)] += Math.abs(weight * gradient[k]);
                }
            }
        }
        return slopes;
    }

    /** Returns how far a variable can go downhill. */
    private double room(int j, double slope) {
        return slope > 0 ? point[j] - problem.lower(j) : problem.upper(j) - point[j];
    }

    private double step(int j) {
        return STEP * (1 + Math.abs(point[j]));
    }
}
