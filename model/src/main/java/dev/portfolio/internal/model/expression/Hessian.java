package dev.portfolio.internal.model.expression;

import dev.portfolio.internal.model.util.IntList;
import dev.portfolio.internal.model.util.PairIndex;
import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The lower triangle of the Hessian of a weighted sum of formulas, as distinct entries in no particular order. */
public final class Hessian {
    private static final int MOST_CONTRIBUTIONS = 30_000_000;

    private final Formula[] formulas;

    /** The entry of each contribution: formula by formula, first the products and then each term's own entries. */
    private final int[] slots;

    private final int[] slotStart;
    private final int[] rows;
    private final int[] columns;

    private Hessian(Formula[] formulas, int[] slots, int[] slotStart, PairIndex entries) {
        this.formulas = formulas;
        this.slots = slots;
        this.slotStart = slotStart;
        rows = entries.larger();
        columns = entries.smaller();
    }

    /** Works out the pattern, or returns empty if it is too large to hold. */
    public static Optional<Hessian> of(List<Formula> formulas) {
        PairIndex entries = new PairIndex();
        IntList slots = new IntList();
        int[] slotStart = new int[formulas.size()];
        for (int f = 0; f < slotStart.length; f++) {
            Formula formula = formulas.get(f);
            slotStart[f] = slots.size();
            for (int q = 0; q < formula.productCount(); q++) {
                slots.add(entries.numberOf(formula.productFirst(q), formula.productSecond(q)));
            }
            for (Term term : formula.terms()) {
                HessianPlan plan = term.tape().hessianPlan();
                if (!plan.isComplete() || slots.size() + plan.entryCount() > MOST_CONTRIBUTIONS) {
                    return Optional.empty();
                }
                for (int e = 0; e < plan.entryCount(); e++) {
                    slots.add(entries.numberOf(term.variables()[plan.row(e)], term.variables()[plan.column(e)]));
                }
            }
        }
        Work.charge(20L * slotStart.length + 30L * slots.size());
        return Optional.of(new Hessian(formulas.toArray(new Formula[0]), slots.toArray(), slotStart, entries));
    }

    public int size() {
        return rows.length;
    }

    /** Returns the row of an entry, which is at least its column. */
    public int row(int entry) {
        return rows[entry];
    }

    public int column(int entry) {
        return columns[entry];
    }

    /** Writes the entries of {@code Σ weights[f] ∇²formulas[f]} at {@code x}, and allocates nothing. */
    public void evaluate(double[] x, double[] weights, double[] values) {
        Arrays.fill(values, 0, size(), 0);
        Work.charge(4L * formulas.length + 4L * slots.length);
        Sweeper sweeper = Sweeper.current();
        for (int f = 0; f < formulas.length; f++) {
            Formula formula = formulas[f];
            double weight = weights[f];
            if (weight == 0 || formula.isLinear()) {
                continue;
            }
            int at = slotStart[f];
            for (int q = 0; q < formula.productCount(); q++) {
                double value = weight * formula.productCoefficient(q);
                values[slots[at++]] += formula.productFirst(q) == formula.productSecond(q) ? 2 * value : value;
            }
            for (int t = 0; t < formula.termCount(); t++) {
                Term term = formula.term(t);
                sweeper.addHessian(term, x, weight, slots, at, values);
                at += term.tape().hessianPlan().entryCount();
            }
        }
    }
}
