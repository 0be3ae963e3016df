package dev.portfolio.internal.solvers.nlp.sparse;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * The steps of a factorisation, in batches of tasks that may run at once. First come the subtrees, then what they add to the panels of the
 * top, and last the top itself, whose large panels are updated in strips of columns. The schedule depends on the pattern alone, and every
 * number is summed in the same order whichever thread takes a task.
 */
final class Schedule {
    /** A factorisation of fewer ticks is one task. */
    private static final long SMALLEST_SHARED = 1 << 21;

    /** Waking another thread takes a good part of this many ticks. */
    private static final long SMALLEST_TASK = 1 << 17;

    private static final long LARGEST_TASK = 1 << 22;
    private static final int TASKS = 48;

    /** The deadline is looked at between batches. */
    private static final long LARGEST_BATCH = 1 << 25;

    private static final int STRIP = 12;

    record Batch(List<Consumer<Eliminator>> tasks, long ticks) {}

    final List<Batch> batches = new ArrayList<>();

    private final StaticFactor factor;
    private List<Consumer<Eliminator>> open = new ArrayList<>();
    private long openTicks;

    Schedule(StaticFactor factor) {
        this.factor = factor;
        addSubtrees();
        boolean allPanels = true;
        for (int j = 0; j < factor.size; j++) {
            allPanels &= !factor.top[j] || factor.panelOf[j] >= 0;
        }
        for (Panel panel : factor.panels) {
            if (allPanels && factor.top[panel.first]) {
                addUpdates(panel, true, 0, fromBelow(panel));
                closeIfFull();
            }
        }
        close();
        addTop(allPanels);
    }

    static long roughTicks(int columnLength) {
        return 50 + (16L + columnLength) * columnLength;
    }

    static long grainFor(Analysis analysis) {
        long ticks = (long) (2 * analysis.work()) + 16 * analysis.factorSize() + 50L * analysis.order.length;
        return ticks < SMALLEST_SHARED
                ? Long.MAX_VALUE
                : Math.max(SMALLEST_TASK, Math.min(LARGEST_TASK, ticks / TASKS));
    }

    private void addSubtrees() {
        long ticks = 0;
        for (int first = 0, j = 0; j < factor.size; j++) {
            if (factor.top[j]) {
                first = j + 1;
                continue;
            }
            ticks += ticksOf(j);
            int parent = factor.analysis.parent[j];
            boolean isRoot = parent < 0 || factor.top[parent];
            if (j + 1 == factor.size || factor.top[j + 1] || (isRoot && ticks > factor.grain / 2)) {
                addRun(first, j + 1, ticks);
                closeIfFull();
                first = j + 1;
                ticks = 0;
            }
        }
        close();
    }

    private void addTop(boolean gathered) {
        for (int j = 0; j < factor.size; ) {
            int first = j;
            if (!factor.top[j]) {
                j++;
            } else if (factor.panelOf[j] >= 0) {
                Panel panel = factor.panels[factor.panelOf[j]];
                addTopPanel(panel, gathered);
                j += panel.columns.length;
            } else {
                long ticks = 0;
                while (j < factor.size && factor.top[j] && factor.panelOf[j] < 0 && ticks < LARGEST_TASK) {
                    ticks += ticksOf(j++);
                }
                addRun(first, j, ticks);
                close();
            }
        }
    }

    private void addTopPanel(Panel panel, boolean gathered) {
        int to = gathered ? fromBelow(panel) : 0;
        for (boolean gathers = !gathered; gathers || to < panel.updates.size(); gathers = false) {
            int from = to;
            for (long ticks = 0; to < panel.updates.size() && ticks < LARGEST_BATCH; to++) {
                ticks += panel.updates.get(to).ticks();
            }
            addUpdates(panel, gathers, from, to);
            close();
        }
        open.add(eliminator -> eliminator.eliminate(panel));
        openTicks += panel.eliminationTicks();
        close();
    }

    private int fromBelow(Panel panel) {
        return (int) panel.updates.stream()
                .filter(update -> !factor.top[update.source().first])
                .count();
    }

    private void addRun(int from, int to, long ticks) {
        open.add(eliminator -> eliminator.eliminateColumns(from, to));
        openTicks += ticks;
    }

    private void addUpdates(Panel panel, boolean gathers, int from, int to) {
        int width = panel.columns.length;
        List<Panel.Update> updates = panel.updates.subList(from, to);
        long updating = updates.stream().mapToLong(Panel.Update::ticks).sum();
        long gathering = 0;
        for (int k = 0; gathers && k < width; k++) {
            gathering += factor.gatherTicks[panel.first + k];
        }
        // A strip reads each panel that updates it anew, but gathers no more than its own.
        long affordable = (long) width * SMALLEST_TASK / Math.max(1, updating + gathering) + 1;
        int strip = (int) Math.min(width, Math.max(affordable, gathering > updating ? 1 : STRIP));
        for (int k = 0; k < width; k += strip) {
            int first = k;
            int end = Math.min(width, k + strip);
            open.add(eliminator -> eliminator.update(panel, first, end, gathers, updates));
        }
        openTicks += updating + gathering;
    }

    /** A panel's own ticks count with its first column. */
    private long ticksOf(int j) {
        Panel panel = factor.panelOf[j] < 0 ? null : factor.panels[factor.panelOf[j]];
        return factor.gatherTicks[j]
                + (panel == null || panel.first != j
                        ? 0
                        : panel.eliminationTicks()
                                + panel.updates.stream()
                                        .mapToLong(Panel.Update::ticks)
                                        .sum());
    }

    private void closeIfFull() {
        if (openTicks > LARGEST_BATCH) {
            close();
        }
    }

    private void close() {
        if (!open.isEmpty()) {
            batches.add(new Batch(open, openTicks));
            open = new ArrayList<>();
            openTicks = 0;
        }
    }
}
