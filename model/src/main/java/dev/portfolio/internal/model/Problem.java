package dev.portfolio.internal.model;

import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.util.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A program to minimise: bounds, integrality, rows and an objective. Immutable, and subproblems compose, as in {@code
 * problem.withBounds(lower, upper).withRow(cut).minimising(gap)}. Arrays that are passed in are copied.
 */
public final class Problem {
    /** No variables, no rows and the objective 0. */
    public static final Problem EMPTY = of(new double[0], new double[0], new boolean[0], List.of(), Formula.ZERO);

    private final double[] lower;
    private final double[] upper;
    private final boolean[] integer;
    private final List<Row> rows;
    private final Formula objective;

    private Problem(double[] lower, double[] upper, boolean[] integer, List<Row> rows, Formula objective) {
        // The empty problem is made once in a process, and so must cost nothing.
        Work.charge(3L * lower.length);
        this.lower = lower;
        this.upper = upper;
        this.integer = integer;
        this.rows = rows;
        this.objective = objective;
    }

    public static Problem of(double[] lower, double[] upper, boolean[] integer, List<Row> rows, Formula objective) {
        return new Problem(lower.clone(), upper.clone(), integer.clone(), List.copyOf(rows), objective);
    }

    public int variableCount() {
        return lower.length;
    }

    /** Returns the number of variables and rows, by which budgets are scaled. */
    public int size() {
        return lower.length + rows.size();
    }

    public double lower(int j) {
        return lower[j];
    }

    public double upper(int j) {
        return upper[j];
    }

    /** Returns a copy. */
    public double[] lowerBounds() {
        Work.charge(20 + lower.length);
        return lower.clone();
    }

    /** Returns a copy. */
    public double[] upperBounds() {
        Work.charge(20 + upper.length);
        return upper.clone();
    }

    public boolean isInteger(int j) {
        return integer[j];
    }

    /** Whether a variable is an integer with the bounds 0 and 1. */
    public boolean isBinary(int j) {
        return integer[j] && lower[j] == 0 && upper[j] == 1;
    }

    public boolean isFixed(int j) {
        return lower[j] == upper[j];
    }

    /** Lists the integer variables that are not fixed. */
    public int[] freeIntegers() {
        Work.charge(100 + 6L * lower.length);
        return IntStream.range(0, lower.length)
                .filter(j -> integer[j] && !isFixed(j))
                .toArray();
    }

    public List<Row> rows() {
        return rows;
    }

    public Formula objective() {
        return objective;
    }

    public boolean hasLinearRows() {
        return rows.stream().allMatch(row -> row.body().isLinear());
    }

    public boolean isLinear() {
        return objective.isLinear() && hasLinearRows();
    }

    public Problem withBounds(double[] newLower, double[] newUpper) {
        return new Problem(newLower.clone(), newUpper.clone(), integer, rows, objective);
    }

    /** Returns this problem with some variables fixed to their values in a point. */
    public Problem fixing(int[] variables, double[] point) {
        Problem fixed = withBounds(lower, upper);
        for (int j : variables) {
            fixed.lower[j] = point[j];
            fixed.upper[j] = point[j];
        }
        return fixed;
    }

    public Problem withRow(Row row) {
        return withRows(List.of(row));
    }

    public Problem withRows(Collection<Row> more) {
        Work.charge(5L * rows.size());
        List<Row> all = new ArrayList<>(rows);
        all.addAll(more);
        return withOnlyRows(all);
    }

    /** Returns this problem with these rows in place of its own. */
    public Problem withOnlyRows(List<Row> replacement) {
        return new Problem(lower, upper, integer, List.copyOf(replacement), objective);
    }

    /** Returns this problem with {@code count} more variables, numbered from {@link #variableCount()}. */
    public Problem withVariables(int count, double least, double most, boolean integral) {
        int old = lower.length;
        int all = old + count;
        Problem wider = new Problem(
                Arrays.copyOf(lower, all), Arrays.copyOf(upper, all), Arrays.copyOf(integer, all), rows, objective);
        Arrays.fill(wider.lower, old, all, least);
        Arrays.fill(wider.upper, old, all, most);
        Arrays.fill(wider.integer, old, all, integral);
        return wider;
    }

    public Problem minimising(Formula newObjective) {
        return new Problem(lower, upper, integer, rows, newObjective);
    }

    /** Returns the continuous relaxation. */
    public Problem relaxed() {
        return new Problem(lower, upper, new boolean[lower.length], rows, objective);
    }

    /** Returns the nearest point within the bounds. Entries that {@code x} lacks, or that are NaN, count as 0. */
    public double[] clamp(double[] x) {
        Work.charge(20 + 8L * lower.length);
        double[] inside = Arrays.copyOf(x, lower.length);
        for (int j = 0; j < inside.length; j++) {
            inside[j] = Math.max(lower[j], Math.min(upper[j], Double.isNaN(inside[j]) ? 0 : inside[j]));
        }
        return inside;
    }

    /** Like {@link #clamp}, and rounds the integers. */
    public double[] round(double[] x) {
        double[] rounded = clamp(x);
        for (int j = 0; j < rounded.length; j++) {
            if (integer[j]) {
                // Adding 0 turns -0.0 into 0.0.
                rounded[j] = Math.rint(rounded[j]) + 0.0;
            }
        }
        return rounded;
    }

    /** Returns the worst violation of a bound or a row, on the scale of {@link Tolerance#FEASIBILITY}. */
    public double violation(double[] x) {
        Work.charge(8L * size());
        double worst = 0;
        for (int j = 0; j < lower.length; j++) {
            worst = Math.max(worst, Tolerance.violation(x[j], lower[j], upper[j]));
        }
        for (Row row : rows) {
            worst = Math.max(worst, row.violation(x));
        }
        return worst;
    }

    /** Returns the largest distance of an integer variable from an integer. */
    public double fractionality(double[] x) {
        Work.charge(4L * lower.length);
        double worst = 0;
        for (int j = 0; j < lower.length; j++) {
            if (integer[j]) {
                worst = Math.max(worst, Math.abs(x[j] - Math.rint(x[j])));
            }
        }
        return worst;
    }
}
