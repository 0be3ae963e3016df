package dev.portfolio.internal.model.analysis.reformulation;

import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.Op;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Writes special ordered sets, complementarity, and rows that are a choice with binaries. */
final class Disjunctions {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    private Disjunctions() {}

    /** One binary for each window of {@code type} neighbours; one window is open, and members outside it are 0. */
    static void addOrderedSet(Model.OrderedSet set, Draft draft) {
        int[] members = set.members();
        int width = set.type();
        if (members.length <= width) {
            return;
        } else if (width == 1
                && Arrays.stream(members)
                        .allMatch(j -> draft.integer[j] && draft.lower[j] >= 0 && draft.upper[j] <= 1)) {
            draft.addRow(
                    Expression.sum(Arrays.stream(members)
                            .mapToObj(Expression::variable)
                            .toList()),
                    -INFINITY,
                    1);
            return;
        }
        List<Expression> windows = new ArrayList<>();
        for (int w = 0; w + width <= members.length; w++) {
            windows.add(draft.addVariable(0, 1, true));
        }
        draft.addRow(Expression.sum(windows), 1, 1);
        for (int k = 0; k < members.length; k++) {
            Expression open =
                    Expression.sum(windows.subList(Math.max(0, k - width + 1), Math.min(windows.size(), k + 1)));
            draft.requireUnless(open, Expression.variable(members[k]));
            draft.requireUnless(open, Expression.variable(members[k]).times(-1));
        }
        int first = windows.get(0).index();
        draft.liftSteps.add(new OpenWindow(members, width, first));
    }

    /**
     * The body may be positive only where the variable is at its lower bound, and negative only at its upper. Where a
     * bound is missing, the row's own limit already forbids that sign.
     */
    static void addComplement(Model model, Model.Complement complement, Draft draft) {
        int j = complement.variable();
        Expression body = model.constraints().get(complement.row()).body();
        Expression variable = Expression.variable(j);
        if (Double.isFinite(model.lower()[j])) {
            addEither(variable.plus(-model.lower()[j]), body, draft);
        }
        if (Double.isFinite(model.upper()[j])) {
            addEither(variable.times(-1).plus(model.upper()[j]), body.times(-1), draft);
        }
    }

    /**
     * Takes the rows {@code min(a, b) <= 0} and {@code if z then a else b}, with linear parts and a binary {@code z}:
     * the forms of a semicontinuous variable and of an indicator. {@link NonsmoothRewriter} would give each a
     * continuous auxiliary, and a weaker big-M.
     */
    static void rewriteRows(Model model, Draft draft) {
        Set<Integer> complemented =
                model.complements().stream().map(Model.Complement::row).collect(Collectors.toSet());
        for (int i = 0; i < model.constraints().size(); i++) {
            Model.Constraint row = model.constraints().get(i);
            Expression body = row.body();
            boolean either = body.op() == Op.MIN && row.lower() == -INFINITY && row.upper() < INFINITY;
            boolean switched = body.op() == Op.IF && isBinary(body.operand(0), draft);
            if (!(either || switched) || complemented.contains(i)) {
                continue;
            }
            Expression first = body.operand(body.operandCount() - 2);
            Expression second = body.operand(body.operandCount() - 1);
            if (Formula.of(first).isLinear() && Formula.of(second).isLinear()) {
                draft.rows.set(i, new Row(Formula.ZERO, -INFINITY, INFINITY));
                if (either) {
                    addEither(first.plus(-row.upper()), second.plus(-row.upper()), draft);
                } else {
                    addUnless(Draft.not(body.operand(0)), first, row, draft);
                    addUnless(body.operand(0), second, row, draft);
                }
            }
        }
    }

    private static boolean isBinary(Expression node, Draft draft) {
        return node.op() == Op.VARIABLE
                && draft.integer[node.index()]
                && draft.lower[node.index()] >= 0
                && draft.upper[node.index()] <= 1;
    }

    private static void addUnless(Expression waiver, Expression body, Model.Constraint limits, Draft draft) {
        if (limits.upper() < INFINITY) {
            draft.requireUnless(waiver, body.plus(-limits.upper()));
        }
        if (limits.lower() > -INFINITY) {
            draft.requireUnless(waiver, body.times(-1).plus(limits.lower()));
        }
    }

    /** Demands that one of two expressions be at most 0. */
    private static void addEither(Expression first, Expression second, Draft draft) {
        Expression firstHolds = draft.addVariable(0, 1, true, Expression.of(Op.LESS_OR_EQUAL, first, second));
        draft.requireUnless(Draft.not(firstHolds), first);
        draft.requireUnless(firstHolds, second);
    }
}
