package dev.portfolio.internal.model.analysis.interval;

import static dev.portfolio.internal.model.analysis.interval.Interval.INFINITY;

import dev.portfolio.internal.model.expression.Op;

/** Narrows the operands of an operator to those that can give a result in an interval. Rounding errs outwards. */
final class Preimages {
    /** The relative error that one operation and its inverse may make together. */
    static final double ROUNDING = 4e-15;

    /** A whole-numbered result keeps a value that it misses by no more than this, since a step would blow the miss up. */
    private static final double NEAR_A_STEP = 1e-6;

    private static final double LN_10 = Math.log(10);

    private final Interval wanted = new Interval();
    private final Interval hull = new Interval();
    private final Interval known = new Interval();

    void unary(Op op, double c, Interval result, Interval a) {
        Images.restrict(op, c, a);
        wanted.set(result.lower, result.upper).widen(ROUNDING);
        double least = wanted.lower;
        double most = wanted.upper;
        switch (op) {
            case POWER -> root(c, Images.isOdd(c), a);
            case SIGNED_POWER -> root(c, true, a);
            case SQRT -> root(0.5, false, a);
            case ABS -> root(1, false, a);
            case EXP -> narrow(a, Math.log(least), Math.log(most));
            case EXPONENTIAL -> {
                if (c != 1) {
                    hull.set(Math.log(Math.max(0, least)), Math.log(most)).scale(1 / Math.log(c));
                    narrow(a, hull.lower, hull.upper);
                }
            }
            case LOG -> narrow(a, Math.exp(least), Math.exp(most));
            case LOG10 -> narrow(a, Math.exp(least * LN_10), Math.exp(most * LN_10));
            case LOGISTIC -> narrow(a, Math.log(least / (1 - least)), Math.log(most / (1 - most)));
            case SINH -> invert(Op.ASINH, a);
            case TANH -> invert(Op.ATANH, a);
            case ASINH -> invert(Op.SINH, a);
            case ATANH -> invert(Op.TANH, a);
            case ACOSH -> narrow(a, Math.cosh(Math.max(0, least)), Math.cosh(most));
            case COSH -> narrow(a, -Op.ACOSH.apply(most, 0), Op.ACOSH.apply(most, 0));
            case ACOS -> narrow(a, Math.cos(Math.min(Math.PI, most)), Math.cos(Math.max(0, least)));
            case ASIN, ATAN -> {
                wanted.meet(-Math.PI / 2, Math.PI / 2);
                invert(op == Op.ASIN ? Op.SIN : Op.TAN, a);
            }
            case FLOOR -> a.meet(Math.ceil(least - NEAR_A_STEP), Math.floor(most + NEAR_A_STEP) + 1);
            case CEIL -> a.meet(Math.ceil(least - NEAR_A_STEP) - 1, Math.floor(most + NEAR_A_STEP));
            default -> {}
        }
    }

    void binary(Op op, Interval result, Interval a, Interval b) {
        wanted.set(result.lower, result.upper).widen(ROUNDING);
        switch (op) {
            case PRODUCT -> {
                factor(result, b, a);
                factor(result, a, b);
            }
            case DIVIDE -> {
                hull.set(wanted.lower, wanted.upper).multiply(b.lower, b.upper);
                narrow(a, hull.lower, hull.upper);
                factor(a, result, b);
            }
            case MIN -> {
                a.meet(result.lower, b.lower > result.upper ? result.upper : INFINITY);
                b.meet(result.lower, a.lower > result.upper ? result.upper : INFINITY);
            }
            case MAX -> {
                a.meet(b.upper < result.lower ? result.lower : -INFINITY, result.upper);
                b.meet(a.upper < result.lower ? result.lower : -INFINITY, result.upper);
            }
            case LESS, LESS_OR_EQUAL, EQUAL -> {
                if (result.lower > NEAR_A_STEP) {
                    order(a, b);
                }
                if (op == Op.EQUAL ? result.lower > NEAR_A_STEP : result.upper < 1 - NEAR_A_STEP) {
                    order(b, a);
                }
            }
            default -> {}
        }
    }

    /** Narrows {@code x} so that {@code square x² + linear x} can lie in {@code result}. */
    void parabola(double square, double linear, Interval result, Interval x) {
        double shift = linear / (2 * square);
        double doubt = ROUNDING * Math.abs(shift);
        wanted.set(result.lower, result.upper).scale(1 / square).widen(ROUNDING);
        wanted.set(wanted.lower + shift * shift * (1 - ROUNDING), wanted.upper + shift * shift * (1 + ROUNDING));
        known.set(x.lower + shift - doubt, x.upper + shift + doubt).widen(ROUNDING);
        root(2, false, known);
        x.meet(known.lower - shift - doubt, known.upper - shift + doubt);
    }

    /** Narrows {@code x} so that its product with {@code other} can lie in {@code product}. */
    private void factor(Interval product, Interval other, Interval x) {
        wanted.set(product.lower, product.upper).widen(ROUNDING);
        if (!(product.contains(0) && other.contains(0)) && !other.isEmpty() && !product.isEmpty()) {
            hull.setQuotients(wanted, other, x);
            x.set(hull.lower, hull.upper);
        }
    }

    /** Inverts {@code |a|^c}, which has the sign of {@code a} if {@code odd}. */
    private void root(double c, boolean odd, Interval a) {
        if (c == 0 || a.isEmpty()) {
            return;
        }
        hull.clear();
        joinRoots(wanted.lower, wanted.upper, c, 1, a);
        joinRoots(odd ? -wanted.upper : wanted.lower, odd ? -wanted.lower : wanted.upper, c, -1, a);
        a.set(hull.lower, hull.upper);
    }

    private void joinRoots(double least, double most, double c, double sign, Interval within) {
        if (most >= 0) {
            double first = Images.power(Math.max(0.0, least), 1 / c);
            double second = Images.power(Math.abs(most), 1 / c);
            double small = Math.min(first, second) * (1 - 10 * ROUNDING);
            double large = Math.max(first, second) * (1 + 10 * ROUNDING);
            hull.joinWithin(sign > 0 ? small : -large, sign > 0 ? large : -small, within);
        }
    }

    private void invert(Op inverse, Interval a) {
        narrow(a, inverse.apply(wanted.lower, 0), inverse.apply(wanted.upper, 0));
    }

    private void narrow(Interval a, double least, double most) {
        hull.set(least, most).widen(ROUNDING);
        a.meet(hull.lower, hull.upper);
    }

    private static void order(Interval smaller, Interval larger) {
        smaller.meet(-INFINITY, larger.upper);
        larger.meet(smaller.lower, INFINITY);
    }
}
