package dev.portfolio.internal.solvers.duals;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.util.IntList;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.nlp.Multipliers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A presolve of a continuous problem that can be undone for the multipliers too (Andersen and Andersen, "Presolving in
 * linear programming", 1995). Fixed variables are substituted, a linear row of one variable becomes a bound, and one
 * that can only just be met fixes its variables. Such rows are what fixed integers leave behind: they leave the problem
 * no interior, and an interior-point method would give them multipliers of any size. Here each gets the smallest that
 * will do.
 */
final class DualPresolve {
    /** Limits this close, relative to their size, are the same. */
    private static final double SAME = 1e-9;

    /** A limit that is farther than this, relative to its size, does not bind. */
    private static final double BINDING = 1e-5;

    /** A multiplier below this part of the terms that it balances is noise. */
    private static final double NOISE = 1e-9;

    /** Each pass costs a look at every row, and what is left after these does no harm. */
    private static final int MOST_PASSES = 50;

    /** A row that was taken out, with the linear body that it had by then. */
    private sealed interface Step {}

    /** The row gave its one variable a tighter bound: the lower if {@code side} is 1, and the upper if it is -1. */
    private record Bounding(int row, Formula body, int side, double bound) implements Step {}

    /** The row fixed its variables, to reach its lower limit if {@code side} is 1, and its upper if it is -1. */
    private record Forcing(int row, Formula body, int side) implements Step {}

    private final Problem problem;
    private final double[] lower;
    private final double[] upper;
    private final Formula[] bodies;
    private final List<Step> steps = new ArrayList<>();

    /** Each variable's own index, or -1 once it is fixed. */
    private final int[] free;

    private final int[] keptRows;
    private final int[] keptVariables;

    DualPresolve(Problem problem) {
        this.problem = problem;
        lower = problem.lowerBounds();
        upper = problem.upperBounds();
        bodies = problem.rows().stream().map(Row::body).toArray(Formula[]::new);
        free = IntStream.range(0, lower.length)
                .map(j -> lower[j] < upper[j] ? j : -1)
                .toArray();
        int[] rows = IntStream.range(0, bodies.length).toArray();
        for (int pass = 0, known = -1; pass < MOST_PASSES && steps.size() > known; pass++) {
            known = steps.size();
            IntList left = new IntList();
            for (int i : rows) {
                if (!takeOut(i)) {
                    left.add(i);
                }
            }
            rows = left.toArray();
        }
        keptRows = Arrays.stream(rows).filter(i -> current(i).size() > 0).toArray();
        keptVariables = Arrays.stream(free).filter(j -> j >= 0).toArray();
    }

    /** Returns what is left to solve. Whether the rows that were taken out hold is for the caller to check. */
    Problem reduced() {
        int[] renamed = free.clone();
        for (int k = 0; k < keptVariables.length; k++) {
            renamed[keptVariables[k]] = k;
        }
        List<Row> rows = Arrays.stream(keptRows)
                .mapToObj(i -> new Row(
                        bodies[i].substitute(renamed, lower),
                        problem.rows().get(i).lower(),
                        problem.rows().get(i).upper()))
                .toList();
        return Problem.of(
                restrict(lower),
                restrict(upper),
                new boolean[keptVariables.length],
                rows,
                problem.objective().substitute(renamed, lower));
    }

    double[] restrict(double[] point) {
        return Arrays.stream(keptVariables).mapToDouble(j -> point[j]).toArray();
    }

    double[] expand(double[] reducedPoint) {
        double[] point = lower.clone();
        for (int k = 0; k < keptVariables.length; k++) {
            point[keptVariables[k]] = reducedPoint[k];
        }
        return point;
    }

    /** Returns the multipliers at a whole point. One that would be infinite, as at the root of 0, is 0. */
    Multipliers expand(double[] point, Multipliers reduced) {
        double[] rows = new double[bodies.length];
        double[] costs = new double[point.length];
        problem.objective().addGradient(point, 1, costs);
        Work.charge(40L * problem.size());
        double[] slopes = costs.clone();
        for (int k = 0; k < keptRows.length; k++) {
            Row row = problem.rows().get(keptRows[k]);
            double y = reduced.row(k);
            if (binds(row.body().value(point), y > 0 ? row.lower() : row.upper())) {
                charge(keptRows[k], y, point, rows, slopes);
            }
        }
        for (int s = steps.size() - 1; s >= 0; s--) {
            if (steps.get(s) instanceof Bounding step) {
                int j = step.body().variable(0);
                if (slopes[j] * step.side() > 0 && binds(point[j], step.bound())) {
                    charge(step.row(), slopes[j] / step.body().linear(0), point, rows, slopes);
                }
            } else if (steps.get(s) instanceof Forcing step) {
                charge(step.row(), leastMultiplier(step, slopes), point, rows, slopes);
            }
        }
        for (int j = 0; j < slopes.length; j++) {
            boolean held = binds(point[j], slopes[j] > 0 ? problem.lower(j) : problem.upper(j));
            boolean noise = Math.abs(slopes[j]) <= NOISE * Math.abs(costs[j]);
            slopes[j] = held && !noise && Double.isFinite(slopes[j]) ? slopes[j] : 0;
        }
        return new Multipliers(rows, slopes);
    }

    /** Returns the multiplier nearest to 0 that leaves every reduced cost pointing at the variable's bound. */
    private static double leastMultiplier(Forcing step, double[] slopes) {
        double size = 0;
        for (int k = 0; k < step.body().size(); k++) {
            size = Math.max(
                    size,
                    step.side() * slopes[step.body().variable(k)] / step.body().linear(k));
        }
        return step.side() * size;
    }

    private void charge(int i, double multiplier, double[] point, double[] rows, double[] slopes) {
        if (multiplier != 0 && Double.isFinite(multiplier)) {
            rows[i] += multiplier;
            problem.rows().get(i).body().addGradient(point, -multiplier, slopes);
        }
    }

    private boolean takeOut(int i) {
        Formula body = current(i);
        Work.charge(50 + 15L * body.size());
        Row row = problem.rows().get(i);
        if (body.size() == 0 || (row.lower() == Double.NEGATIVE_INFINITY && row.upper() == Double.POSITIVE_INFINITY)) {
            return true;
        } else if (!body.isLinear()) {
            return false;
        } else if (body.size() == 1) {
            bound(i, body, row);
            return true;
        }
        double least = extreme(body, -1);
        double most = extreme(body, 1);
        if (least >= row.lower() && most <= row.upper()) {
            return true;
        } else if (reaches(least, row.upper()) || reaches(row.lower(), most)) {
            force(new Forcing(i, body, reaches(least, row.upper()) ? -1 : 1));
            return true;
        }
        return false;
    }

    private void bound(int i, Formula body, Row row) {
        int j = body.variable(0);
        double first = (row.lower() - body.constant()) / body.linear(0);
        double second = (row.upper() - body.constant()) / body.linear(0);
        if (Math.min(first, second) > lower[j]) {
            lower[j] = Math.min(upper[j], Math.min(first, second));
            steps.add(new Bounding(i, body, 1, lower[j]));
        }
        if (Math.max(first, second) < upper[j]) {
            upper[j] = Math.max(lower[j], Math.max(first, second));
            steps.add(new Bounding(i, body, -1, upper[j]));
        }
        if (reaches(lower[j], upper[j])) {
            fix(j, upper[j] == problem.upper(j) ? upper[j] : lower[j]);
        }
    }

    private void force(Forcing step) {
        steps.add(step);
        for (int k = 0; k < step.body().size(); k++) {
            int j = step.body().variable(k);
            fix(j, step.side() * step.body().linear(k) > 0 ? upper[j] : lower[j]);
        }
    }

    private void fix(int j, double value) {
        lower[j] = value;
        upper[j] = value;
        free[j] = -1;
    }

    /** Returns a row's body without the variables that are fixed by now. */
    private Formula current(int i) {
        for (int k = 0; k < bodies[i].size(); k++) {
            if (free[bodies[i].variable(k)] < 0) {
                bodies[i] = bodies[i].substitute(free, lower);
                break;
            }
        }
        return bodies[i];
    }

    /** Returns the most of a linear body if {@code side} is 1, and the least if it is -1. */
    private double extreme(Formula body, int side) {
        double value = body.constant();
        for (int k = 0; k < body.size(); k++) {
            value += body.linear(k) * (side * body.linear(k) > 0 ? upper : lower)[body.variable(k)];
        }
        return value;
    }

    /** Whether there is no room between a least and a most value. */
    private static boolean reaches(double least, double most) {
        return Double.isFinite(least + most) && least >= most - SAME * Math.abs(most);
    }

    private static boolean binds(double value, double limit) {
        return Double.isFinite(limit) && Tolerance.violation(value, limit, limit) <= BINDING;
    }
}
