package dev.portfolio.internal.model.analysis.interval;

import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.Op;
import dev.portfolio.internal.model.expression.Term;
import dev.portfolio.internal.model.util.Work;

/** Narrows a box by one row at a time: each part of the row must fit in what the other parts leave. */
public final class RowNarrower {
    /** Rounding noise up to this size is taken for 0. */
    private static final double LARGEST_NOISE = 1e-8;

    /** What a nonlinear inverse may be off by. */
    private static final double INVERSE_NOISE = 1e-13;

    /** What the root of an underflow comes to. */
    private static final double UNDERFLOW = 1e-70;

    private final Box box;
    private final FormulaRanges ranges = new FormulaRanges();
    private final Preimages preimages = new Preimages();
    private final Interval wanted = new Interval();
    private final Interval first = new Interval();
    private final Interval second = new Interval();

    public RowNarrower(Box box) {
        this.box = box;
    }

    /** Returns false if no point of the box satisfies the row within the tolerance. */
    public boolean narrow(Row row) {
        Work.charge(100 + 30L * row.body().size() + 90L * row.body().productCount());
        Formula body = row.body();
        SumRanges sum = ranges.sum;
        double lenientLower = row.lower() - allowance(row.lower());
        double lenientUpper = row.upper() + allowance(row.upper());
        if (ranges.of(body, box.lower, box.upper).isEmpty()
                || lenientLower > lenientUpper
                || sum.misses(lenientLower, lenientUpper)) {
            return false;
        }
        double slack = Math.min(row.upper() - sum.least(), sum.most() - row.lower());
        if (ranges.total && sum.least() >= row.lower() && sum.most() <= row.upper()) {
            return true;
        }
        int firstTerm = body.size() + body.productCount();
        boolean prepared = false;
        for (int p = 0; p < firstTerm + body.termCount(); p++) {
            double width = sum.upper(p) - sum.lower(p);
            if ((width == 0 || width < slack) && (p < firstTerm || ranges.total)) {
                continue;
            } else if (!prepared) {
                sum.prepare();
                prepared = true;
            }
            // An integer moves in whole steps, so it must not lose a value that misses the row by a hair.
            boolean exact = !hasInteger(body, p) && row.lower() <= row.upper();
            if (!(exact && narrowPart(body, p, row.lower(), row.upper()))
                    && !narrowPart(body, p, lenientLower, lenientUpper)) {
                return false;
            }
        }
        return true;
    }

    /** Whether a part has an integer variable that is not fixed. */
    private boolean hasInteger(Formula body, int p) {
        int q = p - body.size();
        if (q < 0) {
            return isFreeInteger(body.variable(p));
        } else if (q < body.productCount()) {
            return isFreeInteger(body.productFirst(q)) || isFreeInteger(body.productSecond(q));
        }
        for (int j : body.term(q - body.productCount()).variables()) {
            if (isFreeInteger(j)) {
                return true;
            }
        }
        return false;
    }

    private boolean isFreeInteger(int j) {
        return box.integer[j] && box.lower[j] < box.upper[j];
    }

    private boolean narrowPart(Formula body, int p, double lower, double upper) {
        double noise = ranges.sum.leftFor(p, lower, upper, wanted);
        int q = p - body.size();
        if (q >= body.productCount()) {
            return narrowTerm(body.term(q - body.productCount()));
        } else if (q >= 0) {
            return narrowProduct(body.productFirst(q), body.productSecond(q), body.productCoefficient(q));
        }
        int j = body.variable(p);
        if (body.productCount() > 0 && ranges.squares[p] != 0) {
            preimages.parabola(ranges.squares[p], body.linear(p), wanted, load(first, j));
            return derive(j, first);
        }
        wanted.scale(1 / body.linear(p)).widen(Preimages.ROUNDING);
        return box.derive(j, wanted, Math.min(LARGEST_NOISE, 4 * noise / Math.abs(body.linear(p))) + 1e-300);
    }

    private boolean narrowProduct(int i, int j, double coefficient) {
        preimages.binary(Op.PRODUCT, wanted.scale(1 / coefficient), load(first, i), load(second, j));
        return !second.isEmpty() && derive(i, first) && derive(j, second);
    }

    private boolean narrowTerm(Term term) {
        TapeRanges tapes = ranges.tapes;
        tapes.forward(term, box.lower, box.upper);
        if (!tapes.backward(term.tape(), wanted.scale(1 / term.weight()).widen(Preimages.ROUNDING))) {
            return false;
        }
        int[] variables = term.variables();
        for (int k = 0; k < variables.length; k++) {
            if (!derive(variables[k], tapes.range(k))) {
                return false;
            }
        }
        return true;
    }

    private boolean derive(int j, Interval values) {
        double noise = box.isDelicate(j) ? UNDERFLOW : INVERSE_NOISE;
        return !values.isEmpty() && box.derive(j, values, box.integer[j] ? 1e-9 : noise);
    }

    private Interval load(Interval interval, int j) {
        return interval.set(box.lower[j], box.upper[j]);
    }

    private static double allowance(double limit) {
        return Double.isInfinite(limit) ? 0 : Tolerance.FEASIBILITY * Math.max(1, Math.abs(limit));
    }
}
