package dev.portfolio.internal.model.analysis.interval;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.Tape;
import dev.portfolio.internal.model.expression.Term;
import java.util.BitSet;

/**
 * The variables for which 1e-13 is not the same as 0: those with a tiny bound, a huge factor or a pole at 0. Their derived bounds are
 * rounded only in proportion to their size.
 */
final class DelicateVariables {
    private static final double TINY = 1e-7;
    private static final double HUGE = 1e5;

    private DelicateVariables() {}

    static BitSet of(Problem problem) {
        BitSet delicate = new BitSet();
        for (int j = 0; j < problem.variableCount(); j++) {
            if (isTiny(problem.lower(j)) || isTiny(problem.upper(j))) {
                delicate.set(j);
            }
        }
        mark(problem.objective(), delicate);
        problem.rows().forEach(row -> mark(row.body(), delicate));
        return delicate;
    }

    private static void mark(Formula formula, BitSet delicate) {
        for (int k = 0; k < formula.size(); k++) {
            if (Math.abs(formula.linear(k)) > HUGE) {
                delicate.set(formula.variable(k));
            }
        }
        for (int q = 0; q < formula.productCount(); q++) {
            if (Math.abs(formula.productCoefficient(q)) > HUGE) {
                delicate.set(formula.productFirst(q));
                delicate.set(formula.productSecond(q));
            }
        }
        for (int t = 0; t < formula.termCount(); t++) {
            Term term = formula.term(t);
            if (Math.abs(term.weight()) > HUGE || isSteepAtZero(term.tape())) {
                for (int j : term.variables()) {
                    delicate.set(j);
                }
            }
        }
    }

    private static boolean isSteepAtZero(Tape tape) {
        for (int v = tape.inputCount(); v < tape.size(); v++) {
            boolean steep =
                    switch (tape.op(v)) {
                        case LOG, LOG10, POW -> !isShifted(tape, tape.operand(v, 0));
                        case POWER, SIGNED_POWER -> tape.constant(v) < 0.5 && !isShifted(tape, tape.operand(v, 0));
                        case DIVIDE -> !isShifted(tape, tape.operand(v, 1));
                        case SUM -> hasHugeWeight(tape, v);
                        default -> false;
                    };
            if (steep) {
                return true;
            }
        }
        return false;
    }

    /** Whether a node adds a constant, beside which 1e-13 is lost in rounding anyway. */
    private static boolean isShifted(Tape tape, int v) {
        return tape.op(v).arity() <= 0 && Math.abs(tape.constant(v)) >= TINY;
    }

    private static boolean hasHugeWeight(Tape tape, int v) {
        for (int k = 0; k < tape.operandCount(v); k++) {
            if (Math.abs(tape.weight(v, k)) > HUGE) {
                return true;
            }
        }
        return false;
    }

    private static boolean isTiny(double bound) {
        return bound != 0 && Math.abs(bound) < TINY;
    }
}
