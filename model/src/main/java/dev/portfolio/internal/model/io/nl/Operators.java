package dev.portfolio.internal.model.io.nl;

import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Op;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The operator codes of the .nl format, and what each becomes in terms of {@link Op}. */
final class Operators {
    /** An arity: the number of operands follows the code. */
    static final int COUNTED = -1;

    /** An arity: there is no such operator. */
    static final int UNKNOWN = 0;

    static final int PIECEWISE_LINEAR = 64;
    static final int ALL_DIFFERENT = 74;
    static final int NOT_ALL_DIFFERENT = 75;

    private static final Expression FALSE = Expression.constant(0);
    private static final Expression TRUE = Expression.constant(1);

    /** By code, the operators that are an {@link Op} as they stand. */
    private static final @Nullable Op[] DIRECT = new Op[81];

    static {
        direct(2, Op.PRODUCT, Op.DIVIDE, Op.REMAINDER, Op.POW);
        direct(13, Op.FLOOR, Op.CEIL, Op.ABS);
        direct(22, Op.LESS, Op.LESS_OR_EQUAL, Op.EQUAL);
        direct(37, Op.TANH, Op.TAN, Op.SQRT, Op.SINH, Op.SIN, Op.LOG10, Op.LOG, Op.EXP, Op.COSH, Op.COS);
        direct(47, Op.ATANH, Op.ATAN2, Op.ATAN, Op.ASINH, Op.ASIN, Op.ACOSH, Op.ACOS);
        direct(55, Op.QUOTIENT, Op.PRECISION, Op.ROUND, Op.TRUNCATE);
        direct(79, Op.LOGISTIC);
    }

    private Operators() {}

    /** Returns the code of an operator that the format has as it stands. */
    static int code(Op op) {
        return Arrays.asList(DIRECT).indexOf(op);
    }

    static int arity(long code) {
        if (code < 0 || code >= DIRECT.length) {
            return UNKNOWN;
        }
        Op op = DIRECT[(int) code];
        if (op != null) {
            return op.arity();
        }
        return switch ((int) code) {
            case 16, 34, 77 -> 1;
            case 0, 1, 6, 20, 21, 28, 29, 30, 62, 63, 66, 67, 68, 69, 73, 76, 78, 80 -> 2;
            case 35, 65, 72 -> 3;
            case 11, 12, 54, 59, 60, 61, 70, 71, ALL_DIFFERENT, NOT_ALL_DIFFERENT, PIECEWISE_LINEAR -> COUNTED;
            default -> UNKNOWN;
        };
    }

    /** Applies an operator to as many operands as it takes, and at least one. It may change the array. */
    static Expression apply(int code, Expression[] operands) {
        Expression a = operands[0];
        Expression b = operands[operands.length - 1];
        Op op = DIRECT[code];
        if (op != null) {
            return op.arity() == 1 ? Expression.of(op, a) : Expression.of(op, a, b);
        }
        return switch (code) {
            case 0, 54 -> sum(operands);
            case 1 -> a.minus(b);
            case 6 -> positivePart(a.minus(b));
            case 11 -> chain(Op.MIN, operands);
            case 12 -> chain(Op.MAX, operands);
            case 16 -> a.times(-1);
            case 35, 65, 72 -> Expression.ifThenElse(a, operands[1], b);
            case PIECEWISE_LINEAR -> piecewiseLinear(operands);
            case 76, 78 -> Expression.of(Op.POW, a, b);
            case 77 -> a.pow(2);
            case 80 -> b.isConstant() ? Expression.of(Op.SIGNED_POWER, a, b.constantPart()) : signedPower(a, b);
            default -> applyLogical(code, a, b, operands);
        };
    }

    /** Returns {@code sign(a) |a|^b} in plainer operators. */
    static Expression signedPower(Expression a, Expression b) {
        Expression magnitude = Expression.of(Op.POW, Expression.of(Op.ABS, a), b);
        return Expression.ifThenElse(Expression.of(Op.LESS, a, FALSE), magnitude.times(-1), magnitude);
    }

    /** Whether an operator may leave some operands unevaluated. */
    static boolean isConditional(int code) {
        return switch (code) {
            case 20, 21, 35, 65, 70, 71, 72 -> true;
            default -> false;
        };
    }

    static boolean isComparison(Expression node) {
        return node.op() == Op.LESS || node.op() == Op.LESS_OR_EQUAL || node.op() == Op.EQUAL;
    }

    private static Expression applyLogical(int code, Expression a, Expression b, Expression[] operands) {
        return switch (code) {
            case 20, 71 -> any(operands);
            case 21, 70 -> all(operands);
            case 28, 63 -> Expression.of(Op.LESS_OR_EQUAL, b, a);
            case 29, 67 -> Expression.of(Op.LESS, b, a);
            case 30, 69 -> not(Expression.of(Op.EQUAL, a, b));
            case 34 -> not(a);
            case 59 -> countTrue(operands);
            case 60, 61 -> Expression.sum(equalities(operands, 1));
            case 62 -> Expression.of(Op.LESS_OR_EQUAL, a, b);
            case 66 -> Expression.of(Op.EQUAL, a, b);
            case 68 -> Expression.of(Op.LESS, a, b);
            case 73 -> Expression.of(Op.EQUAL, truth(a), truth(b));
            case ALL_DIFFERENT -> not(Expression.sum(equalities(operands, operands.length)));
            case NOT_ALL_DIFFERENT -> truth(Expression.sum(equalities(operands, operands.length)));
            default -> throw new IllegalArgumentException("No operator has the code " + code);
        };
    }

    /** A multiple among the operands becomes a weight, which saves a node and changes no bit of the value. */
    private static Expression sum(Expression[] operands) {
        double[] weights = new double[operands.length];
        for (int k = 0; k < operands.length; k++) {
            Expression operand = operands[k];
            boolean multiple = operand.op() == Op.SUM && operand.operandCount() == 1 && operand.constantPart() == 0;
            weights[k] = multiple ? operand.weight(0) : 1;
            operands[k] = multiple ? operand.operand(0) : operand;
        }
        return Expression.sum(0, weights, operands);
    }

    private static Expression chain(Op op, Expression[] operands) {
        Expression result = operands[0];
        for (int k = 1; k < operands.length; k++) {
            result = Expression.of(op, result, operands[k]);
        }
        return result;
    }

    /**
     * The operands are slope, breakpoint, ..., slope, argument. The function is 0 at 0, so it is the piece through the
     * origin plus a hinge at each breakpoint that opens away from the origin.
     */
    private static Expression piecewiseLinear(Expression[] operands) {
        Expression x = operands[operands.length - 1];
        double slopeAtZero = operands[0].constantPart();
        List<Expression> parts = new ArrayList<>();
        for (int k = 1; k < operands.length - 1; k += 2) {
            double breakpoint = operands[k].constantPart();
            double slopeAfter = operands[k + 1].constantPart();
            Expression beyond = breakpoint < 0 ? operands[k].minus(x) : x.plus(-breakpoint);
            parts.add(positivePart(beyond).times(slopeAfter - operands[k - 1].constantPart()));
            slopeAtZero = breakpoint < 0 ? slopeAfter : slopeAtZero;
        }
        parts.add(x.times(slopeAtZero));
        return sum(parts.toArray(new Expression[0]));
    }

    private static Expression positivePart(Expression a) {
        return Expression.of(Op.MAX, a, FALSE);
    }

    /** Like {@link #all}, it stops at the first operand that settles it, so the later ones may be undefined. */
    private static Expression any(Expression[] operands) {
        Expression result = truth(operands[operands.length - 1]);
        for (int k = operands.length - 2; k >= 0; k--) {
            result = Expression.ifThenElse(operands[k], TRUE, result);
        }
        return result;
    }

    private static Expression all(Expression[] operands) {
        Expression result = truth(operands[operands.length - 1]);
        for (int k = operands.length - 2; k >= 0; k--) {
            result = Expression.ifThenElse(operands[k], result, FALSE);
        }
        return result;
    }

    private static Expression countTrue(Expression[] operands) {
        for (int k = 0; k < operands.length; k++) {
            operands[k] = truth(operands[k]);
        }
        return sum(operands);
    }

    /** Compares each of the first operands with every later one. */
    private static List<Expression> equalities(Expression[] operands, int first) {
        List<Expression> pairs = new ArrayList<>();
        for (int i = 0; i < first; i++) {
            for (int k = i + 1; k < operands.length; k++) {
                pairs.add(Expression.of(Op.EQUAL, operands[i], operands[k]));
            }
        }
        return pairs;
    }

    private static Expression truth(Expression a) {
        return isComparison(a) ? a : Expression.ifThenElse(a, TRUE, FALSE);
    }

    private static Expression not(Expression a) {
        return Expression.ifThenElse(a, FALSE, TRUE);
    }

    private static void direct(int firstCode, Op... ops) {
        System.arraycopy(ops, 0, DIRECT, firstCode, ops.length);
    }
}
