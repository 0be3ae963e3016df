package dev.portfolio.internal.solvers.mip;

import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.util.Work;
import java.util.List;

/** Linear rows as the arrays that LP solvers take. Row {@code i} begins at {@code starts[i]}, and its limits allow for its constant. */
public record PackedRows(double[] lower, double[] upper, int[] starts, int[] columns, double[] values) {
    public static PackedRows of(List<Row> rows) {
        int entries = rows.stream().mapToInt(row -> row.body().size()).sum();
        PackedRows packed = new PackedRows(
                new double[rows.size()],
                new double[rows.size()],
                new int[rows.size() + 1],
                new int[entries],
                new double[entries]);
        Work.charge(30L * rows.size() + 4L * entries);
        int at = 0;
        for (int i = 0; i < rows.size(); i++) {
            Formula body = rows.get(i).body();
            packed.lower[i] = rows.get(i).lower() - body.constant();
            packed.upper[i] = rows.get(i).upper() - body.constant();
            for (int k = 0; k < body.size(); k++) {
                packed.columns[at] = body.variable(k);
                packed.values[at++] = body.linear(k);
            }
            packed.starts[i + 1] = at;
        }
        return packed;
    }
}
