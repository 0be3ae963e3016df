package dev.portfolio.internal.solvers.nlp.sparse;

import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Factorises in the order of the analysis, without pivoting. That is the fastest way, and exists for every
 * quasi-definite matrix, but may be inaccurate: the caller checks residuals. Each column gathers its updates from the
 * left. Low in the elimination tree the columns are held one by one, and higher up in dense {@link Panel}s.
 */
public final class StaticLdl implements Ldl {
    /** A value, and a share of the indices. */
    static final int BYTES_PER_ENTRY = 12;

    /** A pivot this small beside the terms that it is the sum of is rounding noise. */
    private static final double NOISE = 1e-15;

    /** The size of the pivot that replaces noise, on the same scale. */
    private static final double REPLACEMENT = 1e-13;

    // A chain that is narrower or shorter than this is faster column by column.
    private static final int NARROWEST_PANEL = 4;
    private static final int SHORTEST_PANEL = 24;

    /** So many rows of a panel stay in the cache while they update another. */
    private static final int STRIP = 768;

    private static final int WORK_BETWEEN_CHECKS = 1 << 22;

    private final Analysis analysis;
    private final int positives;

    /** Single column {@code j} is in {@link #rows} and {@link #lower} from {@code start[j]}. Others are empty there. */
    private final int[] start;

    private final int[] rows;
    private final double[] lower;

    /** Row {@code k} of L has its single columns in {@link #sources} from {@code sourceStart[k]}. */
    private final int[] sourceStart;

    private final int[] sources;

    /** Long single columns with the same rows have the same number here, and update four at a time. Others have 0. */
    private final int[] kind;

    /** For a single column, the place of the next row whose column it updates. */
    private final int[] pending;

    private final Panel[] panels;

    /** The panel of each column, or -1. */
    private final int[] panelOf;

    /** For each panel, a linked list of the panels whose next update goes to it. */
    private final int[] firstWaiting;

    private final int[] nextWaiting;
    private final double[] pivots;

    /** For each pivot, the sum of the sizes of its terms. */
    private final double[] magnitudes;

    private final double[] work;
    private final int[] local;
    private final int[] places;
    private final double[] zeros;
    private final double[] scratch;
    private final double[] factors = new double[Analysis.WIDEST_CHAIN];
    private boolean guessed;
    private boolean singular;
    private int negatives;
    private int column;
    private boolean gathered;
    private boolean paused;
    private long effort;

    /** The first {@code positives} indices of the pattern are expected to have positive pivots, the rest negative. */
    public StaticLdl(Analysis analysis, int positives) {
        this.analysis = analysis;
        this.positives = positives;
        int size = analysis.order.length;
        panelOf = new int[size];
        panels = choosePanels(analysis, panelOf);
        start = new int[size + 1];
        for (int j = 0; j < size; j++) {
            start[j + 1] = start[j] + (panelOf[j] < 0 ? analysis.columnLength(j) : 0);
        }
        rows = new int[start[size]];
        sourceStart = new int[size + 1];
        for (int j = 0; j < size; j++) {
            for (int p = start[j]; p < start[j + 1]; p++) {
                rows[p] = analysis.rows[analysis.rowStart[j] + p - start[j]];
                sourceStart[rows[p] + 1]++;
            }
        }
        for (int k = 0; k < size; k++) {
            sourceStart[k + 1] += sourceStart[k];
        }
        pending = Arrays.copyOf(sourceStart, size);
        sources = new int[rows.length];
        kind = new int[size];
        listSources();
        Work.charge(50L * size + 12L * rows.length + 2 * analysis.factorSize());
        lower = new double[rows.length];
        firstWaiting = new int[panels.length];
        nextWaiting = new int[panels.length];
        pivots = new double[size];
        magnitudes = new double[size];
        work = new double[size];
        int tallest = 0;
        for (Panel panel : panels) {
            tallest = Math.max(tallest, panel.rows.length);
        }
        local = new int[tallest == 0 ? 0 : size];
        places = new int[tallest];
        zeros = new double[tallest];
        scratch = new double[tallest];
    }

    /** Lists the long columns of each row after the short ones, so that those of a kind are together. */
    private void listSources() {
        for (int j = 0, before = -1; j < kind.length; j++) {
            if (start[j + 1] - start[j] >= SHORTEST_PANEL) {
                boolean same = before >= 0
                        && Arrays.equals(rows, start[j], start[j + 1], rows, start[before], start[before + 1]);
                kind[j] = same ? kind[before] : j + 1;
                before = j;
            } else {
                listSource(j);
            }
        }
        for (int j = 0; j < kind.length; j++) {
            if (kind[j] != 0) {
                listSource(j);
            }
        }
    }

    private void listSource(int j) {
        for (int p = start[j]; p < start[j + 1]; p++) {
            sources[pending[rows[p]]++] = j;
        }
    }

    /** All that is above a panel in the tree is a panel too, so no single column needs an update from one. */
    private static Panel[] choosePanels(Analysis analysis, int[] panelOf) {
        List<Panel> chosen = new ArrayList<>();
        Arrays.fill(panelOf, -1);
        boolean[] above = new boolean[panelOf.length];
        for (int chain = 0; chain + 1 < analysis.chainStart.length; chain++) {
            int first = analysis.chainStart[chain];
            int last = analysis.chainStart[chain + 1] - 1;
            boolean dense = last - first + 1 >= NARROWEST_PANEL && analysis.columnLength(first) >= SHORTEST_PANEL;
            for (int j = first; j <= last; j++) {
                dense |= above[j];
            }
            if (dense) {
                Arrays.fill(panelOf, first, last + 1, chosen.size());
                chosen.add(new Panel(analysis, first, last));
                if (analysis.parent[last] >= 0) {
                    above[analysis.parent[last]] = true;
                }
            }
        }
        return chosen.toArray(new Panel[0]);
    }

    /** Whether the last factorisation lost a pivot to rounding, which puts its count of eigenvalues in doubt. */
    public boolean hasGuessed() {
        return guessed;
    }

    @Override
    public int factor(double[] values, Deadline deadline) {
        if (!paused) {
            Arrays.fill(work, 0);
            Arrays.fill(firstWaiting, -1);
            System.arraycopy(start, 0, pending, 0, pending.length);
            guessed = false;
            singular = false;
            negatives = 0;
            column = 0;
        }
        paused = false;
        while (column < work.length && !singular) {
            if (panelOf[column] < 0) {
                eliminateSingle(column++, values);
            } else {
                advancePanel(panelOf[column], values);
            }
            if (effort > WORK_BETWEEN_CHECKS) {
                settle();
                if (deadline.expired()) {
                    paused = true;
                    return PAUSED;
                }
            }
        }
        settle();
        return singular ? FAILED : negatives;
    }

    private void settle() {
        Work.charge(effort);
        effort = 0;
    }

    /** Scatters into {@link #work} a column of the matrix, less the updates of the single columns. */
    private void gather(int j, double[] values) {
        Lines matrix = analysis.matrixColumns;
        for (int p = matrix.start()[j]; p < matrix.start()[j + 1]; p++) {
            work[matrix.other()[p]] += values[matrix.source()[p]];
        }
        magnitudes[j] = Math.abs(work[j]);
        effort += 40 + 4L * (matrix.start()[j + 1] - matrix.start()[j] + analysis.columnLength(j));
        int end = sourceStart[j + 1];
        int q = sourceStart[j];
        while (q < end) {
            int source = sources[q];
            effort += 12 + 2L * (start[source + 1] - pending[source]);
            if (kind[source] != 0 && q + 3 < end && kind[sources[q + 3]] == kind[source]) {
                subtractFour(j, q);
                q += 4;
            } else {
                double factor = takeFactor(j, source);
                for (int p = pending[source], last = start[source + 1]; p < last; p++) {
                    work[rows[p]] -= factor * lower[p];
                }
                q++;
            }
        }
    }

    /** Updates pivot {@code j} by a single column, and returns the factor of that column's update of the rows below. */
    private double takeFactor(int j, int source) {
        double entry = lower[pending[source]++];
        double factor = entry * pivots[source];
        work[j] -= factor * entry;
        magnitudes[j] += Math.abs(factor * entry);
        return factor;
    }

    private void subtractFour(int j, int q) {
        double timesA = takeFactor(j, sources[q]);
        double timesB = takeFactor(j, sources[q + 1]);
        double timesC = takeFactor(j, sources[q + 2]);
        double timesD = takeFactor(j, sources[q + 3]);
        int a = pending[sources[q]];
        int b = pending[sources[q + 1]];
        int c = pending[sources[q + 2]];
        int d = pending[sources[q + 3]];
        int count = start[sources[q] + 1] - a;
        for (int i = 0; i < count; i++) {
            work[rows[a + i]] -=
                    (timesA * lower[a + i] + timesB * lower[b + i]) + (timesC * lower[c + i] + timesD * lower[d + i]);
        }
    }

    private void eliminateSingle(int j, double[] values) {
        gather(j, values);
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
            pivot = (analysis.order[j] < positives ? REPLACEMENT : -REPLACEMENT) * magnitudes[j];
        }
        singular |= pivot == 0 || !Double.isFinite(pivot);
        negatives += pivot < 0 ? 1 : 0;
        pivots[j] = pivot;
        return pivot;
    }

    /** Gathers a panel, or applies one other panel to it, or eliminates it. */
    private void advancePanel(int number, double[] values) {
        Panel panel = panels[number];
        int waiting = firstWaiting[number];
        if (!gathered) {
            gatherPanel(panel, values);
            gathered = true;
        } else if (waiting >= 0) {
            firstWaiting[number] = nextWaiting[waiting];
            update(panels[waiting], panel);
            enlist(waiting);
        } else {
            eliminatePanel(panel);
            enlist(number);
            column += panel.columns.length;
            gathered = false;
        }
    }

    private void gatherPanel(Panel panel, double[] values) {
        int[] indices = panel.rows;
        for (int k = 0; k < panel.columns.length; k++) {
            gather(panel.first + k, values);
            double[] target = panel.columns[k];
            for (int i = k; i < indices.length; i++) {
                target[i] = work[indices[i]];
                work[indices[i]] = 0;
            }
        }
        for (int i = 0; i < indices.length; i++) {
            local[indices[i]] = i;
        }
    }

    private void enlist(int number) {
        Panel panel = panels[number];
        if (panel.pending < panel.rows.length) {
            int target = panelOf[panel.rows[panel.pending]];
            nextWaiting[number] = firstWaiting[target];
            firstWaiting[target] = number;
        }
    }

    private void update(Panel source, Panel target) {
        int height = source.rows.length;
        int width = source.columns.length;
        int from = source.pending;
        int to = from;
        for (int i = from; i < height; i++) {
            places[i] = local[source.rows[i]];
            to += places[i] < target.columns.length ? 1 : 0;
        }
        for (int top = from; top < height; top += STRIP) {
            int bottom = Math.min(height, top + STRIP);
            for (int j = from; j < to; j++) {
                double magnitude = source.weigh(j, width, pivots, factors);
                magnitudes[source.rows[j]] += top == from ? magnitude : 0;
                source.subtract(zeros, factors, width, Math.max(top, j), bottom);
                scatter(target.columns[places[j]], Math.max(top, j), bottom);
            }
        }
        source.pending = to;
        effort += (6L + width) * (to - from) * (height - from + 20);
    }

    private void scatter(double[] target, int from, int to) {
        for (int i = from; i < to; i++) {
            target[places[i]] += zeros[i];
            zeros[i] = 0;
        }
    }

    private void eliminatePanel(Panel panel) {
        int width = panel.columns.length;
        for (int k = 0; k < width; k++) {
            double[] target = panel.columns[k];
            magnitudes[panel.first + k] += panel.weigh(k, k, pivots, factors);
            panel.subtract(target, factors, k, k, target.length);
            double inverse = 1 / acceptPivot(panel.first + k, target[k]);
            for (int i = k + 1; i < target.length; i++) {
                target[i] *= inverse;
            }
        }
        panel.pending = width;
        effort += (long) width * width * (panel.rows.length + 20) / 2;
    }

    @Override
    public void solve(double[] vector) {
        Work.charge(22L * work.length + 3L * rows.length + 2 * analysis.factorSize());
        int[] order = analysis.order;
        for (int k = 0; k < order.length; k++) {
            work[k] = vector[order[k]];
        }
        for (int j = 0; j < order.length; j++) {
            double value = work[j];
            for (int p = start[j]; p < start[j + 1]; p++) {
                work[rows[p]] -= lower[p] * value;
            }
        }
        for (Panel panel : panels) {
            panel.forward(work, factors, zeros);
        }
        for (int k = panels.length - 1; k >= 0; k--) {
            panels[k].backward(work, pivots, scratch);
        }
        for (int j = order.length - 1; j >= 0; j--) {
            double value = panelOf[j] < 0 ? work[j] / pivots[j] : work[j];
            for (int p = start[j]; p < start[j + 1]; p++) {
                value -= lower[p] * work[rows[p]];
            }
            work[j] = value;
            vector[order[j]] = value;
        }
    }
}
