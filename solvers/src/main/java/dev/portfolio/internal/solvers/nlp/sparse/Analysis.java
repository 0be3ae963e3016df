package dev.portfolio.internal.solvers.nlp.sparse;

import dev.portfolio.internal.model.util.IntList;
import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;

/**
 * The symbolic factorisation of a pattern: an order, and where the factor L has entries below its diagonal. Indices
 * are positions in that order, in which each subtree of the elimination tree is contiguous.
 */
public final class Analysis {
    /** Bounds the work between two looks at the deadline, and keeps the pivot columns in the cache. */
    static final int WIDEST_CHAIN = 48;

    final Pattern pattern;

    /** The index in the pattern of each position. */
    final int[] order;

    final Lines matrixColumns;

    /** The parent of each position in the elimination tree, or -1. */
    final int[] parent;

    /**
     * Column {@code j} of L has its rows, ascending, in {@link #rows} from {@code rowStart[j]}. A column that has just the
     * later rows of the one before shares them.
     */
    final int[] rowStart;

    final int[] rows;

    /** The first position of each run of columns that have nearly the same rows, and lastly the size of the matrix. */
    final int[] chainStart;

    private final int[] lengths;
    private final long entries;
    private final double work;

    Analysis(Pattern pattern, EliminationTree tree) {
        this.pattern = pattern;
        order = tree.order;
        matrixColumns = tree.matrixColumns;
        parent = tree.parent;
        lengths = tree.lengths;
        entries = tree.entries;
        work = tree.work;
        rowStart = new int[order.length];
        int count = 0;
        for (int j = 0; j < order.length; j++) {
            rowStart[j] = shares(j) ? rowStart[j - 1] + 1 : count;
            count = rowStart[j] + lengths[j];
        }
        Work.charge(40L * order.length + 20L * pattern.entryCount() + 6L * count);
        rows = new int[count];
        listRows(Lines.byRow(pattern, tree.position));
        chainStart = chains();
    }

    public Pattern pattern() {
        return pattern;
    }

    public long factorSize() {
        return entries;
    }

    /** Returns the multiplications of one factorisation. */
    public double work() {
        return work;
    }

    int columnLength(int j) {
        return lengths[j];
    }

    private boolean shares(int j) {
        return j > 0 && parent[j - 1] == j && lengths[j - 1] == lengths[j] + 1;
    }

    /** Row {@code k} is in the columns on the paths from its entries up to {@code k}. Those that share count as one. */
    private void listRows(Lines matrixRows) {
        int size = order.length;
        int[] last = new int[size];
        for (int j = size - 1; j >= 0; j--) {
            last[j] = j + 1 < size && shares(j + 1) ? last[j + 1] : j;
        }
        int[] next = rowStart.clone();
        int[] seen = new int[size];
        Arrays.fill(seen, -1);
        for (int k = 0; k < size; k++) {
            if (shares(k)) {
                rows[rowStart[k - 1]] = k;
            }
            for (int p = matrixRows.start()[k]; p < matrixRows.start()[k + 1]; p++) {
                for (int j = last[matrixRows.other()[p]]; j < k && seen[j] != k; j = last[parent[j]]) {
                    seen[j] = k;
                    rows[next[j]++] = k;
                }
            }
        }
    }

    /** A column joins the chain of its last child if that adds few zeros. */
    private int[] chains() {
        IntList starts = new IntList();
        int width = 0;
        for (int j = 0; j < order.length; j++) {
            boolean joins = j > 0
                    && parent[j - 1] == j
                    && width < WIDEST_CHAIN
                    && width * (lengths[j] + 1 - lengths[j - 1]) <= 8 + lengths[j];
            if (!joins) {
                starts.add(j);
                width = 0;
            }
            width++;
        }
        starts.add(order.length);
        return starts.toArray();
    }
}
