package dev.portfolio.internal.model;

import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.Op;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Optional;

/**
 * The demand of an LP or MPS file that a variable keep from between 0 and an edge. A model holds it as a row, whose value means
 * nothing to the user: messages speak of the variable.
 */
public record Semicontinuity(int variable, double edge) {
    /** Returns the demand that a row stands for, if it is such a row. */
    public static Optional<Semicontinuity> of(Model model, int row) {
        Expression body = model.constraints().get(row).body();
        if (!model.answersByName() || body.op() != Op.MIN) {
            return Optional.empty();
        }
        Formula shortfall = Formula.of(body.operand(1));
        if (shortfall.size() != 1 || !shortfall.isLinear()) {
            return Optional.empty();
        }
        double edge = new BigDecimal(-shortfall.constant() / shortfall.linear(0))
                .round(new MathContext(15))
                .doubleValue();
        return Optional.of(new Semicontinuity(shortfall.variable(0), edge));
    }

    /** Returns what must be at most 0. Both ends of the gap have the tolerance that they would have as bounds. */
    public Expression body() {
        Expression x = Expression.variable(variable).times(Math.signum(edge));
        return Expression.of(Op.MIN, x, shortfall(x));
    }

    /** Like {@link #body}, where the variable may reach that far into the gap. */
    public Expression bodyWithSlack(Expression slack) {
        Expression x = Expression.variable(variable).times(Math.signum(edge));
        return Expression.of(Op.MIN, x.minus(slack), shortfall(x.plus(slack)));
    }

    /** Returns the allowed value that is nearest to one. */
    public double nearest(double value) {
        double part = value / edge;
        return part <= 0 || part >= 1 ? value : part < 0.5 ? 0 : edge;
    }

    Violation violation(Model model, double[] x, double amount) {
        return new Violation(
                Violation.Kind.SEMICONTINUITY,
                model.variableName(variable),
                x[variable],
                Math.min(0, edge),
                Math.max(0, edge),
                amount);
    }

    private Expression shortfall(Expression x) {
        return x.times(-1).plus(Math.abs(edge)).times(1 / Math.max(1, Math.abs(edge)));
    }
}
