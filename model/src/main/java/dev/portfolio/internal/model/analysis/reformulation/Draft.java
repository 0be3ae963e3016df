package dev.portfolio.internal.model.analysis.reformulation;

import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.analysis.interval.FormulaRanges;
import dev.portfolio.internal.model.analysis.interval.Interval;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** A search problem under construction, and the steps that carry points between it and the model. */
public final class Draft {
    /** A larger big-M would let an integer's rounding error switch a row off, so a product takes its place. */
    private static final double LARGEST_BIG_M = 1e7;

    final List<Row> rows;
    Formula objective;
    double[] lower;
    double[] upper;
    boolean[] integer;
    boolean exact = true;

    /** The rows that no longer have the body that was read. */
    final BitSet rewritten = new BitSet();

    /** Run in order on a point of the model, each fills in some variables of the search problem. */
    final List<Step> liftSteps = new ArrayList<>();

    /** Run in reverse order on a point of the search problem, each corrects some variables of the model. */
    final List<Step> projectSteps = new ArrayList<>();

    private final FormulaRanges ranges = new FormulaRanges();
    private int count;

    /** Reformulates a model, given as a problem with the same variables and rows and with tightened bounds. */
    public static Draft of(Model model, Problem tightened) {
        Draft draft = new Draft(tightened);
        new Perspectives(model, draft).run();
        new ObjectiveSubstitution(model, draft).run();
        draft.addDisjunctions(model);
        Disjunctions.rewriteRows(model, draft);
        draft.rows.removeIf(Draft::saysNothing);
        new NonsmoothRewriter(draft, model.variableCount()).run();
        return draft;
    }

    /** Like {@link #of}, but every row keeps its index and its limits, and the objective stays where it is. */
    public static Draft rowForRow(Model model, Problem plain) {
        Draft draft = new Draft(plain);
        draft.addDisjunctions(model);
        new NonsmoothRewriter(draft, model.variableCount()).run();
        return draft;
    }

    private void addDisjunctions(Model model) {
        model.orderedSets().forEach(set -> Disjunctions.addOrderedSet(set, this));
        model.complements().forEach(complement -> Disjunctions.addComplement(model, complement, this));
    }

    private Draft(Problem problem) {
        rows = new ArrayList<>(problem.rows());
        objective = problem.objective();
        lower = problem.lowerBounds();
        upper = problem.upperBounds();
        count = lower.length;
        integer = new boolean[count];
        for (int j = 0; j < count; j++) {
            integer[j] = problem.isInteger(j);
        }
    }

    public Rewritten finish() {
        Problem problem = Problem.of(
                Arrays.copyOf(lower, count),
                Arrays.copyOf(upper, count),
                Arrays.copyOf(integer, count),
                rows,
                objective);
        return new Rewritten(problem, liftSteps, projectSteps);
    }

    public boolean isExact() {
        return exact;
    }

    Expression addVariable(double least, double most, boolean integral) {
        if (count == lower.length) {
            lower = Arrays.copyOf(lower, 2 * count + 1);
            upper = Arrays.copyOf(upper, lower.length);
            integer = Arrays.copyOf(integer, lower.length);
        }
        lower[count] = least + 0.0;
        upper[count] = most + 0.0;
        integer[count] = integral;
        return Expression.variable(count++);
    }

    /** Adds a variable that a lift step sets to the value of an expression. */
    Expression addVariable(double least, double most, boolean integral, Expression definition) {
        liftSteps.add(new Step.Define(count, Term.of(definition)));
        return addVariable(least, most, integral);
    }

    /** Fixes a variable of the model that the search no longer needs. A project step must compute it. */
    void park(int j, Model model) {
        double parked = Math.max(model.lower()[j], Math.min(model.upper()[j], 0));
        lower[j] = parked;
        upper[j] = parked;
        liftSteps.add(new Step.Park(j, parked));
    }

    void addRow(Expression body, double least, double most) {
        rows.add(new Row(Formula.of(body), least, most));
    }

    /** Demands {@code excess <= 0} unless {@code waiver}, which is affine and either 0 or 1, is 1. */
    void requireUnless(Expression waiver, Expression excess) {
        double most = range(Formula.of(excess)).upper();
        if (most > 0) {
            addRow(
                    most <= LARGEST_BIG_M ? excess.minus(waiver.times(most)) : excess.times(not(waiver)),
                    Double.NEGATIVE_INFINITY,
                    0);
        }
    }

    /** Returns the range within the bounds, valid until the next call. */
    Interval range(Formula formula) {
        return ranges.of(formula, lower, upper);
    }

    static Expression not(Expression truth) {
        return truth.times(-1).plus(1);
    }

    /** A row without limits still demands that its terms be defined. */
    private static boolean saysNothing(Row row) {
        return row.lower() == Double.NEGATIVE_INFINITY
                && row.upper() == Double.POSITIVE_INFINITY
                && row.body().termCount() == 0;
    }
}
