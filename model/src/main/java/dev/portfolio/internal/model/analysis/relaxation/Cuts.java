package dev.portfolio.internal.model.analysis.relaxation;

import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import dev.portfolio.internal.model.util.Work;
import java.util.ArrayList;
import java.util.List;

/** Collects linear rows, but only such as an LP solver can trust. */
final class Cuts {
    static final double LARGEST_LIMIT = 1e11;
    static final double LARGEST_COEFFICIENT = 1e8;

    /** Solvers take smaller coefficients for 0, which could make a cut invalid. */
    private static final double SMALLEST_COEFFICIENT = 2e-9;

    final List<Row> rows = new ArrayList<>();
    private final Columns columns;

    Cuts(Columns columns) {
        this.columns = columns;
    }

    /** Adds {@code estimate <= w} for side 1, or {@code estimate >= w} for side -1. Returns false if it is not moderate. */
    boolean addEstimate(FormulaBuilder estimate, int w, int side) {
        double unit = columns.unit(w);
        Formula excess = estimate.linear(-unit, w).build();
        return add(unit == 1 ? excess : excess.times(1 / unit), side);
    }

    /** Adds {@code side * excess <= 0}. Returns false if it is not moderate. */
    boolean add(Formula excess, int side) {
        Work.charge(100 + 10L * excess.size());
        FormulaBuilder body = Formula.builder();
        double limit = -side * excess.constant();
        for (int k = 0; k < excess.size(); k++) {
            double coefficient = side * excess.linear(k);
            int j = excess.variable(k);
            if (!(Math.abs(coefficient) <= LARGEST_COEFFICIENT)) {
                return false;
            } else if (Math.abs(coefficient) < SMALLEST_COEFFICIENT) {
                limit -= coefficient * (coefficient > 0 ? columns.lower[j] : columns.upper[j]);
            } else {
                body.linear(coefficient, j);
            }
        }
        return Math.abs(limit) <= LARGEST_LIMIT && rows.add(Row.atMost(body.build(), limit + 0.0));
    }
}
