package dev.portfolio.internal.solvers.presolve;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.analysis.Propagator;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.util.IntList;
import dev.portfolio.internal.model.util.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * What is left of a subproblem after presolve: fixed variables are substituted, rows of one variable become bounds,
 * parallel rows are merged, and rows that cannot bind are dropped.
 *
 * <p>A continuous variable keeps its own bounds rather than the propagated ones. Those are implied by rows, and would be
 * active together with them, which slows an interior-point method.
 */
public final class Reduction {
    private final Problem reduced;
    private final int[] kept;

    /** The whole point, with the values of the fixed variables. */
    private final double[] fixed;

    private Reduction(Problem reduced, int[] kept, double[] fixed) {
        this.reduced = reduced;
        this.kept = kept;
        this.fixed = fixed;
    }

    /** Returns empty if the problem is infeasible. */
    public static Optional<Reduction> of(Problem problem) {
        Propagator propagator = new Propagator(problem);
        return propagator.propagate() ? of(problem, propagator) : Optional.empty();
    }

    /** Reduces a problem under the bounds that its propagator has reached. */
    public static Optional<Reduction> of(Problem problem, Propagator propagator) {
        Work.charge(500 + 30L * problem.size());
        int[] renamed = new int[problem.variableCount()];
        double[] fixed = new double[renamed.length];
        IntList free = new IntList();
        for (int j = 0; j < renamed.length; j++) {
            if (propagator.lower(j) >= propagator.upper(j)) {
                renamed[j] = -1;
                fixed[j] = propagator.lower(j);
            } else {
                renamed[j] = free.size();
                free.add(j);
            }
        }
        int[] kept = free.toArray();
        double[] lower = new double[kept.length];
        double[] upper = new double[kept.length];
        boolean[] integer = new boolean[kept.length];
        for (int k = 0; k < kept.length; k++) {
            integer[k] = problem.isInteger(kept[k]);
            lower[k] = integer[k] ? propagator.lower(kept[k]) : problem.lower(kept[k]);
            upper[k] = integer[k] ? propagator.upper(kept[k]) : problem.upper(kept[k]);
        }
        boolean same = kept.length == renamed.length;
        List<Row> rows = new ArrayList<>();
        for (Row row : problem.rows()) {
            int freeCount = countFree(row.body(), renamed);
            Formula body = same || freeCount == 0 ? row.body() : row.body().substitute(renamed, fixed);
            if (freeCount == 0 || body.size() == 0) {
                if (Tolerance.violation(body.value(fixed), row.lower(), row.upper()) > Tolerance.FEASIBILITY) {
                    return Optional.empty();
                }
            } else if (!Double.isFinite(body.constant())) {
                return Optional.empty();
            } else if (body.size() == 1 && body.isLinear()) {
                boundBy(new Row(body, row.lower(), row.upper()), lower, upper, integer);
            } else {
                rows.add(new Row(body, row.lower(), row.upper()));
            }
        }
        rows.removeIf(row -> cannotBind(row, lower, upper));
        Formula objective = same ? problem.objective() : problem.objective().substitute(renamed, fixed);
        if (!Double.isFinite(objective.constant())) {
            return Optional.empty();
        }
        return Optional.of(
                new Reduction(Problem.of(lower, upper, integer, ParallelRows.merge(rows), objective), kept, fixed));
    }

    public Problem problem() {
        return reduced;
    }

    /** Returns the variables that are left. Do not change the array. */
    public int[] kept() {
        return kept;
    }

    /** Returns each variable's index in the reduced problem, or -1 if it is fixed. */
    public int[] places() {
        int[] places = new int[fixed.length];
        Arrays.fill(places, -1);
        for (int k = 0; k < kept.length; k++) {
            places[kept[k]] = k;
        }
        return places;
    }

    /** Returns a point's entries for the variables that are left; NaN for those that it lacks. */
    public double[] restrict(double[] point) {
        double[] restricted = new double[kept.length];
        for (int k = 0; k < kept.length; k++) {
            restricted[k] = kept[k] < point.length ? point[kept[k]] : Double.NaN;
        }
        return restricted;
    }

    /** Returns rows in the variables that are left. */
    public List<Row> restrict(List<Row> rows) {
        int[] places = places();
        return rows.stream()
                .map(row -> new Row(row.body().substitute(places, fixed), row.lower(), row.upper()))
                .toList();
    }

    /** Returns the whole point of a point of the reduced problem. */
    public double[] expand(double[] point) {
        double[] whole = fixed.clone();
        for (int k = 0; k < kept.length; k++) {
            whole[kept[k]] = point[k];
        }
        return whole;
    }

    private static int countFree(Formula body, int[] renamed) {
        Work.charge(8L * body.size());
        int count = 0;
        for (int k = 0; k < body.size(); k++) {
            count += renamed[body.variable(k)] < 0 ? 0 : 1;
        }
        return count;
    }

    /** Propagation has found any real conflict, so bounds that cross here do so by rounding only. */
    private static void boundBy(Row row, double[] lower, double[] upper, boolean[] integer) {
        int j = row.body().variable(0);
        double a = (row.lower() - row.body().constant()) / row.body().linear(0);
        double b = (row.upper() - row.body().constant()) / row.body().linear(0);
        double least = integer[j] ? Math.ceil(Math.min(a, b) - Tolerance.INTEGRALITY) : Math.min(a, b);
        double most = integer[j] ? Math.floor(Math.max(a, b) + Tolerance.INTEGRALITY) : Math.max(a, b);
        lower[j] = Math.min(upper[j], Math.max(lower[j], least));
        upper[j] = Math.max(lower[j], Math.min(upper[j], most));
    }

    private static boolean cannotBind(Row row, double[] lower, double[] upper) {
        Formula body = row.body();
        if (!body.isLinear()) {
            return false;
        }
        double least = body.constant();
        double most = body.constant();
        for (int k = 0; k < body.size(); k++) {
            double a = body.linear(k);
            least += a * (a > 0 ? lower : upper)[body.variable(k)];
            most += a * (a > 0 ? upper : lower)[body.variable(k)];
        }
        return least >= row.lower() && most <= row.upper();
    }
}
