package dev.portfolio.internal.model.analysis.interval;

import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.Term;
import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;

/**
 * The range of one formula at a time, as the sum of its parts: each variable with its square, each other product, each
 * term, and the constant, in that order.
 */
public final class FormulaRanges {
    final SumRanges sum = new SumRanges();
    final TapeRanges tapes = new TapeRanges();

    /** The coefficient of the square of each variable of a nonlinear formula, by position. */
    double[] squares = {};

    /** Whether every term is defined everywhere within the bounds. */
    boolean total;

    private final Interval part = new Interval();
    private final Interval whole = new Interval();

    /** Returns the range within bounds, which is empty if the formula is defined nowhere. Valid until the next call. */
    public Interval of(Formula formula, double[] lower, double[] upper) {
        Work.charge(30 + 15L * formula.size() + 50L * formula.productCount());
        sum.clear();
        total = true;
        boolean hasProducts = formula.productCount() > 0;
        if (hasProducts) {
            findSquares(formula);
        }
        for (int k = 0; k < formula.size(); k++) {
            int j = formula.variable(k);
            double slope = formula.linear(k);
            if (hasProducts && squares[k] != 0) {
                addParabola(squares[k], slope, lower[j], upper[j]);
            } else {
                add(part.set(lower[j], upper[j]), slope);
            }
        }
        for (int q = 0; q < formula.productCount(); q++) {
            int i = formula.productFirst(q);
            int j = formula.productSecond(q);
            add(part.set(lower[i], upper[i]).multiply(lower[j], upper[j]), i == j ? 0 : formula.productCoefficient(q));
        }
        for (int t = 0; t < formula.termCount(); t++) {
            Term term = formula.term(t);
            Interval range = tapes.forward(term, lower, upper);
            if (range.isEmpty()) {
                return whole.clear();
            }
            total &= tapes.isTotal(term.tape().size() - 1);
            add(range, term.weight());
        }
        sum.add(formula.constant(), formula.constant());
        return whole.set(sum.least(), sum.most());
    }

    private void add(Interval range, double weight) {
        range.scale(weight);
        sum.add(range.lower, range.upper);
    }

    private void findSquares(Formula formula) {
        if (squares.length < formula.size()) {
            squares = new double[2 * formula.size()];
        }
        Arrays.fill(squares, 0, formula.size(), 0);
        for (int q = 0; q < formula.productCount(); q++) {
            if (formula.productFirst(q) == formula.productSecond(q)) {
                squares[formula.positionOf(formula.productFirst(q))] = formula.productCoefficient(q);
            }
        }
    }

    private void addParabola(double square, double slope, double lower, double upper) {
        double vertex = Math.max(lower, Math.min(upper, -slope / (2 * square)));
        double left = (square * lower + slope) * lower;
        double right = (square * upper + slope) * upper;
        double middle = (square * vertex + slope) * vertex;
        sum.add(Math.min(middle, Math.min(left, right)), Math.max(middle, Math.max(left, right)));
    }
}
