package dev.portfolio.internal.solvers.local;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.Term;
import dev.portfolio.internal.model.util.Buckets;
import dev.portfolio.internal.model.util.DoubleList;
import dev.portfolio.internal.model.util.IntList;
import dev.portfolio.internal.model.util.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * A point, and the value of every row and of the objective there, kept up to date as single variables move. The objective
 * is the last row.
 *
 * <p>An entry is one variable in one row. It holds the row's slope in that variable, from the linear part and from all
 * products of distinct variables, so a move is priced in constant time. Only other terms are evaluated anew.
 */
final class Activities {
    final double[] x;
    final double[] activity;

    /** The entries of row {@code i} are {@code rowStart[i] .. rowStart[i + 1] - 1}. */
    final int[] rowStart;

    final int[] entryVariable;
    final int[] entryRow;

    /** The entries of each variable, by row. */
    final int[][] column;

    private final Formula[] bodies;
    private final double[] slope;
    private final double[] square;

    /** For each variable: the entries whose slope it is a factor of, and the coefficients. */
    private final int[][] pairEntries;

    private final double[][] pairCoefficients;

    /** For each variable: its products of three or more, each as a record in {@link #monomials}. */
    private final int[][] monomialsOf;

    /** Records of the product's number, its degree, and its entries. */
    private final int[] monomials;

    private final double[] monomialWeight;
    private final int[][] termsOf;
    private final Term[] terms;
    private final double[] termValue;
    private final double[] changes;

    Activities(Problem problem) {
        int count = problem.variableCount();
        bodies = Stream.concat(problem.rows().stream().map(Row::body), Stream.of(problem.objective()))
                .toArray(Formula[]::new);
        x = new double[count];
        activity = new double[bodies.length];
        rowStart = new int[bodies.length + 1];
        for (int i = 0; i < bodies.length; i++) {
            rowStart[i + 1] = rowStart[i] + bodies[i].size();
        }
        int entries = rowStart[bodies.length];
        entryVariable = new int[entries];
        entryRow = new int[entries];
        slope = new double[entries];
        square = new double[entries];
        Parts parts = new Parts(count, entries);
        for (int i = 0; i < bodies.length; i++) {
            collect(i, parts);
        }
        column = parts.column.values();
        changes = new double
                [Arrays.stream(column).mapToInt(list -> list.length).max().orElse(0)];
        pairEntries = parts.pairs.values();
        pairCoefficients = parts.pairs.weights();
        monomialsOf = parts.monomialsOf.values();
        monomials = parts.monomials.toArray();
        monomialWeight = parts.monomialWeights.toArray();
        termsOf = parts.termsOf.values();
        terms = parts.terms.toArray(new Term[0]);
        termValue = new double[terms.length];
        Work.charge(20L * entries
                + 100L * Arrays.stream(bodies).mapToLong(Formula::productCount).sum());
    }

    int objectiveRow() {
        return bodies.length - 1;
    }

    /** Goes to a point and works everything out afresh, which also sheds the rounding errors of many moves. */
    void reset(double[] point) {
        double[] target = point.clone();
        Work.charge(5L * (x.length + slope.length));
        Arrays.fill(x, 0);
        for (int e = 0; e < slope.length; e++) {
            slope[e] = bodies[entryRow[e]].linear(e - rowStart[entryRow[e]]);
        }
        for (int j = 0; j < x.length; j++) {
            if (target[j] != 0) {
                updateSlopes(j, target[j]);
                x[j] = target[j];
            }
        }
        Arrays.setAll(termValue, t -> terms[t].value(x));
        Arrays.setAll(activity, i -> bodies[i].value(x));
    }

    /** Returns by how much an entry's row would change if its variable moved; NaN if it would be undefined. */
    double change(int entry, double to) {
        int j = entryVariable[entry];
        double from = x[j];
        double change = (to - from) * (slope[entry] + square[entry] * (to + from));
        if (termsOf[entry].length > 0) {
            x[j] = to;
            for (int t : termsOf[entry]) {
                change += terms[t].value(x) - termValue[t];
            }
            x[j] = from;
        }
        return change;
    }

    /** Returns the changes of the variable's rows, in the order of its column. The array is reused. */
    double[] move(int j, double to) {
        double from = x[j];
        x[j] = to;
        int[] entries = column[j];
        for (int k = 0; k < entries.length; k++) {
            int entry = entries[k];
            double change = (to - from) * (slope[entry] + square[entry] * (to + from));
            for (int t : termsOf[entry]) {
                double value = terms[t].value(x);
                change += value - termValue[t];
                termValue[t] = value;
            }
            activity[entryRow[entry]] += change;
            changes[k] = change;
        }
        updateSlopes(j, to - from);
        return changes;
    }

    /** Returns by how much a step of one variable changes a row, on average. */
    double typicalChange(int i, Problem problem) {
        Work.charge(15L * (rowStart[i + 1] - rowStart[i]));
        double total = 0;
        int count = 0;
        for (int entry = rowStart[i]; entry < rowStart[i + 1]; entry++) {
            int j = entryVariable[entry];
            double change = Math.abs(change(entry, x[j] + (x[j] < problem.upper(j) ? 1 : -1)));
            if (change > 0 && Double.isFinite(change)) {
                total += change;
                count++;
            }
        }
        return count == 0 ? 1 : total / count;
    }

    private void updateSlopes(int j, double step) {
        int[] entries = pairEntries[j];
        double[] coefficients = pairCoefficients[j];
        Work.charge(20 + 2L * entries.length + 20L * monomialsOf[j].length);
        for (int k = 0; k < entries.length; k++) {
            slope[entries[k]] += step * coefficients[k];
        }
        for (int at : monomialsOf[j]) {
            int end = at + 2 + monomials[at + 1];
            double product = step * monomialWeight[monomials[at]];
            int zeroEntry = -1;
            int zeros = 0;
            for (int k = at + 2; k < end; k++) {
                int other = entryVariable[monomials[k]];
                if (other != j && x[other] == 0) {
                    zeroEntry = monomials[k];
                    zeros++;
                } else if (other != j) {
                    product *= x[other];
                }
            }
            if (zeros == 1) {
                slope[zeroEntry] += product;
            }
            for (int k = at + 2; zeros == 0 && k < end; k++) {
                int other = entryVariable[monomials[k]];
                if (other != j) {
                    slope[monomials[k]] += product / x[other];
                }
            }
        }
    }

    private void collect(int i, Parts parts) {
        Formula body = bodies[i];
        for (int k = 0; k < body.size(); k++) {
            entryVariable[rowStart[i] + k] = body.variable(k);
            entryRow[rowStart[i] + k] = i;
            parts.column.add(body.variable(k), rowStart[i] + k);
        }
        for (int q = 0; q < body.productCount(); q++) {
            int first = body.productFirst(q);
            int second = body.productSecond(q);
            if (first == second) {
                square[entry(i, first)] = body.productCoefficient(q);
            } else {
                parts.pairs.add(first, entry(i, second), body.productCoefficient(q));
                parts.pairs.add(second, entry(i, first), body.productCoefficient(q));
            }
        }
        for (Term term : body.terms()) {
            parts.addTerm(
                    term, Arrays.stream(term.variables()).map(j -> entry(i, j)).toArray());
        }
    }

    private int entry(int i, int variable) {
        return rowStart[i] + bodies[i].positionOf(variable);
    }

    /** The tables while they grow. */
    private static final class Parts {
        final Buckets column;
        final Buckets pairs;
        final Buckets monomialsOf;
        final Buckets termsOf;
        final IntList monomials = new IntList();
        final DoubleList monomialWeights = new DoubleList();
        final List<Term> terms = new ArrayList<>();

        Parts(int variables, int entries) {
            column = new Buckets(variables);
            pairs = new Buckets(variables);
            monomialsOf = new Buckets(variables);
            termsOf = new Buckets(entries);
        }

        void addTerm(Term term, int[] entries) {
            if (term.isMonomial()) {
                Arrays.stream(term.variables()).forEach(j -> monomialsOf.add(j, monomials.size()));
                monomials.add(monomialWeights.size());
                monomials.add(entries.length);
                Arrays.stream(entries).forEach(monomials::add);
                monomialWeights.add(term.weight());
            } else {
                Arrays.stream(entries).forEach(entry -> termsOf.add(entry, terms.size()));
                terms.add(term);
            }
        }
    }
}
