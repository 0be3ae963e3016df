package dev.portfolio.internal.model.analysis.reformulation;

import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.analysis.interval.Interval;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.Op;
import dev.portfolio.internal.model.expression.Term;
import java.util.List;

/** Auxiliaries and rows for the operators with kinks and jumps. Each method returns what stands for its operator. */
final class Encodings {
    /** What stands for "strictly" between real numbers: well above the solvers' tolerances. */
    private static final double MARGIN = 10 * Tolerance.FEASIBILITY;

    private static final double INFINITY = Double.POSITIVE_INFINITY;
    private static final Expression NEVER = Expression.constant(0);

    private final Draft draft;
    private final int modelVariables;

    Encodings(Draft draft, int modelVariables) {
        this.draft = draft;
        this.modelVariables = modelVariables;
    }

    Expression max(Expression a, Expression b, Interval range, Pressure pressure) {
        Expression w = draft.addVariable(range.lower(), range.upper(), false, Expression.of(Op.MAX, a, b));
        if (pressure.down()) {
            draft.addRow(w.minus(a), 0, INFINITY);
            draft.addRow(w.minus(b), 0, INFINITY);
        }
        if (pressure.up()) {
            Expression second = draft.addVariable(0, 1, true, Expression.of(Op.LESS, a, b));
            draft.requireUnless(second, w.minus(a));
            draft.requireUnless(Draft.not(second), w.minus(b));
        }
        return w;
    }

    /** The truth of {@code a < b}, where {@code whole} says that both are integers. */
    Expression less(Expression a, Expression b, boolean whole, Pressure pressure) {
        Expression truth = draft.addVariable(0, 1, true, Expression.of(Op.LESS, a, b));
        if (pressure.down()) {
            requireClosed(truth, b.minus(a));
        }
        if (pressure.up()) {
            draft.requireUnless(Draft.not(truth), a.minus(b).plus(whole ? 1 : margin()));
        }
        return truth;
    }

    Expression equal(Expression a, Expression b, boolean whole) {
        return Draft.not(less(a, b, whole, Pressure.BOTH).plus(less(b, a, whole, Pressure.BOTH)));
    }

    /** The choice between two branches that are defined everywhere, by a truth that is affine and 0 or 1. */
    Expression choice(Expression truth, Expression then, Expression otherwise, Interval range, Pressure pressure) {
        if (then.isConstant() && otherwise.isConstant()) {
            return truth.times(then.minus(otherwise)).plus(otherwise);
        }
        Expression w =
                draft.addVariable(range.lower(), range.upper(), false, Expression.ifThenElse(truth, then, otherwise));
        if (pressure.down()) {
            draft.requireUnless(Draft.not(truth), then.minus(w));
            draft.requireUnless(truth, otherwise.minus(w));
        }
        if (pressure.up()) {
            draft.requireUnless(Draft.not(truth), w.minus(then));
            draft.requireUnless(truth, w.minus(otherwise));
        }
        return w;
    }

    Expression floor(Expression a, Pressure pressure) {
        Interval range = draft.range(Formula.of(a));
        // Room for rounding is left only on a side that a row holds: the pressure is known only within the true range.
        Expression k = draft.addVariable(
                Math.floor(range.lower() - (pressure.down() ? MARGIN * MARGIN : 0)),
                Math.floor(range.upper() + (pressure.up() ? MARGIN * MARGIN : 0)),
                true,
                Expression.of(Op.FLOOR, a));
        draft.addRow(a.minus(k), pressure.up() ? 0 : -INFINITY, pressure.down() ? 1 - margin() : INFINITY);
        if (pressure.up()) {
            watch(NEVER, k.minus(a));
        }
        return k;
    }

    Expression ceiling(Expression a, Pressure pressure) {
        return floor(a.times(-1), pressure.times(-1)).times(-1);
    }

    /** Cuts towards 0: the floor of what is not negative, and the ceiling of the rest. */
    Expression truncation(Expression a, Pressure pressure) {
        Interval range = draft.range(Formula.of(a));
        if (range.lower() >= 0 || range.upper() <= 0) {
            return range.lower() >= 0 ? floor(a, pressure) : ceiling(a, pressure);
        }
        Expression k = nearInteger(range, Expression.of(Op.QUOTIENT, a, Expression.constant(1)));
        Expression negative = draft.addVariable(0, 1, true, Expression.of(Op.LESS, a, NEVER));
        double width = 1 - margin();
        draft.addRow(a.minus(k).plus(negative.times(width)), 0, width);
        draft.requireUnless(negative, k.times(-1));
        draft.requireUnless(Draft.not(negative), k);
        watch(negative, k.minus(a));
        watch(Draft.not(negative), a.minus(k));
        return k;
    }

    /** Rounds to the nearest integer. A tie goes to the even one, so only an odd result keeps a margin. */
    Expression nearest(Expression a) {
        Interval range = draft.range(Formula.of(a));
        Expression k = nearInteger(range, Expression.of(Op.ROUND, a, NEVER));
        Expression half = nearInteger(range.scale(0.5), Expression.of(Op.FLOOR, k.times(0.5)));
        Expression odd = draft.addVariable(0, 1, true, k.minus(half.times(2)));
        draft.addRow(k.minus(half.times(2)).minus(odd), 0, 0);
        for (Expression distance : List.of(a.minus(k), k.minus(a))) {
            draft.addRow(distance.plus(odd.times(margin())), -INFINITY, 0.5);
            watch(NEVER, distance.plus(-0.5));
        }
        return k;
    }

    private Expression nearInteger(Interval range, Expression definition) {
        return draft.addVariable(Math.floor(range.lower() - 0.5), Math.ceil(range.upper()), true, definition);
    }

    private void requireClosed(Expression waiver, Expression excess) {
        draft.requireUnless(waiver, excess);
        watch(waiver, excess);
    }

    private void watch(Expression waiver, Expression excess) {
        draft.projectSteps.add(new Threshold(modelVariables, Term.of(waiver), Term.of(excess), Formula.of(excess)));
    }

    private double margin() {
        draft.exact = false;
        return MARGIN;
    }
}
