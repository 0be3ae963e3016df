package dev.portfolio.internal.solvers.nlp.sparse;

import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;

/**
 * What an order costs, found in time about linear in the matrix, whatever the size of its factor. The order is changed
 * to an equivalent one in which each subtree is contiguous, and indices are positions in that.
 */
final class EliminationTree {
    /** The index in the pattern of each position, and the reverse. */
    final int[] order;

    final int[] position;

    /** The parent of each position, or -1. */
    final int[] parent;

    final Lines matrixColumns;

    /** The entries of each column of L below its diagonal, and of all. */
    final int[] lengths;

    final long entries;

    /** The multiplications of one factorisation. */
    final double work;

    EliminationTree(Pattern pattern, int[] fillReducing) {
        int size = pattern.size();
        Work.charge(60L * size + 40L * pattern.entryCount());
        int[] tree = parents(Lines.byRow(pattern, inverse(fillReducing)), size);
        int[] renamed = postorder(tree);
        order = new int[size];
        parent = new int[size];
        for (int k = 0; k < size; k++) {
            order[renamed[k]] = fillReducing[k];
            parent[renamed[k]] = tree[k] < 0 ? -1 : renamed[tree[k]];
        }
        position = inverse(order);
        matrixColumns = Lines.byColumn(pattern, position);
        lengths = columnLengths(matrixColumns, parent);
        long count = 0;
        double multiplications = 0;
        for (int length : lengths) {
            count += length;
            multiplications += 0.5 * length * (length + 1.0);
        }
        entries = count;
        work = multiplications;
    }

    /**
     * After Gilbert, Ng and Peyton, "An efficient algorithm to compute row and column counts for sparse Cholesky
     * factorization" (1994). A row of L is a subtree. It adds 1 at each of its entries in the matrix, and takes 1 away where
     * the path up from one meets that from the one before, and at its root. A column's length is the sum below it.
     */
    private static int[] columnLengths(Lines matrixColumns, int[] parent) {
        int size = parent.length;
        int[] lengths = new int[size];
        int[] previous = new int[size];
        int[] ancestor = new int[size];
        Arrays.fill(previous, -1);
        Arrays.setAll(ancestor, j -> j);
        for (int j = 0; j < size; j++) {
            for (int p = matrixColumns.start()[j]; p < matrixColumns.start()[j + 1]; p++) {
                int row = matrixColumns.other()[p];
                if (row != j) {
                    int meeting = previous[row] < 0 ? row : previous[row];
                    while (ancestor[meeting] != meeting) {
                        ancestor[meeting] = ancestor[ancestor[meeting]];
                        meeting = ancestor[meeting];
                    }
                    lengths[j]++;
                    lengths[meeting]--;
                    previous[row] = j;
                }
            }
            if (parent[j] >= 0) {
                ancestor[j] = parent[j];
                lengths[parent[j]] += lengths[j];
            }
        }
        return lengths;
    }

    private static int[] parents(Lines matrixRows, int size) {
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
