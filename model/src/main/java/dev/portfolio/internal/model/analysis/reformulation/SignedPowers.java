package dev.portfolio.internal.model.analysis.reformulation;

import dev.portfolio.internal.model.analysis.structure.Numbering;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Op;
import dev.portfolio.internal.model.expression.Tape;
import dev.portfolio.internal.model.expression.Term;
import java.util.ArrayList;
import java.util.List;

/** Rewrites {@code a |a|^c} as a signed power, which is smooth and has a tight relaxation. */
final class SignedPowers {
    private static final int MOST_FACTORS = 16;

    private final Tape tape;
    private final int[] numbers;
    private final Expression[] built;

    /** The product at hand is the scale, times the factors, over the divisors. */
    private final List<Integer> factors = new ArrayList<>();

    private final List<Integer> divisors = new ArrayList<>();
    private double scale;

    private SignedPowers(Term term) {
        tape = term.tape();
        numbers = new Numbering().of(term);
        built = new Expression[tape.size()];
    }

    /** Returns the term's expression, without its weight. */
    static Expression fold(Term term) {
        SignedPowers folder = new SignedPowers(term);
        for (int v = 0; v < folder.built.length; v++) {
            folder.built[v] = v < term.variables().length ? Expression.variable(term.variables()[v]) : folder.build(v);
        }
        return folder.built[folder.built.length - 1];
    }

    private Expression build(int v) {
        if (tape.op(v) != Op.PRODUCT) {
            return tape.rebuild(v, built);
        }
        flatten(v);
        List<Expression> parts = new ArrayList<>();
        for (int k = factors.size() - 1; k >= 0; k = Math.min(k, factors.size()) - 1) {
            pairUp(k, parts);
        }
        if (parts.isEmpty()) {
            return tape.rebuild(v, built);
        }
        factors.forEach(factor -> parts.add(built[factor]));
        Expression product = parts.stream().reduce(Expression::times).orElseThrow();
        for (int divisor : divisors) {
            product = product.dividedBy(built[divisor]);
        }
        return product.times(scale);
    }

    private void flatten(int root) {
        factors.clear();
        divisors.clear();
        factors.add(root);
        scale = 1;
        int k = 0;
        for (int step = 0; k < factors.size() && step < 4 * MOST_FACTORS; step++) {
            int v = factors.get(k);
            if (tape.op(v) == Op.PRODUCT || tape.op(v) == Op.DIVIDE) {
                (tape.op(v) == Op.PRODUCT ? factors : divisors).add(tape.operand(v, 1));
            } else if (isMultiple(v)) {
                scale *= tape.weight(v, 0);
            } else {
                k++;
                continue;
            }
            factors.set(k, tape.operand(v, 0));
        }
    }

    private boolean isMultiple(int v) {
        return tape.op(v) == Op.SUM && tape.operandCount(v) == 1 && tape.constant(v) == 0;
    }

    /** If factor {@code k} is a multiple of {@code |a|^c} and another is {@code a}, moves them to the parts as one. */
    private void pairUp(int k, List<Expression> parts) {
        int v = factors.get(k);
        boolean raised = tape.op(v) == Op.SQRT || (tape.op(v) == Op.POWER && tape.constant(v) > 0);
        int magnitude = raised ? tape.operand(v, 0) : v;
        if (tape.op(magnitude) != Op.ABS) {
            return;
        }
        int a = tape.operand(magnitude, 0);
        double multiple = 1;
        for (; isMultiple(a); a = tape.operand(a, 0)) {
            multiple *= Math.abs(tape.weight(a, 0));
        }
        double exponent = !raised ? 1 : tape.op(v) == Op.SQRT ? 0.5 : tape.constant(v);
        for (int other = 0; other < factors.size(); other++) {
            if (numbers[factors.get(other)] == numbers[a]) {
                parts.add(Expression.of(Op.SIGNED_POWER, built[a], exponent + 1));
                scale *= Math.pow(multiple, exponent);
                factors.remove(Math.max(k, other));
                factors.remove(Math.min(k, other));
                return;
            }
        }
    }
}
