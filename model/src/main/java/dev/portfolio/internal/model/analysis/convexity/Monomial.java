package dev.portfolio.internal.model.analysis.convexity;

import dev.portfolio.internal.model.analysis.interval.TapeRanges;
import dev.portfolio.internal.model.expression.Op;
import dev.portfolio.internal.model.expression.Tape;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A node as {@code ± Π base^exponent}, with bases that are not negative. That is concave if the exponents are positive
 * and add up to at most 1, and convex if they are negative but for at most one, and then add up to at least 1. A sum of
 * squares counts as the square of its norm, which covers norms and quadratic over linear.
 */
final class Monomial {
    private static final int MOST_STEPS = 400;
    private static final double ROUNDING = 1e-14;

    private record Factor(int node, double exponent) {}

    private final Tape tape;
    private final TapeRanges ranges;
    private final int[] numbers;
    private final List<Factor> open = new ArrayList<>();
    private final Map<Integer, Factor> bases = new LinkedHashMap<>();
    private double sign = 1;

    Monomial(Tape tape, TapeRanges ranges, int[] numbers) {
        this.tape = tape;
        this.ranges = ranges;
        this.numbers = numbers;
    }

    /** To be called once. */
    Curvature curvature(int root, Curvature[] known, boolean[] sumOfSquares) {
        open.add(new Factor(root, 1));
        for (int step = 0; !open.isEmpty(); step++) {
            Factor factor = open.remove(open.size() - 1);
            if (step == MOST_STEPS) {
                return Curvature.UNKNOWN;
            } else if (!expand(factor.node, factor.exponent)) {
                bases.merge(numbers[factor.node], factor, (a, b) -> new Factor(a.node, a.exponent + b.exponent));
            }
        }
        return classify(known, sumOfSquares).times(sign);
    }

    private boolean expand(int v, double exponent) {
        Op op = tape.op(v);
        if (op == Op.CONSTANT) {
            return takeConstant(tape.constant(v), exponent);
        } else if (op == Op.VARIABLE) {
            return false;
        }
        int a = tape.operand(v, 0);
        if (op == Op.PRODUCT || op == Op.DIVIDE) {
            int b = tape.operand(v, 1);
            if (Math.abs(exponent) != 1 && !(isNonnegative(a) && isNonnegative(b))) {
                return false;
            }
            open.add(new Factor(b, op == Op.PRODUCT ? exponent : -exponent));
            return open.add(new Factor(a, exponent));
        } else if ((op == Op.POWER || op == Op.SQRT) && isNonnegative(a)) {
            return open.add(new Factor(a, exponent * (op == Op.SQRT ? 0.5 : tape.constant(v))));
        }
        return op == Op.SUM
                && tape.operandCount(v) == 1
                && tape.constant(v) == 0
                && takeConstant(tape.weight(v, 0), exponent)
                && open.add(new Factor(a, exponent));
    }

    private boolean takeConstant(double value, double exponent) {
        if (value < 0 && Math.abs(exponent) == 1) {
            sign = -sign;
            return true;
        }
        return value > 0;
    }

    private Curvature classify(Curvature[] known, boolean[] sumOfSquares) {
        boolean convex = true;
        boolean concave = true;
        int positives = 0;
        double degree = 0;
        double normDegree = 0;
        for (Factor base : bases.values()) {
            Curvature inner = known[base.node];
            boolean evenOfLinear = base.exponent > 0 && base.exponent % 2 == 0 && inner == Curvature.LINEAR;
            if (!isNonnegative(base.node) && !evenOfLinear) {
                return Curvature.UNKNOWN;
            }
            degree += base.exponent;
            concave &= base.exponent >= 0 && inner.isConcave();
            convex &= base.exponent > 0 ? inner.isConvex() : inner.isConcave();
            positives += base.exponent > 0 ? 1 : 0;
            normDegree += base.exponent > 0 && sumOfSquares[base.node] ? 2 * base.exponent : base.exponent;
            concave &= isNonnegative(base.node);
        }
        return Curvature.of(
                convex && (positives == 0 || (positives == 1 && normDegree >= 1 - ROUNDING)),
                concave && degree <= 1 + ROUNDING);
    }

    private boolean isNonnegative(int v) {
        return ranges.range(v).lower() >= 0;
    }
}
