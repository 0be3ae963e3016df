package dev.portfolio.internal.solvers.sequential;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import dev.portfolio.internal.model.util.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * An exact penalty on a problem's nonlinear rows. Each may be missed at a price, and the price of one that stays violated grows. A
 * violation is counted in the row's unit: what the row changes by when each of its continuous variables changes by its own size.
 */
final class Elasticity {
    private static final double GROWTH = 4;
    private static final double HEAVIEST = 1e4;
    private static final double FIRST_WEIGHT = 5;

    /** A row that hardly moves would get a slack that no LP solver can see. */
    private static final double LEAST_UNIT = 1e-4;

    private final Problem problem;
    private final int[] eased;
    private final double[] units;
    private final double[] weights;

    /** The size of the objective, which a weight of 1 asks for one unit. */
    private double worth = 1;

    Elasticity(Problem problem) {
        this.problem = problem;
        eased = IntStream.range(0, problem.rows().size())
                .filter(i -> !problem.rows().get(i).body().isLinear())
                .toArray();
        units = new double[eased.length];
        weights = new double[eased.length];
    }

    /** Takes the units from a point, and forgets the prices. */
    void resetAt(double[] point) {
        Arrays.fill(weights, FIRST_WEIGHT);
        double[] zeros = new double[point.length];
        for (int k = 0; k < eased.length; k++) {
            units[k] = change(problem.rows().get(eased[k]).body(), point, zeros);
        }
        double value = Math.abs(problem.objective().value(point));
        worth = Double.isFinite(value) && value > 0 ? value : change(problem.objective(), point, zeros);
    }

    private double change(Formula body, double[] point, double[] zeros) {
        double[] slopes = new double[body.size()];
        body.sparseGradient(point, zeros, slopes, 0);
        double change = 0;
        Work.charge(50 + 15L * slopes.length);
        for (int k = 0; k < slopes.length; k++) {
            int j = body.variable(k);
            change += problem.isInteger(j) || !Double.isFinite(slopes[k])
                    ? 0
                    : Math.abs(slopes[k]) * TrustRegion.size(problem, j, point[j]);
        }
        return change > 0 ? Math.max(LEAST_UNIT, change) : 1;
    }

    /** Returns the problem, or an approximation that has its rows first, with two slacks for each of those that are eased. */
    Problem ease(Problem posed) {
        List<Row> rows = new ArrayList<>(posed.rows());
        FormulaBuilder cost = Formula.builder().add(1, posed.objective());
        int slack = posed.variableCount();
        for (int k = 0; k < eased.length; k++, slack += 2) {
            Row row = rows.get(eased[k]);
            Formula body = Formula.builder()
                    .add(1, row.body())
                    .linear(Double.isFinite(row.lower()) ? units[k] : 0, slack)
                    .linear(Double.isFinite(row.upper()) ? -units[k] : 0, slack + 1)
                    .build();
            rows.set(eased[k], new Row(body, row.lower(), row.upper()));
            cost.linear(worth * weights[k], slack).linear(worth * weights[k], slack + 1);
        }
        return posed.withVariables(2 * eased.length, 0, Double.POSITIVE_INFINITY, false)
                .withOnlyRows(rows)
                .minimising(cost.build());
    }

    /** Returns a point with the slacks that it needs. */
    double[] withSlacks(double[] point) {
        double[] wider = Arrays.copyOf(point, problem.variableCount() + 2 * eased.length);
        for (int k = 0; k < eased.length; k++) {
            double missing = missing(k, point);
            wider[problem.variableCount() + 2 * k] = Math.max(0, missing);
            wider[problem.variableCount() + 2 * k + 1] = Math.max(0, -missing);
        }
        return wider;
    }

    /** Returns the objective plus the price of the violations, which is NaN where a function is undefined. */
    double merit(double[] point) {
        double merit = problem.objective().value(point);
        for (int k = 0; k < eased.length; k++) {
            merit += worth * weights[k] * Math.abs(missing(k, point));
        }
        return merit;
    }

    /** Raises the prices of the rows that a point violates. */
    void press(double[] point) {
        for (int k = 0; k < eased.length; k++) {
            if (problem.rows().get(eased[k]).violation(point) > Tolerance.FEASIBILITY) {
                weights[k] = Math.min(HEAVIEST, GROWTH * weights[k]);
            }
        }
    }

    private double missing(int k, double[] point) {
        Work.charge(20);
        Row row = problem.rows().get(eased[k]);
        double value = row.body().value(point);
        return (Math.max(row.lower(), Math.min(row.upper(), value)) - value) / units[k];
    }
}
