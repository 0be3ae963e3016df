package dev.portfolio.internal.solvers.nlp.sparse;

import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;

/**
 * Where the entries of a symmetric matrix are. An entry stands for itself and its mirror image, and only entries on the
 * diagonal may repeat, in which case they add up. Values are kept in an array of their own, in the same order.
 */
public record Pattern(int size, int[] rows, int[] columns) {
    public int entryCount() {
        return rows.length;
    }

    /** Subtracts the product of the matrix and {@code x} from {@code result}. */
    public void subtractProduct(double[] values, double[] x, double[] result) {
        Work.charge(4L * rows.length);
        for (int e = 0; e < rows.length; e++) {
            int row = rows[e];
            int column = columns[e];
            result[row] -= values[e] * x[column];
            if (row != column) {
                result[column] -= values[e] * x[row];
            }
        }
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Pattern that
                && size == that.size
                && Arrays.equals(rows, that.rows)
                && Arrays.equals(columns, that.columns);
    }

    @Override
    public int hashCode() {
        return 31 * (31 * size + Arrays.hashCode(rows)) + Arrays.hashCode(columns);
    }
}
