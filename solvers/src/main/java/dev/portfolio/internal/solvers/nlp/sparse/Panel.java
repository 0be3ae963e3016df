package dev.portfolio.internal.solvers.nlp.sparse;

import java.util.ArrayList;
import java.util.List;

/**
 * Neighbouring columns of L that have the same rows, held densely. Each column is an array of its own, since the
 * compiler vectorises a loop only if all its arrays have the same index.
 */
final class Panel {
    /** The position of the first column. */
    final int first;

    /** The positions of the panel's own columns, and then of the rows below them. */
    final int[] rows;

    final double[][] columns;

    /** Those from below the top of the tree come first. */
    final List<Update> updates = new ArrayList<>();

    /** An earlier panel, whose rows in this range are columns of the one that it updates. */
    record Update(Panel source, int from, int to) {
        long ticks() {
            return (6L + source.columns.length) * (to - from) * (source.rows.length - from + 20);
        }
    }

    Panel(Analysis analysis, int first, int last) {
        this.first = first;
        int width = last - first + 1;
        rows = new int[width + analysis.columnLength(last)];
        for (int k = 0; k < width; k++) {
            rows[k] = first + k;
        }
        System.arraycopy(analysis.rows, analysis.rowStart[last], rows, width, rows.length - width);
        columns = new double[width][rows.length];
    }

    long eliminationTicks() {
        return (long) columns.length * columns.length * (rows.length + 20) / 2;
    }

    /** Writes row {@code i} of the first columns of {@code L D}, and returns the size of what they take from its pivot. */
    double weigh(int i, int count, double[] pivots, double[] factors) {
        double magnitude = 0;
        for (int k = 0; k < count; k++) {
            double entry = columns[k][i];
            factors[k] = entry * pivots[first + k];
            magnitude += Math.abs(factors[k] * entry);
        }
        return magnitude;
    }

    /** Subtracts multiples of the first columns from a range of the target, four at a time to spare memory traffic. */
    void subtract(double[] target, double[] factors, int count, int from, int to) {
        int k = 0;
        for (; k + 3 < count; k += 4) {
            subtractFour(target, factors, k, from, to);
        }
        for (; k < count; k++) {
            double[] column = columns[k];
            double factor = factors[k];
            for (int i = from; i < to; i++) {
                target[i] -= factor * column[i];
            }
        }
    }

    private void subtractFour(double[] target, double[] factors, int k, int from, int to) {
        double[] a = columns[k];
        double[] b = columns[k + 1];
        double[] c = columns[k + 2];
        double[] d = columns[k + 3];
        double timesA = factors[k];
        double timesB = factors[k + 1];
        double timesC = factors[k + 2];
        double timesD = factors[k + 3];
        if (timesA != 0 || timesB != 0 || timesC != 0 || timesD != 0) {
            for (int i = from; i < to; i++) {
                target[i] -= (timesA * a[i] + timesB * b[i]) + (timesC * c[i] + timesD * d[i]);
            }
        }
    }

    /** Does this panel's part of solving with L. The other arrays are scratch, and {@code zeros} is left all 0. */
    void forward(double[] x, double[] factors, double[] zeros) {
        int width = columns.length;
        for (int k = 0; k < width; k++) {
            double[] column = columns[k];
            double value = x[first + k];
            factors[k] = value;
            for (int i = k + 1; i < width; i++) {
                x[first + i] -= column[i] * value;
            }
        }
        subtract(zeros, factors, width, width, rows.length);
        for (int i = width; i < rows.length; i++) {
            x[rows[i]] += zeros[i];
            zeros[i] = 0;
        }
    }

    /** Does this panel's part of solving with {@code D Lᵀ}. */
    void backward(double[] x, double[] pivots, double[] scratch) {
        for (int i = columns.length; i < rows.length; i++) {
            scratch[i] = x[rows[i]];
        }
        for (int k = columns.length - 1; k >= 0; k--) {
            scratch[k] = x[first + k] / pivots[first + k] - dot(columns[k], scratch, k + 1);
            x[first + k] = scratch[k];
        }
    }

    /** Four sums, so that an addition need not wait for the one before. */
    private static double dot(double[] column, double[] x, int from) {
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        int i = from;
        for (; i < column.length - 3; i += 4) {
            a += column[i] * x[i];
            b += column[i + 1] * x[i + 1];
            c += column[i + 2] * x[i + 2];
            d += column[i + 3] * x[i + 3];
        }
        for (; i < column.length; i++) {
            a += column[i] * x[i];
        }
        return (a + b) + (c + d);
    }
}
