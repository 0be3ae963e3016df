package dev.portfolio.internal.solvers.nlp.sparse;

import java.util.Arrays;
import java.util.Optional;

/**
 * The symbolic factorisation of a pattern: an order, and where the factor L has entries below its diagonal. Indices
 * are positions in that order, in which each subtree of the elimination tree is contiguous.
 */
public final class Analysis {
    /** About 200 MB of factor. */
    private static final int MOST_ENTRIES = 12_000_000;

    final Pattern pattern;

    /** The index in the pattern of each position, and the reverse. */
    final int[] order;

    final int[] position;
    final Lines matrixRows;

    /** The parent of each position in the elimination tree, or -1. */
    final int[] parent;

    /** Column {@code j} of L has its rows, ascending, in {@link #rows} from {@code columnStart[j]}. */
    final int[] columnStart;

    final int[] rows;

    private Analysis(Pattern pattern, int[] order, Lines matrixRows, int[] parent, int[] columnStart) {
        this.pattern = pattern;
        this.order = order;
        this.matrixRows = matrixRows;
        this.parent = parent;
        this.columnStart = columnStart;
        position = inverse(order);
        rows = new int[columnStart[order.length]];
        int[] next = columnStart.clone();
        int[] seen = new int[order.length];
        int[] columns = new int[order.length];
        for (int k = 0; k < order.length; k++) {
            int count = reach(k, matrixRows, parent, seen, columns);
            for (int c = 0; c < count; c++) {
                rows[next[columns[c]]++] = k;
            }
        }
    }

    /** Returns empty if the factor would be too large to hold. */
    static Optional<Analysis> of(Pattern pattern, int[] fillReducing) {
        int size = pattern.size();
        int[] tree = eliminationTree(Lines.byRow(pattern, inverse(fillReducing)), size);
        int[] renamed = postorder(tree);
        int[] order = new int[size];
        int[] parent = new int[size];
        for (int k = 0; k < size; k++) {
            order[renamed[k]] = fillReducing[k];
            parent[renamed[k]] = tree[k] < 0 ? -1 : renamed[tree[k]];
        }
        Lines matrixRows = Lines.byRow(pattern, inverse(order));
        int[] columnStart = new int[size + 1];
        int[] seen = new int[size];
        int[] columns = new int[size];
        int entries = 0;
        for (int k = 0; k < size; k++) {
            int count = reach(k, matrixRows, parent, seen, columns);
            for (int c = 0; c < count; c++) {
                columnStart[columns[c] + 1]++;
            }
            entries += count;
            if (entries > MOST_ENTRIES) {
                return Optional.empty();
            }
        }
        for (int k = 0; k < size; k++) {
            columnStart[k + 1] += columnStart[k];
        }
        return Optional.of(new Analysis(pattern, order, matrixRows, parent, columnStart));
    }

    public Pattern pattern() {
        return pattern;
    }

    public int factorSize() {
        return rows.length;
    }

    /** Returns the multiplications of one factorisation. */
    public double work() {
        double total = 0;
        for (int j = 0; j < order.length; j++) {
            total += 0.5 * columnLength(j) * (columnLength(j) + 1.0);
        }
        return total;
    }

    int columnLength(int j) {
        return columnStart[j + 1] - columnStart[j];
    }

    /** Lists the columns in which row {@code k} of L has entries, and returns their number. Rows are taken in turn. */
    private static int reach(int k, Lines matrixRows, int[] parent, int[] seen, int[] columns) {
        int count = 0;
        seen[k] = k;
        for (int p = matrixRows.start()[k]; p < matrixRows.start()[k + 1]; p++) {
            for (int j = matrixRows.other()[p]; seen[j] != k; j = parent[j]) {
                seen[j] = k;
                columns[count++] = j;
            }
        }
        return count;
    }

    private static int[] eliminationTree(Lines matrixRows, int size) {
        int[] parent = new int[size];
        int[] ancestor = new int[size];
        Arrays.fill(parent, -1);
        for (int k = 0; k < size; k++) {
            ancestor[k] = k;
            for (int p = matrixRows.start()[k]; p < matrixRows.start()[k + 1]; p++) {
                int j = matrixRows.other()[p];
                while (ancestor[j] != k) {
                    int above = ancestor[j];
                    ancestor[j] = k;
                    if (above == j) {
                        parent[j] = k;
                    }
                    j = above;
                }
            }
        }
        return parent;
    }

    /** Numbers a tree, whose parents come after their children, so that each subtree is a range that ends in its root. */
    private static int[] postorder(int[] parent) {
        int[] subtree = new int[parent.length];
        for (int k = 0; k < parent.length; k++) {
            subtree[k]++;
            if (parent[k] >= 0) {
                subtree[parent[k]] += subtree[k];
            }
        }
        int[] number = new int[parent.length];
        int[] free = new int[parent.length];
        int freeForRoots = parent.length - 1;
        for (int k = parent.length - 1; k >= 0; k--) {
            if (parent[k] < 0) {
                number[k] = freeForRoots;
                freeForRoots -= subtree[k];
            } else {
                number[k] = free[parent[k]];
                free[parent[k]] -= subtree[k];
            }
            free[k] = number[k] - 1;
        }
        return number;
    }

    private static int[] inverse(int[] permutation) {
        int[] inverse = new int[permutation.length];
        for (int k = 0; k < permutation.length; k++) {
            inverse[permutation[k]] = k;
        }
        return inverse;
    }
}
