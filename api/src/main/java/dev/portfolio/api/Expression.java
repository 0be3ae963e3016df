package dev.portfolio.api;

import dev.portfolio.internal.model.expression.Op;
import dev.portfolio.internal.model.expression.Term;
import java.util.Arrays;
import java.util.Collection;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An immutable formula in the variables of one {@link ModelBuilder}. It may be used in many places. */
public sealed class Expression permits Variable {
    /** Null for a constant. */
    private final @Nullable ModelBuilder owner;

    private final dev.portfolio.internal.model.expression.Expression node;

    Expression(@Nullable ModelBuilder owner, dev.portfolio.internal.model.expression.Expression node) {
        this.owner = owner;
        this.node = node;
    }

    /** Returns a number as an expression. */
    public static Expression constant(double value) {
        return new Expression(null, dev.portfolio.internal.model.expression.Expression.constant(value));
    }

    /** Returns the sum of any number of terms. */
    public static Expression sum(Collection<? extends Expression> terms) {
        ModelBuilder owner = terms.stream()
                .map(Expression::owner)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
        return new Expression(
                owner,
                dev.portfolio.internal.model.expression.Expression.sum(
                        terms.stream().map(term -> term.nodeIn(owner)).toList()));
    }

    /** Returns {@code this + other}. */
    public Expression plus(Expression other) {
        ModelBuilder common = owner == null ? other.owner : owner;
        return new Expression(common, node.plus(other.nodeIn(common)));
    }

    /** Returns {@code this + value}. */
    public Expression plus(double value) {
        return plus(constant(value));
    }

    /** Returns {@code this - other}. */
    public Expression minus(Expression other) {
        return plus(other.times(-1));
    }

    /** Returns {@code this - value}. */
    public Expression minus(double value) {
        return plus(-value);
    }

    /** Returns {@code this * other}. */
    public Expression times(Expression other) {
        return apply(Op.PRODUCT, other);
    }

    /** Returns {@code this * factor}. */
    public Expression times(double factor) {
        return times(constant(factor));
    }

    /** Returns {@code this / other}. */
    public Expression dividedBy(Expression other) {
        return apply(Op.DIVIDE, other);
    }

    /** Returns this to a variable power. */
    public Expression pow(Expression exponent) {
        return apply(Op.POW, exponent);
    }

    /** Returns this to a fixed power. */
    public Expression pow(double exponent) {
        return pow(constant(exponent));
    }

    /** Returns the square root. */
    public Expression sqrt() {
        return apply(Op.SQRT);
    }

    /** Returns e to the power of this. */
    public Expression exp() {
        return apply(Op.EXP);
    }

    /** Returns the natural logarithm. */
    public Expression log() {
        return apply(Op.LOG);
    }

    /** Returns the sine of this angle in radians. */
    public Expression sin() {
        return apply(Op.SIN);
    }

    /** Returns the cosine of this angle in radians. */
    public Expression cos() {
        return apply(Op.COS);
    }

    /** Returns the hyperbolic tangent. */
    public Expression tanh() {
        return apply(Op.TANH);
    }

    /** Returns the absolute value. */
    public Expression abs() {
        return apply(Op.ABS);
    }

    /** Returns the smaller of this and the other. */
    public Expression min(Expression other) {
        return apply(Op.MIN, other);
    }

    /** Returns the greater of this and the other. */
    public Expression max(Expression other) {
        return apply(Op.MAX, other);
    }

    dev.portfolio.internal.model.expression.Expression nodeIn(@Nullable ModelBuilder builder) {
        if (owner != null && owner != builder) {
            throw new IllegalArgumentException(
                    "The expression has variables of another ModelBuilder. Use those of one builder only.");
        }
        return node;
    }

    double valueAt(ToDoubleFunction<String> valueByName) {
        Term term = Term.of(node);
        double[] inputs = Arrays.stream(term.variables())
                .mapToObj(j -> Objects.requireNonNull(owner).nameOf(j))
                .mapToDouble(valueByName)
                .toArray();
        return new Term(1, term.tape(), IntStream.range(0, inputs.length).toArray()).value(inputs);
    }

    private @Nullable ModelBuilder owner() {
        return owner;
    }

    private Expression apply(Op op) {
        return new Expression(owner, dev.portfolio.internal.model.expression.Expression.of(op, node));
    }

    private Expression apply(Op op, Expression other) {
        ModelBuilder common = owner == null ? other.owner : owner;
        return new Expression(
                common, dev.portfolio.internal.model.expression.Expression.of(op, node, other.nodeIn(common)));
    }
}
