package dev.portfolio.internal.solvers.nlp.sparse;

import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;

/** The columns of L and the blocks of D, in the order in which they were eliminated. Grows, and never shrinks. */
final class PivotedFactor {
    private final int[] pivots;
    private final int[] start;
    private final double[] inverse;
    private final double[] inverseBelow;
    private int[] rows;
    private double[] lower;
    private int count;

    PivotedFactor(int size, int expectedEntries) {
        pivots = new int[size];
        start = new int[size + 1];
        inverse = new double[size];
        inverseBelow = new double[size];
        rows = new int[expectedEntries];
        lower = new double[expectedEntries];
    }

    void clear() {
        count = 0;
    }

    /** Takes the columns that a front has eliminated, leaving out their zeros. */
    void append(Front front) {
        int needed = start[count] + front.eliminated * front.size;
        if (needed > rows.length) {
            rows = Arrays.copyOf(rows, needed + needed / 4);
            lower = Arrays.copyOf(lower, rows.length);
        }
        int k = 0;
        while (k < front.eliminated) {
            if (front.inverseBelow[k] == 0) {
                appendColumn(front, k, k, 0);
                k++;
            } else {
                appendColumn(front, k, k + 1, front.inverseBelow[k]);
                appendColumn(front, k + 1, k, front.inverseBelow[k]);
                k += 2;
            }
        }
    }

    private void appendColumn(Front front, int k, int partner, double coupling) {
        double[] own = front.columns[k];
        double[] other = front.columns[partner];
        double scale = front.inverse[k];
        int end = start[count];
        for (int i = Math.max(k, partner) + 1; i < front.size; i++) {
            double multiplier = own[i] * scale + other[i] * coupling;
            if (multiplier != 0) {
                rows[end] = front.indices[i];
                lower[end++] = multiplier;
            }
        }
        pivots[count] = front.indices[k];
        inverse[count] = scale;
        inverseBelow[count] = front.inverseBelow[k];
        start[++count] = end;
    }

    void solve(double[] x) {
        Work.charge(20L * count + 3L * start[count]);
        for (int k = 0; k < count; k++) {
            double value = x[pivots[k]];
            for (int p = start[k]; p < start[k + 1]; p++) {
                x[rows[p]] -= lower[p] * value;
            }
        }
        double carried = 0;
        for (int k = 0; k < count; k++) {
            double value = x[pivots[k]];
            double coupling = inverseBelow[k];
            x[pivots[k]] = value * inverse[k] + (coupling == 0 ? carried : coupling * x[pivots[k + 1]]);
            carried = coupling * value;
        }
        for (int k = count - 1; k >= 0; k--) {
            double value = x[pivots[k]];
            for (int p = start[k]; p < start[k + 1]; p++) {
                value -= lower[p] * x[rows[p]];
            }
            x[pivots[k]] = value;
        }
    }
}
