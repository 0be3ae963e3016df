package dev.portfolio.internal.solvers.nlp.sparse;

import java.util.List;

/** One thread's scratch and counts in a factorisation. Each column gathers its updates from the left, and writes only to itself. */
final class Eliminator {
    /** A pivot this small beside the terms that it is the sum of is rounding noise. */
    private static final double NOISE = 1e-15;

    /** The size of the pivot that replaces noise, on the same scale. */
    private static final double REPLACEMENT = 1e-13;

    /** So many rows of a panel stay in the cache while they update another. */
    private static final int ROWS_AT_ONCE = 768;

    boolean guessed;
    boolean singular;
    int negatives;

    private final StaticFactor factor;
    private final int positives;
    private final int[] start;
    private final int[] rows;
    private final double[] lower;
    private final double[] pivots;
    private final double[] magnitudes;

    // All 0 between two tasks.
    private final double[] work;
    private final double[] zeros;

    private final int[] local;
    private final int[] places;
    private final double[] factors = new double[Analysis.WIDEST_CHAIN];
    private double[] values = {};

    Eliminator(StaticFactor factor, int positives) {
        this.factor = factor;
        this.positives = positives;
        start = factor.start;
        rows = factor.rows;
        lower = factor.lower;
        pivots = factor.pivots;
        magnitudes = factor.magnitudes;
        work = new double[factor.size];
        zeros = new double[factor.tallest];
        local = new int[factor.tallest == 0 ? 0 : factor.size];
        places = new int[factor.tallest];
    }

    Eliminator on(double[] matrixValues) {
        values = matrixValues;
        return this;
    }

    /** Eliminates a range of columns, whose updates from outside it are ready. */
    void eliminateColumns(int from, int to) {
        int j = from;
        while (j < to) {
            if (factor.panelOf[j] < 0) {
                eliminateSingle(j++);
            } else {
                Panel panel = factor.panels[factor.panelOf[j]];
                update(panel, 0, panel.columns.length, true, panel.updates);
                eliminate(panel);
                j += panel.columns.length;
            }
        }
    }

    /** Applies updates to a range of a panel's columns, after gathering those if that is yet to be done. */
    void update(Panel panel, int from, int to, boolean gathers, List<Panel.Update> updates) {
        int[] indices = panel.rows;
        for (int k = from; gathers && k < to; k++) {
            gather(panel.first + k);
            double[] target = panel.columns[k];
            for (int i = k; i < indices.length; i++) {
                target[i] = work[indices[i]];
                work[indices[i]] = 0;
            }
        }
        for (int i = 0; i < indices.length; i++) {
            local[indices[i]] = i;
        }
        for (Panel.Update update : updates) {
            int first = update.from();
            int end = update.to();
            while (first < end && update.source().rows[first] < panel.first + from) {
                first++;
            }
            while (first < end && update.source().rows[end - 1] >= panel.first + to) {
                end--;
            }
            if (first < end) {
                subtract(update.source(), first, end, panel);
            }
        }
    }

    void eliminate(Panel panel) {
        for (int k = 0; k < panel.columns.length; k++) {
            double[] target = panel.columns[k];
            magnitudes[panel.first + k] += panel.weigh(k, k, pivots, factors);
            panel.subtract(target, factors, k, k, target.length);
            double inverse = 1 / acceptPivot(panel.first + k, target[k]);
            for (int i = k + 1; i < target.length; i++) {
                target[i] *= inverse;
            }
        }
    }

    /** Scatters into {@link #work} a column of the matrix, less the updates of the single columns. */
    private void gather(int j) {
        Lines matrix = factor.analysis.matrixColumns;
        int[] other = matrix.other();
        int[] entries = matrix.source();
        for (int p = matrix.start()[j], end = matrix.start()[j + 1]; p < end; p++) {
            work[other[p]] += values[entries[p]];
        }
        magnitudes[j] = Math.abs(work[j]);
        int[] sources = factor.sources;
        int[] kind = factor.kind;
        int end = factor.sourceStart[j + 1];
        int q = factor.sourceStart[j];
        while (q < end) {
            int source = sources[q];
            if (kind[source] != 0 && q + 3 < end && kind[sources[q + 3]] == kind[source]) {
                subtractFour(j, q);
                q += 4;
            } else {
                double times = takeFactor(j, q);
                for (int p = factor.places[q] + 1, last = start[source + 1]; p < last; p++) {
                    work[rows[p]] -= times * lower[p];
                }
                q++;
            }
        }
    }

    /** Updates pivot {@code j} by a single column, and returns the factor of that column's update of the rows below. */
    private double takeFactor(int j, int q) {
        double entry = lower[factor.places[q]];
        double times = entry * pivots[factor.sources[q]];
        work[j] -= times * entry;
        magnitudes[j] += Math.abs(times * entry);
        return times;
    }

    private void subtractFour(int j, int q) {
        double timesA = takeFactor(j, q);
        double timesB = takeFactor(j, q + 1);
        double timesC = takeFactor(j, q + 2);
        double timesD = takeFactor(j, q + 3);
        int a = factor.places[q] + 1;
        int b = factor.places[q + 1] + 1;
        int c = factor.places[q + 2] + 1;
        int d = factor.places[q + 3] + 1;
        int count = start[factor.sources[q] + 1] - a;
        for (int i = 0; i < count; i++) {
            work[rows[a + i]] -=
                    (timesA * lower[a + i] + timesB * lower[b + i]) + (timesC * lower[c + i] + timesD * lower[d + i]);
        }
    }

    private void eliminateSingle(int j) {
        gather(j);
        double inverse = 1 / acceptPivot(j, work[j]);
        work[j] = 0;
        for (int p = start[j]; p < start[j + 1]; p++) {
            lower[p] = work[rows[p]] * inverse;
            work[rows[p]] = 0;
        }
    }

    private double acceptPivot(int j, double computed) {
        double pivot = computed;
        if (Math.abs(pivot) <= NOISE * magnitudes[j]) {
            guessed = true;
            pivot = (factor.analysis.order[j] < positives ? REPLACEMENT : -REPLACEMENT) * magnitudes[j];
        }
        singular |= pivot == 0 || !Double.isFinite(pivot);
        negatives += pivot < 0 ? 1 : 0;
        pivots[j] = pivot;
        return pivot;
    }

    /** Updates the target's columns that are a range of the source's rows. */
    private void subtract(Panel source, int from, int to, Panel target) {
        int height = source.rows.length;
        int width = source.columns.length;
        for (int i = from; i < height; i++) {
            places[i] = local[source.rows[i]];
        }
        for (int top = from; top < height; top += ROWS_AT_ONCE) {
            int bottom = Math.min(height, top + ROWS_AT_ONCE);
            for (int j = from; j < to; j++) {
                double magnitude = source.weigh(j, width, pivots, factors);
                magnitudes[source.rows[j]] += top == from ? magnitude : 0;
                source.subtract(zeros, factors, width, Math.max(top, j), bottom);
                scatter(target.columns[places[j]], Math.max(top, j), bottom);
            }
        }
    }

    private void scatter(double[] target, int from, int to) {
        for (int i = from; i < to; i++) {
            target[places[i]] += zeros[i];
            zeros[i] = 0;
        }
    }
}
