package dev.portfolio.internal.model.analysis.convexity;

import dev.portfolio.internal.model.analysis.interval.Interval;
import dev.portfolio.internal.model.analysis.interval.TapeRanges;
import dev.portfolio.internal.model.analysis.structure.Numbering;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.Op;
import dev.portfolio.internal.model.expression.Tape;
import dev.portfolio.internal.model.expression.Term;
import dev.portfolio.internal.model.util.Work;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Proves the curvature of one term, node by node: by composition, and where that fails by special forms. */
public final class TermCurvature {
    private static final int ANY = -1;
    private static final int NONE = -2;

    private final Term term;
    private final Tape tape;
    private final TapeRanges ranges;
    private final int[] numbers;
    private final Curvature[] known;

    /** Whether the node is the square of a convex function that is not negative, such as a norm. */
    private final boolean[] sumOfSquares;

    private final boolean[] logConvex;

    /** The number of {@code s} if the node depends only on ratios {@code affine / s}; ANY for a constant, or NONE. */
    private final int[] denominator;

    /** The curvature of such a node as a function of those ratios. */
    private final Curvature[] inRatios;

    /** For an affine node of a tape with one input: {@code slope x + offset}. NaN for other nodes. */
    private final double[] slope;

    private final double[] offset;

    private final int[] degrees;
    private @Nullable Formula @Nullable [] quadratics;

    private TermCurvature(Term term, TapeRanges ranges) {
        this.term = term;
        this.tape = term.tape();
        this.ranges = ranges;
        int size = tape.size();
        numbers = new Numbering().of(term);
        known = new Curvature[size];
        sumOfSquares = new boolean[size];
        logConvex = new boolean[size];
        denominator = new int[size];
        inRatios = new Curvature[size];
        slope = new double[size];
        offset = new double[size];
        degrees = Quadratics.degrees(tape);
    }

    /** Returns the curvature within bounds, weight included. The ranges are scratch. */
    public static Curvature of(Term term, double[] lower, double[] upper, TapeRanges ranges) {
        return ranges.forward(term, lower, upper).isEmpty()
                ? Curvature.UNKNOWN
                : new TermCurvature(term, ranges).sweep().times(term.weight());
    }

    private Curvature sweep() {
        Work.charge(200 + 120L * tape.size());
        for (int v = 0; v < tape.size(); v++) {
            known[v] = Composition.of(tape, v, ranges, numbers, known);
            if (known[v] == Curvature.UNKNOWN) {
                known[v] = special(v);
            }
            if (known[v] == Curvature.UNKNOWN && tape.op(v).arity() == 1 && degrees[tape.operand(v, 0)] == 2) {
                known[v] = ofQuadratic(v, tape.operand(v, 0));
            }
            sumOfSquares[v] = isSumOfSquares(v);
            logConvex[v] = isLogConvex(v);
            if (logConvex[v] && known[v] == Curvature.UNKNOWN) {
                known[v] = Curvature.CONVEX;
            }
            followRatios(v);
            followLine(v);
        }
        return known[tape.size() - 1];
    }

    /** A function of a quadratic whose curvature shows only once it is multiplied out, such as the root of a covariance form. */
    private Curvature ofQuadratic(int v, int operand) {
        if (quadratics == null) {
            quadratics = Quadratics.ofNodes(term);
        }
        Optional<SumOfSquares> reduced =
                Optional.ofNullable(quadratics[operand]).flatMap(SumOfSquares::of);
        if (reduced.isEmpty() || reduced.get().curvature() == Curvature.UNKNOWN) {
            return Curvature.UNKNOWN;
        } else if (reduced.get().isSquaredNorm()
                && (tape.op(v) == Op.SQRT || (tape.op(v) == Op.POWER && tape.constant(v) >= 0.5))) {
            return Curvature.CONVEX;
        } else if (known[operand] == Curvature.UNKNOWN && reduced.get().curvature() != Curvature.LINEAR) {
            known[operand] = reduced.get().curvature();
        }
        return Composition.of(tape, v, ranges, numbers, known);
    }

    private Curvature special(int v) {
        int a = tape.operand(v, 0);
        int b = tape.operand(v, tape.operandCount(v) - 1);
        Curvature form =
                switch (tape.op(v)) {
                    case LOG, LOG10 -> Curvature.of(logConvex[a], false);
                    case PRODUCT -> weighted(a, b) == Curvature.UNKNOWN ? weighted(b, a) : weighted(a, b);
                    case DIVIDE -> fraction(a, b);
                    default -> Curvature.UNKNOWN;
                };
        return switch (tape.op(v)) {
            case PRODUCT, DIVIDE, POWER, SQRT ->
                form != Curvature.UNKNOWN
                        ? form
                        : new Monomial(tape, ranges, numbers).curvature(v, known, sumOfSquares);
            default -> form;
        };
    }

    /** The product of an affine {@code s} and {@code h}: a perspective {@code s f(x / s)}, an entropy, or s exp(s). */
    private Curvature weighted(int s, int h) {
        if (known[s] != Curvature.LINEAR) {
            return Curvature.UNKNOWN;
        }
        boolean nonnegative = ranges.range(s).lower() >= 0;
        if (nonnegative && denominator[h] == numbers[s]) {
            return inRatios[h];
        } else if (tape.op(h) == Op.EXP) {
            return Curvature.of(ranges.range(s).lower() >= -2 && numbers[tape.operand(h, 0)] == numbers[s], false);
        } else if (tape.op(h) != Op.LOG && tape.op(h) != Op.LOG10) {
            return Curvature.UNKNOWN;
        }
        int inner = tape.operand(h, 0);
        boolean relative = nonnegative
                && tape.op(inner) == Op.DIVIDE
                && numbers[tape.operand(inner, 0)] == numbers[s]
                && known[tape.operand(inner, 1)].isConcave();
        return Curvature.of(relative || numbers[inner] == numbers[s], false);
    }

    /** {@code (p x + q) / (r x + s)} is a constant plus {@code (q - p s / r) / (r x + s)}. */
    private Curvature fraction(int a, int b) {
        double rest = offset[a] - slope[a] * offset[b] / slope[b];
        Interval below = ranges.range(b);
        return Double.isFinite(rest)
                ? Curvature.of(below.lower() >= 0, below.upper() <= 0 && below.lower() < 0)
                        .times(rest)
                : Curvature.UNKNOWN;
    }

    private boolean isSumOfSquares(int v) {
        Op op = tape.op(v);
        if (op == Op.SUM || op == Op.CONSTANT) {
            return isPositiveSum(v, sumOfSquares);
        } else if (op == Op.VARIABLE) {
            return false;
        }
        int a = tape.operand(v, 0);
        boolean square = op == Op.POWER
                ? tape.constant(v) >= 2
                        && (tape.constant(v) % 2 == 0 || ranges.range(a).lower() >= 0)
                : op == Op.PRODUCT && numbers[a] == numbers[tape.operand(v, 1)];
        return square
                && (known[a] == Curvature.LINEAR
                        || (known[a].isConvex() && ranges.range(a).lower() >= 0));
    }

    private boolean isLogConvex(int v) {
        return switch (tape.op(v)) {
            case SUM, CONSTANT -> isPositiveSum(v, logConvex);
            case EXP, EXPONENTIAL -> known[v].isConvex();
            case PRODUCT -> logConvex[tape.operand(v, 0)] && logConvex[tape.operand(v, 1)];
            case DIVIDE -> logConvex[tape.operand(v, 0)] && isPositiveConcave(tape.operand(v, 1));
            case POWER -> tape.constant(v) > 0 ? logConvex[tape.operand(v, 0)] : isPositiveConcave(tape.operand(v, 0));
            default -> false;
        };
    }

    private boolean isPositiveConcave(int v) {
        return known[v].isConcave() && ranges.range(v).lower() >= 0;
    }

    private boolean isPositiveSum(int v, boolean[] property) {
        boolean all = tape.constant(v) >= 0;
        for (int k = 0; all && k < tape.operandCount(v); k++) {
            all = tape.weight(v, k) > 0 && property[tape.operand(v, k)];
        }
        return all;
    }

    private void followRatios(int v) {
        if (tape.op(v) == Op.DIVIDE
                && known[tape.operand(v, 0)] == Curvature.LINEAR
                && known[tape.operand(v, 1)] == Curvature.LINEAR
                && tape.op(tape.operand(v, 1)) != Op.CONSTANT) {
            denominator[v] = numbers[tape.operand(v, 1)];
            inRatios[v] = Curvature.LINEAR;
            return;
        }
        int common = tape.op(v) == Op.VARIABLE ? NONE : ANY;
        for (int k = 0; k < tape.operandCount(v); k++) {
            int own = denominator[tape.operand(v, k)];
            if (own != ANY) {
                common = common == ANY || common == own ? own : NONE;
            }
        }
        denominator[v] = common;
        inRatios[v] = common == NONE ? Curvature.UNKNOWN : Composition.of(tape, v, ranges, numbers, inRatios);
    }

    private void followLine(int v) {
        boolean affine = tape.inputCount() == 1 && tape.op(v).arity() <= 0;
        slope[v] = !affine ? Double.NaN : v == 0 ? 1 : 0;
        offset[v] = tape.constant(v);
        for (int k = 0; affine && k < tape.operandCount(v); k++) {
            slope[v] += tape.weight(v, k) * slope[tape.operand(v, k)];
            offset[v] += tape.weight(v, k) * offset[tape.operand(v, k)];
        }
    }
}
