package dev.portfolio.internal.model.analysis.reformulation;

import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.analysis.interval.Interval;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import dev.portfolio.internal.model.expression.Term;
import java.util.Arrays;

/**
 * Turns {@code min t} with {@code t = f(x)} or {@code t >= f(x)} into {@code min f(x)}. The variable {@code t} stays, fixed,
 * and its row keeps only those bounds of {@code t} that {@code f} could pass.
 */
final class ObjectiveSubstitution {
    /** The longest chain of variables, each defined by the next, that is followed. */
    private static final int MOST_ROUNDS = 4;

    private static final int UNUSED = -1;
    private static final int ENTANGLED = -2;
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    private final Model model;
    private final Draft draft;

    /** The rows that cannot define a variable: those that already do, those of complements, and new ones. */
    private final boolean[] taken;

    ObjectiveSubstitution(Model model, Draft draft) {
        this.model = model;
        this.draft = draft;
        taken = new boolean[draft.rows.size()];
        Arrays.fill(taken, model.constraints().size(), taken.length, true);
        model.complements().forEach(complement -> taken[complement.row()] = true);
    }

    void run() {
        boolean changed = true;
        for (int round = 0; changed && round < MOST_ROUNDS; round++) {
            Formula old = draft.objective;
            int[] onlyRow = onlyRows();
            FormulaBuilder objective = Formula.builder().add(1, old);
            changed = false;
            for (int k = 0; k < old.size(); k++) {
                int t = old.variable(k);
                int i = onlyRow[t];
                if (i >= 0 && !taken[i] && !draft.integer[t] && draft.lower[t] < draft.upper[t]) {
                    changed |= substitute(t, old.linear(k), i, objective);
                }
            }
            draft.objective = changed ? objective.build() : old;
        }
    }

    /** Returns the row of each variable that is in exactly one, and is linear everywhere; else a negative number. */
    private int[] onlyRows() {
        int[] onlyRow = new int[model.variableCount()];
        Arrays.fill(onlyRow, UNUSED);
        for (int i = 0; i < draft.rows.size(); i++) {
            Formula body = draft.rows.get(i).body();
            for (int k = 0; k < body.size(); k++) {
                onlyRow[body.variable(k)] = onlyRow[body.variable(k)] == UNUSED ? i : ENTANGLED;
            }
            entangleNonlinear(body, onlyRow);
        }
        entangleNonlinear(draft.objective, onlyRow);
        model.orderedSets().forEach(set -> Arrays.stream(set.members()).forEach(j -> onlyRow[j] = ENTANGLED));
        model.complements().forEach(complement -> onlyRow[complement.variable()] = ENTANGLED);
        return onlyRow;
    }

    private static void entangleNonlinear(Formula formula, int[] onlyRow) {
        for (int q = 0; q < formula.productCount(); q++) {
            onlyRow[formula.productFirst(q)] = ENTANGLED;
            onlyRow[formula.productSecond(q)] = ENTANGLED;
        }
        for (int t = 0; t < formula.termCount(); t++) {
            for (int j : formula.term(t).variables()) {
                onlyRow[j] = ENTANGLED;
            }
        }
    }

    private boolean substitute(int t, double cost, int i, FormulaBuilder objective) {
        Row row = draft.rows.get(i);
        boolean alone = draft.objective.size() == 1;
        double slope = row.body().linear(row.body().positionOf(t));
        boolean pushedDown = cost * slope > 0;
        double limit = pushedDown ? row.lower() : row.upper();
        boolean oneSided = Double.isInfinite(pushedDown ? row.upper() : row.lower());
        if (!Double.isFinite(limit)
                || !(oneSided || row.isEquation())
                || (!alone && row.body().isLinear())) {
            return false;
        }
        // A row is looked at once, or a long one with many candidates would take quadratic time.
        taken[i] = true;
        Formula value = Formula.builder()
                .add(1, row.body())
                .linear(-slope, t)
                .constant(-limit)
                .build()
                .times(-1 / slope);
        Interval range = draft.range(value);
        double least = range.lower() >= model.lower()[t] ? -INFINITY : model.lower()[t];
        double most = range.upper() <= model.upper()[t] ? INFINITY : model.upper()[t];
        boolean free = least == -INFINITY && most == INFINITY;
        if ((oneSided && Double.isFinite(cost > 0 ? least : most)) || !(alone || free)) {
            return false;
        }
        draft.rows.set(i, new Row(free ? Formula.ZERO : value, least, most));
        objective.linear(-cost, t).add(cost, value);
        draft.park(t, model);
        Formula asRead = draft.rewritten.get(i)
                ? row.body()
                : Formula.builder()
                        .term(Term.of(model.constraints().get(i).body()))
                        .build();
        draft.projectSteps.add(new SolveFor(t, slope, limit, asRead));
        return true;
    }
}
