package dev.portfolio.internal.model.expression;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/**
 * The operators of an expression, and their values. Truth is 1 and falsehood 0. A value that is undefined or not finite
 * is NaN, and NaN spreads to every operator that reads it.
 */
public enum Op {
    CONSTANT(0),
    VARIABLE(0),
    /** The node's constant plus a weighted sum of any number of operands. */
    SUM(-1),
    PRODUCT(2),
    DIVIDE(2),
    /** The operand to the power of the node's constant. */
    POWER(1),
    /** The node's constant, which is positive, to the power of the operand. */
    EXPONENTIAL(1),
    /** The first operand to the power of the second. */
    POW(2),
    /** {@code sign(a) |a|^c}, with {@code c} the node's constant. */
    SIGNED_POWER(1),
    SQRT(1),
    EXP(1),
    LOG(1),
    LOG10(1),
    LOGISTIC(1),
    SIN(1),
    COS(1),
    TAN(1),
    ASIN(1),
    ACOS(1),
    ATAN(1),
    ATAN2(2),
    SINH(1),
    COSH(1),
    TANH(1),
    ASINH(1),
    ACOSH(1),
    ATANH(1),
    ABS(1),
    MIN(2),
    MAX(2),
    FLOOR(1),
    CEIL(1),
    /** The remainder of a division cut towards zero. */
    REMAINDER(2),
    /** The quotient, cut towards zero. */
    QUOTIENT(2),
    /** The first operand, rounded to as many decimals as the second says. */
    ROUND(2),
    /** The first operand, cut to as many decimals as the second says. */
    TRUNCATE(2),
    /** The first operand, rounded to as many significant digits as the second says. 0 keeps them all. */
    PRECISION(2),
    LESS(2),
    LESS_OR_EQUAL(2),
    EQUAL(2),
    /** The second operand if the first is not 0, else the third. The branch not taken may be undefined. */
    IF(3);

    /** Rounding to more digits than this changes no double. */
    private static final int MOST_DIGITS = 400;

    private final int arity;

    Op(int arity) {
        this.arity = arity;
    }

    /** Returns the number of operands, or -1 for any number. */
    public int arity() {
        return arity;
    }

    /** Whether the operator has neither kinks nor jumps inside its domain. */
    public boolean isSmooth() {
        return compareTo(ABS) < 0;
    }

    /** Whether the operator's value can jump within its domain, so that the rounding of an operand can decide it. */
    public boolean jumps() {
        return this == ATAN2 || compareTo(FLOOR) >= 0;
    }

    /**
     * Applies an operator with one or two operands.
     *
     * @param b the second operand, or the node's constant if there is one operand
     */
    public double apply(double a, double b) {
        double value =
                switch (this) {
                    case PRODUCT -> a * b;
                    case DIVIDE -> a / b;
                    case POWER, POW -> power(a, b);
                    case EXPONENTIAL -> Math.pow(b, a);
                    case SIGNED_POWER -> Math.copySign(power(Math.abs(a), b), a);
                    case SQRT -> Math.sqrt(a);
                    case EXP -> Math.exp(a);
                    case LOG -> Math.log(a);
                    default -> applyRare(a, b);
                };
        return Double.isFinite(value) ? value : Double.NaN;
    }

    /** Kept apart so that {@link #apply} is small enough to be inlined. */
    private double applyRare(double a, double b) {
        if (!Double.isFinite(a) || !Double.isFinite(b)) {
            return Double.NaN;
        }
        return switch (this) {
            case LOG10 -> Math.log10(a);
            case LOGISTIC -> 1 / (1 + Math.exp(-a));
            case SIN -> Math.sin(a);
            case COS -> Math.cos(a);
            case TAN -> Math.tan(a);
            case ASIN -> Math.asin(a);
            case ACOS -> Math.acos(a);
            case ATAN -> Math.atan(a);
            case ATAN2 -> Math.atan2(a, b);
            case SINH -> Math.sinh(a);
            case COSH -> Math.cosh(a);
            case TANH -> Math.tanh(a);
            case ASINH -> Math.copySign(Math.log1p(Math.abs(a) + a * (a / (1 + Math.hypot(a, 1)))), a);
            case ACOSH -> Math.log(a + Math.sqrt(a - 1) * Math.sqrt(a + 1));
            case ATANH -> 0.5 * (Math.log1p(a) - Math.log1p(-a));
            case ABS -> Math.abs(a);
            case MIN -> Math.min(a, b);
            case MAX -> Math.max(a, b);
            case FLOOR -> Math.floor(a);
            case CEIL -> Math.ceil(a);
            case REMAINDER -> a % b;
            case QUOTIENT -> a / b < 0 ? Math.ceil(a / b) : Math.floor(a / b);
            case ROUND ->
                new BigDecimal(a).setScale(digits(b), RoundingMode.HALF_EVEN).doubleValue();
            case TRUNCATE ->
                BigDecimal.valueOf(a).setScale(digits(b), RoundingMode.DOWN).doubleValue();
            case PRECISION ->
                new BigDecimal(a)
                        .round(new MathContext(digits(b) < 0 ? 1 : digits(b), RoundingMode.HALF_EVEN))
                        .doubleValue();
            case LESS -> a < b ? 1 : 0;
            case LESS_OR_EQUAL -> a <= b ? 1 : 0;
            case EQUAL -> a == b ? 1 : 0;
            default -> throw new IllegalStateException(this + " does not take one or two operands");
        };
    }

    /** {@link Math#pow}, but quick for the usual exponents, and NaN to the power 0 stays NaN. */
    static double power(double base, double exponent) {
        if (exponent == 2) {
            return base * base;
        } else if (exponent == 3) {
            return base * base * base;
        } else if (exponent == 1 || Double.isNaN(base)) {
            return base;
        }
        return exponent == 0.5 ? Math.sqrt(base) : Math.pow(base, exponent);
    }

    private static int digits(double count) {
        return (int) Math.max(-MOST_DIGITS, Math.min(MOST_DIGITS, count));
    }
}
