package dev.portfolio.internal.model.analysis.patch;

import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import dev.portfolio.internal.model.util.IntList;
import dev.portfolio.internal.model.util.Work;

/** Finds the summands of a long formula in which given variables occur. */
final class Parts {
    private final Formula formula;

    /** The products, and after them the terms, of the variable at position {@code k} are {@code parts[starts[k] .. starts[k + 1] - 1]}. */
    private final int[] starts;

    private final int[] parts;

    Parts(Formula formula) {
        this.formula = formula;
        IntList positions = new IntList();
        IntList owners = new IntList();
        for (int p = 0; p < formula.productCount() + formula.termCount(); p++) {
            for (int j : variablesOf(p)) {
                positions.add(formula.positionOf(j));
                owners.add(p);
            }
        }
        starts = new int[formula.isLinear() ? 0 : formula.size() + 1];
        parts = new int[owners.size()];
        for (int e = 0; e < parts.length; e++) {
            starts[positions.get(e)]++;
        }
        for (int k = 1; k < starts.length; k++) {
            starts[k] += starts[k - 1];
        }
        for (int e = 0; e < parts.length; e++) {
            parts[--starts[positions.get(e)]] = owners.get(e);
        }
    }

    /** Returns the sum of the summands that hold any of these variables. */
    Formula touchedBy(int[] variables) {
        FormulaBuilder sum = Formula.builder();
        IntList touched = new IntList();
        Work.charge(40L * variables.length);
        for (int j : variables) {
            int k = formula.positionOf(j);
            if (k >= 0) {
                sum.linear(formula.linear(k), j);
            }
            if (k >= 0 && parts.length > 0) {
                for (int e = starts[k]; e < starts[k + 1]; e++) {
                    touched.add(parts[e]);
                }
            }
        }
        Work.charge(50L * touched.size());
        for (int p : touched.toSortedSet()) {
            if (p < formula.productCount()) {
                sum.product(formula.productCoefficient(p), formula.productFirst(p), formula.productSecond(p));
            } else {
                sum.term(formula.term(p - formula.productCount()));
            }
        }
        return sum.build();
    }

    private int[] variablesOf(int p) {
        return p < formula.productCount()
                ? new int[] {formula.productFirst(p), formula.productSecond(p)}
                : formula.term(p - formula.productCount()).variables();
    }
}
