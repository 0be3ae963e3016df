package dev.portfolio.internal.solvers.nlp.sparse;

import dev.portfolio.internal.solvers.Deadline;
import java.util.Arrays;

/**
 * Factorises row by row in the order of the analysis, without pivoting. That is the fastest way for a very sparse
 * matrix, and exists for every quasi-definite one, but may be inaccurate: the caller checks residuals.
 */
public final class StaticLdl implements Ldl {
    /** A pivot this small beside the terms that it is the sum of is rounding noise. */
    private static final double NOISE = 1e-15;

    /** The size of the pivot that replaces noise, on the same scale. */
    private static final double REPLACEMENT = 1e-13;

    private static final int WORK_BETWEEN_CHECKS = 1 << 20;

    private final Analysis analysis;
    private final int positives;

    /** Row {@code k} of L has its columns, ascending, in {@link #columns} from {@code rowStart[k]}. */
    private final int[] rowStart;

    private final int[] columns;
    private final int[] filled;
    private final double[] lower;
    private final double[] inversePivots;
    private final double[] work;
    private boolean guessed;
    private int nextRow;
    private int negatives;

    /** The first {@code positives} indices of the pattern are expected to have positive pivots, the rest negative. */
    public StaticLdl(Analysis analysis, int positives) {
        this.analysis = analysis;
        this.positives = positives;
        int size = analysis.order.length;
        rowStart = new int[size + 1];
        for (int row : analysis.rows) {
            rowStart[row + 1]++;
        }
        for (int k = 0; k < size; k++) {
            rowStart[k + 1] += rowStart[k];
        }
        filled = Arrays.copyOf(rowStart, size);
        columns = new int[analysis.factorSize()];
        for (int j = 0; j < size; j++) {
            for (int p = analysis.columnStart[j]; p < analysis.columnStart[j + 1]; p++) {
                columns[filled[analysis.rows[p]]++] = j;
            }
        }
        lower = new double[analysis.factorSize()];
        inversePivots = new double[size];
        work = new double[size];
    }

    /** Whether the last factorisation lost a pivot to rounding, which puts its count of eigenvalues in doubt. */
    public boolean hasGuessed() {
        return guessed;
    }

    @Override
    public int factor(double[] values, Deadline deadline) {
        int[] start = analysis.matrixRows.start();
        int[] other = analysis.matrixRows.other();
        int[] source = analysis.matrixRows.source();
        int first = nextRow;
        nextRow = 0;
        if (first == 0) {
            Arrays.fill(work, 0);
            System.arraycopy(analysis.columnStart, 0, filled, 0, filled.length);
            guessed = false;
            negatives = 0;
        }
        long effort = 0;
        for (int k = first; k < work.length; k++) {
            for (int p = start[k]; p < start[k + 1]; p++) {
                work[other[p]] += values[source[p]];
            }
            double pivot = eliminateRow(k);
            if (pivot == 0 || !Double.isFinite(pivot)) {
                return FAILED;
            }
            inversePivots[k] = 1 / pivot;
            negatives += pivot < 0 ? 1 : 0;
            long length = (long) rowStart[k + 1] - rowStart[k];
            effort += length * length;
            if (effort > WORK_BETWEEN_CHECKS) {
                effort = 0;
                if (deadline.expired()) {
                    nextRow = k + 1;
                    return PAUSED;
                }
            }
        }
        return negatives;
    }

    /** Turns row {@code k} of the matrix, scattered in {@link #work}, into that of L, and returns its pivot. */
    private double eliminateRow(int k) {
        int[] rows = analysis.rows;
        int[] columnStart = analysis.columnStart;
        double pivot = work[k];
        double magnitude = Math.abs(pivot);
        work[k] = 0;
        for (int q = rowStart[k]; q < rowStart[k + 1]; q++) {
            int j = columns[q];
            double entry = work[j];
            work[j] = 0;
            int end = filled[j]++;
            for (int p = columnStart[j]; p < end; p++) {
                work[rows[p]] -= lower[p] * entry;
            }
            double multiplier = entry * inversePivots[j];
            lower[end] = multiplier;
            pivot -= multiplier * entry;
            magnitude += Math.abs(multiplier * entry);
        }
        if (Math.abs(pivot) <= NOISE * magnitude) {
            guessed = true;
            return (analysis.order[k] < positives ? REPLACEMENT : -REPLACEMENT) * magnitude;
        }
        return pivot;
    }

    @Override
    public void solve(double[] vector) {
        int[] order = analysis.order;
        int[] rows = analysis.rows;
        int[] columnStart = analysis.columnStart;
        for (int k = 0; k < order.length; k++) {
            work[k] = vector[order[k]];
        }
        for (int j = 0; j < order.length; j++) {
            double value = work[j];
            for (int p = columnStart[j]; p < columnStart[j + 1]; p++) {
                work[rows[p]] -= lower[p] * value;
            }
        }
        for (int j = order.length - 1; j >= 0; j--) {
            double value = work[j] * inversePivots[j];
            for (int p = columnStart[j]; p < columnStart[j + 1]; p++) {
                value -= lower[p] * work[rows[p]];
            }
            work[j] = value;
            vector[order[j]] = value;
        }
    }
}
