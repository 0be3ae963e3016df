package dev.portfolio.internal.model.expression;

import dev.portfolio.internal.model.util.DoubleList;
import dev.portfolio.internal.model.util.IntList;
import dev.portfolio.internal.model.util.PairIndex;
import dev.portfolio.internal.model.util.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Collects the parts of a {@link Formula}, in any order. Like parts are added up, and zeros dropped. */
public final class FormulaBuilder {
    private static final int[] NO_INTS = {};
    private static final double[] NO_DOUBLES = {};
    private static final Term[] NO_TERMS = {};

    private final IntList linearVariables = new IntList();
    private final DoubleList linearCoefficients = new DoubleList();
    private double constant;

    /** Most formulas are linear, and are spared making this. */
    private @Nullable Nonlinear nonlinear;

    private static final class Nonlinear {
        final PairIndex pairs = new PairIndex();
        final DoubleList coefficients = new DoubleList();
        final List<Term> terms = new ArrayList<>();
        final Map<Tape, Tape> shapes = new HashMap<>();
    }

    FormulaBuilder() {}

    public FormulaBuilder constant(double value) {
        constant += value;
        return this;
    }

    public FormulaBuilder linear(double coefficient, int variable) {
        if (coefficient != 0) {
            linearVariables.add(variable);
            linearCoefficients.add(coefficient);
        }
        return this;
    }

    public FormulaBuilder product(double coefficient, int first, int second) {
        Nonlinear parts = nonlinear();
        int pair = parts.pairs.numberOf(first, second);
        if (pair == parts.coefficients.size()) {
            parts.coefficients.add(0);
        }
        parts.coefficients.set(pair, parts.coefficients.get(pair) + coefficient);
        return this;
    }

    public FormulaBuilder term(Term term) {
        if (term.weight() != 0) {
            nonlinear().terms.add(term);
        }
        return this;
    }

    /** Adds {@code weight} times a formula. */
    public FormulaBuilder add(double weight, Formula formula) {
        constant(weight * formula.constant());
        for (int k = 0; k < formula.size(); k++) {
            linear(weight * formula.linear(k), formula.variable(k));
        }
        for (int q = 0; q < formula.productCount(); q++) {
            product(weight * formula.productCoefficient(q), formula.productFirst(q), formula.productSecond(q));
        }
        for (Term term : formula.terms()) {
            term(new Term(weight * term.weight(), term.tape(), term.variables()));
        }
        return this;
    }

    /** Adds {@code weight} times an expression, split into its linear, quadratic and other parts. */
    public FormulaBuilder add(double weight, Expression expression) {
        Splitter.split(weight, expression, this);
        return this;
    }

    /** Adds {@code weight} times an expression as one term. */
    void unsplit(double weight, Expression expression) {
        Term term = Term.of(expression);
        term(new Term(weight, nonlinear().shapes.computeIfAbsent(term.tape(), tape -> tape), term.variables()));
    }

    public Formula build() {
        Nonlinear parts = nonlinear;
        if (parts == null) {
            return assemble(NO_INTS, NO_INTS, NO_DOUBLES, NO_TERMS);
        }
        int[] first = parts.pairs.smaller();
        int[] second = parts.pairs.larger();
        double[] coefficients = parts.coefficients.toArray();
        int kept = 0;
        for (int q = 0; q < coefficients.length; q++) {
            if (coefficients[q] != 0) {
                first[kept] = first[q];
                second[kept] = second[q];
                coefficients[kept++] = coefficients[q];
            }
        }
        return assemble(
                Arrays.copyOf(first, kept),
                Arrays.copyOf(second, kept),
                Arrays.copyOf(coefficients, kept),
                parts.terms.toArray(NO_TERMS));
    }

    private Formula assemble(int[] first, int[] second, double[] coefficients, Term[] terms) {
        // The zero formula is made once in a process, and so must cost nothing.
        long parts = 30L * linearVariables.size() + 90L * first.length + 80L * terms.length;
        Work.charge(parts == 0 ? 0 : 150 + parts);
        int[] variables = linearVariables.toSortedSet();
        double[] linear = new double[variables.length];
        for (int e = 0; e < linearVariables.size(); e++) {
            int j = linearVariables.get(e);
            linear[e < variables.length && variables[e] == j ? e : Arrays.binarySearch(variables, j)] +=
                    linearCoefficients.get(e);
        }
        IntList occurring = new IntList();
        for (int k = 0; k < variables.length; k++) {
            if (linear[k] != 0) {
                occurring.add(variables[k]);
            }
        }
        if (occurring.size() == variables.length && coefficients.length + terms.length == 0) {
            return new Formula(constant, variables, linear, NO_INTS, NO_INTS, NO_DOUBLES, NO_TERMS);
        }
        for (int q = 0; q < first.length; q++) {
            occurring.add(first[q]);
            occurring.add(second[q]);
        }
        for (Term term : terms) {
            for (int j : term.variables()) {
                occurring.add(j);
            }
        }
        int[] all = occurring.toSortedSet();
        double[] spread = new double[all.length];
        for (int k = 0; k < variables.length; k++) {
            if (linear[k] != 0) {
                spread[Arrays.binarySearch(all, variables[k])] = linear[k];
            }
        }
        return new Formula(constant, all, spread, first, second, coefficients, terms);
    }

    private Nonlinear nonlinear() {
        if (nonlinear == null) {
            nonlinear = new Nonlinear();
        }
        return nonlinear;
    }
}
