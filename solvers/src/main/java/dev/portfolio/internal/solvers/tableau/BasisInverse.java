package dev.portfolio.internal.solvers.tableau;

import dev.portfolio.internal.model.util.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The inverse of a simplex basis in product form: one sparse elementary matrix for each exchange since the basis was the
 * identity.
 */
final class BasisInverse {
    private static final double NEGLIGIBLE = 1e-12;

    /** The column that entered at a row, as the basis before it expressed it. */
    private record Exchange(int row, double pivot, int[] otherRows, double[] otherValues) {}

    private final List<Exchange> exchanges = new ArrayList<>();
    private long entries;

    /** Turns {@code a} into the solution of {@code B α = a}. */
    void solve(double[] a) {
        Work.charge(entries + 5L * exchanges.size());
        for (Exchange exchange : exchanges) {
            if (a[exchange.row] != 0) {
                double factor = a[exchange.row] / exchange.pivot;
                a[exchange.row] = factor;
                for (int k = 0; k < exchange.otherRows.length; k++) {
                    a[exchange.otherRows[k]] -= factor * exchange.otherValues[k];
                }
            }
        }
    }

    /** Turns {@code c} into the solution of {@code v' B = c'}. */
    void solveTransposed(double[] c) {
        Work.charge(3 * entries + 10L * exchanges.size());
        for (int e = exchanges.size() - 1; e >= 0; e--) {
            Exchange exchange = exchanges.get(e);
            double total = c[exchange.row];
            for (int k = 0; k < exchange.otherRows.length; k++) {
                total -= c[exchange.otherRows[k]] * exchange.otherValues[k];
            }
            c[exchange.row] = total / exchange.pivot;
        }
    }

    /** Replaces the basis's column at a row by the one for which {@link #solve} gave {@code alpha}. */
    void exchange(int row, double[] alpha) {
        int[] rows = IntStream.range(0, alpha.length)
                .filter(i -> i != row && Math.abs(alpha[i]) > NEGLIGIBLE)
                .toArray();
        exchanges.add(new Exchange(
                row,
                alpha[row],
                rows,
                Arrays.stream(rows).mapToDouble(i -> alpha[i]).toArray()));
        entries += rows.length + 1;
    }

    long entries() {
        return entries;
    }
}
