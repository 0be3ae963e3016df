package dev.portfolio.internal.solvers.presolve;

import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.util.Work;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Merges rows that are multiples of each other. A pair of big-M rows whose binary is fixed is often one equation, and as
 * two inequalities it would leave an interior-point method no interior.
 */
final class ParallelRows {
    private static final double SAME = 1e-13;
    private static final double CLOSED = 1e-9;

    /** A merged row's tolerance may be at most ten times that of either part. */
    private static final double LEAST_RATIO = 0.1;

    private ParallelRows() {}

    static List<Row> merge(List<Row> rows) {
        List<Row> merged = new ArrayList<>(rows.size());
        Map<Long, Integer> placeOfShape = new HashMap<>();
        for (Row row : rows) {
            Formula body = row.body();
            Integer place = body.termCount() > 0 ? null : placeOfShape.putIfAbsent(shape(body), merged.size());
            if (place == null || !absorb(merged, place, row)) {
                merged.add(row);
            }
        }
        return merged;
    }

    private static double pivot(Formula body) {
        return body.isLinear() ? body.linear(0) : body.productCoefficient(0);
    }

    private static long shape(Formula body) {
        Work.charge(100 + 10L * body.size());
        long hash = body.productCount();
        double pivot = pivot(body);
        for (int k = 0; k < body.size(); k++) {
            hash = (hash * 1_000_003 + body.variable(k)) * 31 + Float.hashCode((float) (body.linear(k) / pivot) + 0f);
        }
        return hash;
    }

    private static boolean absorb(List<Row> merged, int place, Row row) {
        Row first = merged.get(place);
        double ratio = pivot(first.body()) / pivot(row.body());
        if (!isMultiple(first.body(), ratio, row.body())) {
            return false;
        }
        double a = ratio * (row.lower() - row.body().constant()) + first.body().constant();
        double b = ratio * (row.upper() - row.body().constant()) + first.body().constant();
        double lower = Math.max(first.lower(), Math.min(a, b));
        double upper = Math.min(first.upper(), Math.max(a, b));
        if (lower > upper + CLOSED) {
            return false;
        }
        // The merged row is judged on the first one's scale, which must not be much the laxer.
        if (Math.abs(ratio) < LEAST_RATIO) {
            return false;
        }
        merged.set(place, new Row(first.body(), lower, upper - lower < CLOSED ? lower : upper));
        return true;
    }

    private static boolean isMultiple(Formula a, double ratio, Formula b) {
        boolean same = a.size() == b.size() && a.productCount() == b.productCount();
        for (int k = 0; same && k < a.size(); k++) {
            same = a.variable(k) == b.variable(k) && close(a.linear(k), ratio * b.linear(k));
        }
        for (int q = 0; same && q < a.productCount(); q++) {
            same = a.productFirst(q) == b.productFirst(q)
                    && a.productSecond(q) == b.productSecond(q)
                    && close(a.productCoefficient(q), ratio * b.productCoefficient(q));
        }
        return same;
    }

    private static boolean close(double a, double b) {
        return Math.abs(a - b) <= SAME * Math.abs(a);
    }
}
