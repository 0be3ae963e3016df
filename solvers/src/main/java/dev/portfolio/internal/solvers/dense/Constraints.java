package dev.portfolio.internal.solvers.dense;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;

/** The constraints of a {@link DualSimplex}: a bound for each variable, then the rows, of length 1, then a ring of cuts. */
final class Constraints {
    private static final int SUSPICION = 40;

    /** Room for cuts beyond two a variable, which a tiny model would soon use up. */
    private static final int SPARE_CUTS = 20;

    /** A violation below this part of the tolerance, relative to the row's value, is rounding. */
    private static final double ROUNDING = 0.01;

    static final double TOLERANCE = 1e-7;

    double tolerance = TOLERANCE;
    final double[] lower;
    final double[] upper;
    final boolean[] isActive;

    private final int variables;
    private final int firstCut;

    /** For each variable, the lower and the upper bound that were made up for it, or NaN. */
    private final double[] artificial;

    private final int[][] columns;
    private final double[][] coefficients;
    private final int[] suspects;

    /** For how many more pricings a row stays among the suspects; 0 if it is not one. */
    private final int[] suspicion;

    private int suspectCount;
    private int worst;
    private double furthest;
    private int count;
    private int nextCut;

    /** An infinite bound is replaced by one that lies {@code large} beyond the other, or beyond 0. */
    Constraints(Problem problem, double large) {
        variables = problem.variableCount();
        firstCut = variables + problem.rows().size();
        int capacity = firstCut + 2 * variables + SPARE_CUTS;
        lower = new double[capacity];
        upper = new double[capacity];
        isActive = new boolean[capacity];
        suspects = new int[capacity];
        suspicion = new int[capacity];
        columns = new int[capacity][];
        coefficients = new double[capacity][];
        artificial = new double[2 * variables];
        for (int j = 0; j < variables; j++) {
            lower[j] = Math.max(problem.lower(j), Math.min(0, problem.upper(j)) - large);
            upper[j] = Math.min(problem.upper(j), Math.max(0, problem.lower(j)) + large);
            artificial[2 * j] = lower[j] > problem.lower(j) ? lower[j] : Double.NaN;
            artificial[2 * j + 1] = upper[j] < problem.upper(j) ? upper[j] : Double.NaN;
        }
        count = variables;
        for (Row row : problem.rows()) {
            store(count++, row);
        }
        nextCut = firstCut;
    }

    /** Adds a cut, in place of the oldest inactive one if the ring is full. */
    void addCut(Row cut) {
        while (isActive[nextCut]) {
            advance();
        }
        store(nextCut, cut);
        count = Math.max(count, nextCut + 1);
        advance();
    }

    void deactivateAll() {
        Arrays.fill(isActive, false);
    }

    double value(int constraint, double[] x) {
        if (constraint < variables) {
            return x[constraint];
        }
        int[] column = columns[constraint];
        double[] coefficient = coefficients[constraint];
        Work.charge(15 + 2L * column.length);
        double total = 0;
        for (int k = 0; k < column.length; k++) {
            total += coefficient[k] * x[column[k]];
        }
        return total;
    }

    /**
     * Returns a constraint that is far from a point, or -1 if all hold. Evaluating every row would take half of the time,
     * so the bounds and the rows that were violated of late come first.
     */
    int mostViolated(double[] x) {
        Work.charge(4L * variables);
        worst = -1;
        furthest = tolerance;
        for (int j = 0; j < variables; j++) {
            violates(j, x[j]);
        }
        for (int k = suspectCount - 1; k >= 0; k--) {
            int c = suspects[k];
            if (!isActive[c] && violates(c, value(c, x))) {
                suspicion[c] = SUSPICION;
            } else if (--suspicion[c] == 0) {
                suspects[k] = suspects[--suspectCount];
            }
        }
        if (worst < 0) {
            for (int c = variables; c < count; c++) {
                if (suspicion[c] == 0 && !isActive[c] && violates(c, value(c, x))) {
                    suspicion[c] = SUSPICION;
                    suspects[suspectCount++] = c;
                }
            }
        }
        return worst;
    }

    private boolean violates(int c, double value) {
        if (value >= lower[c] - tolerance && value <= upper[c] + tolerance) {
            return false;
        }
        double distance = value < lower[c] ? lower[c] - value : value - upper[c];
        if (distance > furthest && distance > ROUNDING * tolerance * Math.abs(value) && !isActive[c]) {
            worst = c;
            furthest = distance;
        }
        return true;
    }

    /**
     * Subtracts a multiple of a row from some slopes, adds to the sizes of their terms, and returns the least that this multiple can be. A multiple that has no least
     * value is left out.
     */
    double weigh(int row, double multiplier, double[] slopes, double[] sizes) {
        double limit = multiplier > 0 ? lower[row] : upper[row];
        if (multiplier == 0 || !Double.isFinite(limit)) {
            return 0;
        }
        Work.charge(15 + 3L * columns[row].length);
        for (int k = 0; k < columns[row].length; k++) {
            slopes[columns[row][k]] -= multiplier * coefficients[row][k];
            sizes[columns[row][k]] += Math.abs(multiplier * coefficients[row][k]);
        }
        return multiplier * limit;
    }

    /** Whether a variable's bound, the lower for a positive slope, only stands in for an infinite one. */
    boolean isArtificial(int j, double slope) {
        return slope > 0 ? lower[j] == artificial[2 * j] : upper[j] == artificial[2 * j + 1];
    }

    /** Writes a constraint's coefficients times a matrix. */
    void combine(int constraint, double[][] matrix, double[] result) {
        if (constraint < variables) {
            System.arraycopy(matrix[constraint], 0, result, 0, result.length);
            return;
        }
        Work.charge((1L + columns[constraint].length) * result.length);
        Arrays.fill(result, 0);
        for (int k = 0; k < columns[constraint].length; k++) {
            double[] row = matrix[columns[constraint][k]];
            double factor = coefficients[constraint][k];
            for (int at = 0; at < result.length; at++) {
                result[at] += factor * row[at];
            }
        }
    }

    private void advance() {
        nextCut = nextCut + 1 == lower.length ? firstCut : nextCut + 1;
    }

    private void store(int place, Row row) {
        Formula body = row.body();
        Work.charge(50 + 6L * body.size());
        double squares = 0;
        for (int k = 0; k < body.size(); k++) {
            squares += body.linear(k) * body.linear(k);
        }
        double scale = squares > 0 ? 1 / Math.sqrt(squares) : 1;
        columns[place] = new int[body.size()];
        coefficients[place] = new double[body.size()];
        for (int k = 0; k < body.size(); k++) {
            columns[place][k] = body.variable(k);
            coefficients[place][k] = scale * body.linear(k);
        }
        lower[place] = scale * (row.lower() - body.constant());
        upper[place] = scale * (row.upper() - body.constant());
    }
}
