package dev.portfolio.internal.model.expression;

import java.util.Arrays;
import java.util.List;

/**
 * An immutable node of an expression graph. Nodes may be shared, and graphs may be very deep: walk them with {@link
 * Graph}, never by recursion. The factories fold constants, and make no change that alters a value or a domain.
 */
public final class Expression {
    private static final Expression[] NO_OPERANDS = {};
    static final double[] NO_WEIGHTS = {};

    private final Op op;
    private final Expression[] operands;
    private final double[] weights;

    /** For a variable, its index. */
    private final double constant;

    Expression(Op op, Expression[] operands, double[] weights, double constant) {
        this.op = op;
        this.operands = operands;
        this.weights = op == Op.SUM ? Coefficients.shared(weights) : weights;
        this.constant = constant;
    }

    public static Expression constant(double value) {
        return new Expression(Op.CONSTANT, NO_OPERANDS, NO_WEIGHTS, value);
    }

    public static Expression variable(int index) {
        return new Expression(Op.VARIABLE, NO_OPERANDS, NO_WEIGHTS, index);
    }

    /** Returns {@code constant + Σ weights[k] operands[k]}. The arrays are not kept. */
    public static Expression sum(double constant, double[] weights, Expression[] operands) {
        Expression[] kept = new Expression[operands.length];
        double[] keptWeights = new double[operands.length];
        int count = 0;
        double total = constant;
        for (int k = 0; k < operands.length; k++) {
            if (operands[k].isConstant()) {
                total += weights[k] * operands[k].constant;
            } else {
                kept[count] = operands[k];
                keptWeights[count++] = weights[k];
            }
        }
        if (count == 0) {
            return constant(total);
        } else if (count == 1 && total == 0 && keptWeights[0] == 1) {
            return kept[0];
        }
        return count == kept.length
                ? new Expression(Op.SUM, kept, keptWeights, total)
                : new Expression(Op.SUM, Arrays.copyOf(kept, count), Arrays.copyOf(keptWeights, count), total);
    }

    public static Expression sum(List<Expression> operands) {
        double[] ones = new double[operands.size()];
        Arrays.fill(ones, 1);
        return sum(0, ones, operands.toArray(NO_OPERANDS));
    }

    /** Applies a one-operand operator that reads no constant. */
    public static Expression of(Op op, Expression operand) {
        return of(op, operand, 0);
    }

    /** Applies a one-operand operator with its constant, such as the exponent of {@link Op#POWER}. */
    public static Expression of(Op op, Expression operand, double constant) {
        requireArity(op, 1);
        if (operand.isConstant()) {
            return constant(op.apply(operand.constant, constant));
        }
        return op == Op.POWER && constant == 1
                ? operand
                : new Expression(op, new Expression[] {operand}, NO_WEIGHTS, constant);
    }

    /** Applies a two-operand operator. */
    public static Expression of(Op op, Expression a, Expression b) {
        requireArity(op, 2);
        if (a.isConstant() && b.isConstant()) {
            return constant(op.apply(a.constant, b.constant));
        } else if (op == Op.PRODUCT && (a.isConstant() || b.isConstant())) {
            return a.isConstant() ? b.times(a.constant) : a.times(b.constant);
        } else if (op == Op.POW && b.isConstant()) {
            return a.pow(b.constant);
        } else if (op == Op.POW && a.isConstant() && a.constant > 0) {
            return of(Op.EXPONENTIAL, b, a.constant);
        }
        return new Expression(op, new Expression[] {a, b}, NO_WEIGHTS, 0);
    }

    public static Expression ifThenElse(Expression condition, Expression then, Expression otherwise) {
        if (condition.isConstant()) {
            return Double.isNaN(condition.constant) ? condition : condition.constant != 0 ? then : otherwise;
        }
        return new Expression(Op.IF, new Expression[] {condition, then, otherwise}, NO_WEIGHTS, 0);
    }

    public Expression plus(Expression other) {
        return sum(0, new double[] {1, 1}, new Expression[] {this, other});
    }

    public Expression plus(double value) {
        return sum(value, new double[] {1}, new Expression[] {this});
    }

    public Expression minus(Expression other) {
        return sum(0, new double[] {1, -1}, new Expression[] {this, other});
    }

    public Expression times(double factor) {
        return sum(0, new double[] {factor}, new Expression[] {this});
    }

    public Expression times(Expression other) {
        return of(Op.PRODUCT, this, other);
    }

    public Expression dividedBy(Expression other) {
        return of(Op.DIVIDE, this, other);
    }

    public Expression pow(double exponent) {
        return of(Op.POWER, this, exponent);
    }

    public Op op() {
        return op;
    }

    public boolean isConstant() {
        return op == Op.CONSTANT;
    }

    public int operandCount() {
        return operands.length;
    }

    public Expression operand(int k) {
        return operands[k];
    }

    /** Returns the weight of an operand of a sum. */
    public double weight(int k) {
        return weights[k];
    }

    /** Returns the value of a constant, or the constant that this node's operator reads. */
    public double constantPart() {
        return constant;
    }

    /** Returns the index of a variable. */
    public int index() {
        return (int) constant;
    }

    private static void requireArity(Op op, int arity) {
        if (op.arity() != arity) {
            throw new IllegalArgumentException(op + " does not take " + arity + " operands");
        }
    }
}
