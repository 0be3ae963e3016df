package dev.portfolio.internal.model.analysis.convexity;

import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import dev.portfolio.internal.model.expression.Op;
import dev.portfolio.internal.model.expression.Tape;
import dev.portfolio.internal.model.expression.Term;
import dev.portfolio.internal.model.util.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Multiplies out the terms that are polynomials of degree 2, such as squares of sums. */
public final class Quadratics {
    /** A term that takes more entries than this to multiply out stays as it is. */
    private static final long MOST_ENTRIES = 200_000;

    private Quadratics() {}

    /** Returns a formula without terms, if all of them can be multiplied out. */
    public static Optional<Formula> expand(Formula formula) {
        if (formula.termCount() == 0) {
            return Optional.of(formula);
        } else if (!formula.terms().stream()
                .allMatch(term -> degrees(term.tape())[term.tape().size() - 1] <= 2)) {
            return Optional.empty();
        }
        FormulaBuilder sum = Formula.builder().add(1, formula.withoutTerms());
        long entries = 0;
        for (Term term : formula.terms()) {
            Formula whole = ofNodes(term)[term.tape().size() - 1];
            if (whole == null || (entries += whole.productCount()) > MOST_ENTRIES) {
                return Optional.empty();
            }
            sum.add(term.weight(), whole);
        }
        return Optional.of(sum.build());
    }

    /** Returns the product of two linear forms. */
    public static Formula product(Formula a, Formula b) {
        FormulaBuilder product = Formula.builder().add(a.constant(), b);
        for (int i = 0; i < a.size(); i++) {
            product.linear(a.linear(i) * b.constant(), a.variable(i));
            for (int j = 0; j < b.size(); j++) {
                product.product(a.linear(i) * b.linear(j), a.variable(i), b.variable(j));
            }
        }
        return product.build();
    }

    /** Returns each node's degree as a polynomial: 3 stands for anything but 0, 1 and 2. */
    static int[] degrees(Tape tape) {
        Work.charge(20L * tape.size());
        int[] degrees = new int[tape.size()];
        for (int v = 0; v < degrees.length; v++) {
            int most = 0;
            int total = 0;
            for (int k = 0; k < tape.operandCount(v); k++) {
                most = Math.max(most, degrees[tape.operand(v, k)]);
                total += degrees[tape.operand(v, k)];
            }
            int degree =
                    switch (tape.op(v)) {
                        case VARIABLE -> 1;
                        case CONSTANT, SUM -> most;
                        case PRODUCT -> total;
                        case POWER -> tape.constant(v) == 2 ? 2 * most : 3;
                        case DIVIDE ->
                            tape.op(tape.operand(v, 1)) == Op.CONSTANT && tape.constant(tape.operand(v, 1)) != 0
                                    ? most
                                    : 3;
                        default -> 3;
                    };
            degrees[v] = Math.min(3, degree);
        }
        return degrees;
    }

    /** Returns the formula of each node of a term, or null where it has none without terms. */
    static @Nullable Formula[] ofNodes(Term term) {
        Tape tape = term.tape();
        int[] degrees = degrees(tape);
        @Nullable Formula[] forms = new Formula[tape.size()];
        long entries = 0;
        for (int v = 0; v < forms.length; v++) {
            if (degrees[v] > 2) {
                continue;
            }
            List<Formula> operands = new ArrayList<>();
            for (int k = 0; k < tape.operandCount(v); k++) {
                Formula operand = Objects.requireNonNull(forms[tape.operand(v, k)]);
                operands.add(operand);
                entries += operand.size() + operand.productCount();
            }
            boolean multiplies = tape.op(v) == Op.PRODUCT || tape.op(v) == Op.POWER;
            entries += multiplies
                    ? (long) operands.get(0).size()
                            * operands.get(operands.size() - 1).size()
                    : 0;
            if (entries > MOST_ENTRIES) {
                break;
            }
            forms[v] = v < tape.inputCount()
                    ? Formula.builder().linear(1, term.variables()[v]).build()
                    : apply(tape, v, operands);
        }
        return forms;
    }

    private static Formula apply(Tape tape, int v, List<Formula> operands) {
        if (tape.op(v).arity() <= 0) {
            FormulaBuilder sum = Formula.builder().constant(tape.constant(v));
            for (int k = 0; k < operands.size(); k++) {
                sum.add(tape.weight(v, k), operands.get(k));
            }
            return sum.build();
        }
        Formula a = operands.get(0);
        Formula b = operands.get(operands.size() - 1);
        if (tape.op(v) == Op.DIVIDE) {
            return a.times(1 / b.constant());
        }
        return a.size() == 0 ? b.times(a.constant()) : b.size() == 0 ? a.times(b.constant()) : product(a, b);
    }
}
