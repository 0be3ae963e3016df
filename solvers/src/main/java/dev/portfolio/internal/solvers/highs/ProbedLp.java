package dev.portfolio.internal.solvers.highs;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.mip.MipResult;
import dev.portfolio.internal.solvers.presolve.DualBound;

/** The rows of an LP, over which one linear form after another is minimised, each from the last basis. For one thread. */
public final class ProbedLp implements AutoCloseable {
    /** Lets HiGHS take the primal simplex method while the last basis is still feasible. */
    private static final int EITHER_SIMPLEX = 0;

    private final Problem rows;
    private final Highs highs;
    private double[] point = {};

    /** Ignores integrality and the objective. */
    public ProbedLp(Problem linear) {
        rows = linear.relaxed().minimising(Formula.ZERO);
        highs = new Highs(rows);
        highs.set("solver", "simplex");
        highs.set("simplex_strategy", EITHER_SIMPLEX);
        highs.set("presolve", "off");
    }

    /** Returns the {@link DualBound} of a form's minimum, or minus infinity if the solve does not reach one. */
    public double least(Formula form, Deadline deadline) {
        return least(rows.minimising(form), deadline);
    }

    /** Like the other {@code least}, with one variable fixed. */
    public double least(Formula form, int variable, double value, Deadline deadline) {
        int[] fixed = {variable};
        double[] at = new double[rows.variableCount()];
        at[variable] = value;
        highs.setBounds(fixed, new double[] {value}, new double[] {value});
        double least = least(rows.fixing(fixed, at).minimising(form), deadline);
        highs.setBounds(fixed, new double[] {rows.lower(variable)}, new double[] {rows.upper(variable)});
        return least;
    }

    /** Returns the last optimum, which is empty until there is one. Do not change it. */
    public double[] point() {
        return point;
    }

    @Override
    public void close() {
        highs.close();
    }

    private double least(Problem posed, Deadline deadline) {
        double[] costs = new double[posed.variableCount()];
        posed.objective().addGradient(costs, 1, costs);
        highs.setCosts(costs);
        if (highs.run(deadline, unused -> {}) != MipResult.Status.OPTIMAL) {
            return Double.NEGATIVE_INFINITY;
        }
        point = highs.point();
        return DualBound.of(posed, point, highs.multipliers());
    }
}
