package dev.portfolio.internal.solvers.nlp.sparse;

import dev.portfolio.internal.model.util.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The arrays of a factor {@code L D} in the order of its analysis, and for each column the earlier ones that update it. Low in the
 * elimination tree the columns are held one by one, and higher up in dense {@link Panel}s. The <i>top</i> of the tree is what remains when
 * subtrees of little work are cut off, and those are independent of each other.
 */
final class StaticFactor {
    // A chain that is narrower or shorter than this is faster column by column.
    private static final int NARROWEST_PANEL = 4;
    private static final int SHORTEST_PANEL = 24;

    /** The top is held in panels, however narrow, if that adds no more than this share of all columns to them. */
    private static final double MOST_FORCED = 0.02;

    final Analysis analysis;
    final int size;
    final boolean[] top;

    /** The most work in a subtree that is cut off. */
    final long grain;

    /** Single column {@code j} is in {@link #rows} and {@link #lower} from {@code start[j]}. Others are empty there. */
    final int[] start;

    final int[] rows;
    final double[] lower;
    final double[] pivots;

    /** For each pivot, the sum of the sizes of its terms. */
    final double[] magnitudes;

    /** Row {@code k} of L has its single columns in {@link #sources} from {@code sourceStart[k]}, and their entries at {@link #places}. */
    final int[] sourceStart;

    final int[] sources;
    final int[] places;

    /** Long single columns with the same rows have the same number here, and update four at a time. Others have 0. */
    final int[] kind;

    final Panel[] panels;

    /** The panel of each column, or -1. */
    final int[] panelOf;

    /** For each column, the ticks that gathering it from the matrix and the single columns takes. */
    final long[] gatherTicks;

    final int tallest;

    StaticFactor(Analysis analysis) {
        this.analysis = analysis;
        size = analysis.order.length;
        grain = Schedule.grainFor(analysis);
        top = findTop();
        panelOf = new int[size];
        panels = choosePanels();
        start = new int[size + 1];
        gatherTicks = new long[size];
        int[] matrixStart = analysis.matrixColumns.start();
        for (int j = 0; j < size; j++) {
            start[j + 1] = start[j] + (panelOf[j] < 0 ? analysis.columnLength(j) : 0);
            gatherTicks[j] = 40 + 4L * (matrixStart[j + 1] - matrixStart[j] + analysis.columnLength(j));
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
        sources = new int[rows.length];
        places = new int[rows.length];
        kind = new int[size];
        listSources();
        listUpdates(false);
        listUpdates(true);
        lower = new double[rows.length];
        pivots = new double[size];
        magnitudes = new double[size];
        tallest =
                Arrays.stream(panels).mapToInt(panel -> panel.rows.length).max().orElse(0);
        Work.charge(70L * size + 15L * rows.length + 2 * analysis.factorSize());
    }

    /** A chain is in the top or out of it as a whole. */
    private boolean[] findTop() {
        boolean[] marks = new boolean[size];
        long[] below = new long[size];
        for (int chain = 0; chain + 1 < analysis.chainStart.length; chain++) {
            int end = analysis.chainStart[chain + 1];
            for (int j = analysis.chainStart[chain]; j < end; j++) {
                below[j] += Schedule.roughTicks(analysis.columnLength(j));
                if (analysis.parent[j] >= 0) {
                    below[analysis.parent[j]] += below[j];
                }
            }
            Arrays.fill(marks, analysis.chainStart[chain], end, below[end - 1] > grain);
        }
        return marks;
    }

    /** All that is above a panel in the tree is a panel too, so no single column needs an update from one. */
    private Panel[] choosePanels() {
        int thin = 0;
        for (int chain = 0; chain + 1 < analysis.chainStart.length; chain++) {
            int first = analysis.chainStart[chain];
            thin += top[first] && !isDense(chain) ? analysis.chainStart[chain + 1] - first : 0;
        }
        boolean[] forced = thin <= MOST_FORCED * size ? top.clone() : new boolean[size];
        List<Panel> chosen = new ArrayList<>();
        Arrays.fill(panelOf, -1);
        for (int chain = 0; chain + 1 < analysis.chainStart.length; chain++) {
            int first = analysis.chainStart[chain];
            int last = analysis.chainStart[chain + 1] - 1;
            boolean dense = isDense(chain);
            for (int j = first; j <= last; j++) {
                dense |= forced[j];
            }
            if (dense) {
                Arrays.fill(panelOf, first, last + 1, chosen.size());
                chosen.add(new Panel(analysis, first, last));
                if (analysis.parent[last] >= 0) {
                    forced[analysis.parent[last]] = true;
                }
            }
        }
        return chosen.toArray(new Panel[0]);
    }

    private boolean isDense(int chain) {
        int first = analysis.chainStart[chain];
        return analysis.chainStart[chain + 1] - first >= NARROWEST_PANEL
                && analysis.columnLength(first) >= SHORTEST_PANEL;
    }

    /** Lists the long columns of each row after the short ones, so that those of a kind are together. */
    private void listSources() {
        int[] next = Arrays.copyOf(sourceStart, size);
        for (int j = 0, before = -1; j < size; j++) {
            if (start[j + 1] - start[j] >= SHORTEST_PANEL) {
                boolean same = before >= 0
                        && Arrays.equals(rows, start[j], start[j + 1], rows, start[before], start[before + 1]);
                kind[j] = same ? kind[before] : j + 1;
                before = j;
            } else {
                listSource(j, next);
            }
        }
        for (int j = 0; j < size; j++) {
            if (kind[j] != 0) {
                listSource(j, next);
            }
        }
    }

    private void listSource(int j, int[] next) {
        for (int p = start[j]; p < start[j + 1]; p++) {
            places[next[rows[p]]] = p;
            sources[next[rows[p]]++] = j;
            gatherTicks[rows[p]] += 12 + 2L * (start[j + 1] - p);
        }
    }

    /** Tells each panel of the updates that it gets from those of the top, or from the others. */
    private void listUpdates(boolean fromTop) {
        for (Panel source : panels) {
            int from = source.columns.length;
            while (top[source.first] == fromTop && from < source.rows.length) {
                int target = panelOf[source.rows[from]];
                int to = from + 1;
                while (to < source.rows.length && panelOf[source.rows[to]] == target) {
                    to++;
                }
                panels[target].updates.add(new Panel.Update(source, from, to));
                from = to;
            }
        }
    }
}
