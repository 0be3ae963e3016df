package dev.portfolio.internal.model.expression;

import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * A function in the form that solvers and heuristics work on: a constant, a linear part, products of two variables, and
 * terms for everything else. Immutable and thread-safe; no evaluation allocates.
 *
 * <p>It equals the expression that it came from wherever that is defined, but it may be defined in more places, and
 * rounds differently. The feasibility check therefore evaluates the expression as read, never a formula.
 */
public final class Formula {
    public static final Formula ZERO = builder().build();

    private final double constant;
    final int[] variables;
    final double[] linear;
    final int[] first;
    final int[] second;
    final double[] coefficients;
    private final Term[] terms;

    Formula(
            double constant,
            int[] variables,
            double[] linear,
            int[] first,
            int[] second,
            double[] coefficients,
            Term[] terms) {
        this.constant = constant;
        this.variables = variables;
        this.linear = Coefficients.shared(linear);
        this.first = first;
        this.second = second;
        this.coefficients = coefficients;
        this.terms = terms;
    }

    public static FormulaBuilder builder() {
        return new FormulaBuilder();
    }

    public static Formula of(Expression expression) {
        return builder().add(1, expression).build();
    }

    public double constant() {
        return constant;
    }

    /** Returns how many variables occur, in any part. */
    public int size() {
        return variables.length;
    }

    /** Returns the {@code k}-th variable that occurs, in increasing order. */
    public int variable(int k) {
        return variables[k];
    }

    /** Returns the linear coefficient of the {@code k}-th variable, which is 0 if it occurs only nonlinearly. */
    public double linear(int k) {
        return linear[k];
    }

    /** Returns the {@code k} of a variable, or a negative number if it does not occur. */
    public int positionOf(int variable) {
        return Arrays.binarySearch(variables, variable);
    }

    public int productCount() {
        return coefficients.length;
    }

    /** Returns the smaller variable of a product. Each pair occurs once, and a square is a pair of equals. */
    public int productFirst(int q) {
        return first[q];
    }

    public int productSecond(int q) {
        return second[q];
    }

    public double productCoefficient(int q) {
        return coefficients[q];
    }

    public int termCount() {
        return terms.length;
    }

    public Term term(int t) {
        return terms[t];
    }

    public List<Term> terms() {
        return List.of(terms);
    }

    public boolean isLinear() {
        return coefficients.length == 0 && terms.length == 0;
    }

    /** Returns the value, or NaN where it is undefined. */
    public double value(double[] x) {
        Work.charge(evaluationTicks());
        double total = constant;
        for (int k = 0; k < variables.length; k++) {
            total += linear[k] * x[variables[k]];
        }
        for (int q = 0; q < coefficients.length; q++) {
            total += coefficients[q] * x[first[q]] * x[second[q]];
        }
        if (terms.length > 0) {
            Sweeper sweeper = Sweeper.current();
            for (Term term : terms) {
                total += sweeper.value(term, x);
            }
        }
        return total;
    }

    /** Adds {@code factor} times the gradient at {@code x} to a dense array. */
    public void addGradient(double[] x, double factor, double[] gradient) {
        Work.charge(evaluationTicks());
        for (int k = 0; k < variables.length; k++) {
            gradient[variables[k]] += factor * linear[k];
        }
        for (int q = 0; q < coefficients.length; q++) {
            double scaled = factor * coefficients[q];
            gradient[first[q]] += scaled * x[second[q]];
            gradient[second[q]] += scaled * x[first[q]];
        }
        if (terms.length > 0) {
            Sweeper sweeper = Sweeper.current();
            for (Term term : terms) {
                sweeper.addGradient(term, x, factor, gradient);
            }
        }
    }

    /**
     * Writes the derivative in the {@code k}-th variable to {@code values[offset + k]}.
     *
     * @param zeros scratch as long as {@code x}, all 0 before and after
     */
    public void sparseGradient(double[] x, double[] zeros, double[] values, int offset) {
        if (isLinear()) {
            Work.charge(15 + linear.length / 2);
            System.arraycopy(linear, 0, values, offset, linear.length);
            return;
        }
        addGradient(x, 1, zeros);
        for (int k = 0; k < variables.length; k++) {
            values[offset + k] = zeros[variables[k]];
            zeros[variables[k]] = 0;
        }
    }

    /**
     * Returns the tangent at {@code x}. Its constant is not finite if the value or the gradient is not.
     *
     * @param zeros scratch as long as {@code x}, all 0 before and after
     */
    public Formula tangent(double[] x, double[] zeros) {
        if (isLinear()) {
            return this;
        }
        double[] slopes = new double[variables.length];
        sparseGradient(x, zeros, slopes, 0);
        FormulaBuilder tangent = builder().constant(value(x));
        for (int k = 0; k < variables.length; k++) {
            tangent.linear(slopes[k], variables[k]).constant(-slopes[k] * x[variables[k]]);
        }
        return tangent.build();
    }

    /** Sets the bits of the variables that occur in a product or a term. */
    public void markNonlinear(BitSet marks) {
        for (int q = 0; q < coefficients.length; q++) {
            marks.set(first[q]);
            marks.set(second[q]);
        }
        for (Term term : terms) {
            for (int j : term.variables()) {
                marks.set(j);
            }
        }
    }

    /** Returns this formula with another constant, and another coefficient at each position. Only zeros may become 0. */
    public Formula withLinear(IntToDoubleFunction coefficientAt, double newConstant) {
        Work.charge(30 + 6L * linear.length);
        double[] newLinear = new double[linear.length];
        Arrays.setAll(newLinear, coefficientAt);
        return new Formula(newConstant, variables, newLinear, first, second, coefficients, terms);
    }

    /** Returns the constant, the linear part and the products. */
    public Formula withoutTerms() {
        return builder()
                .add(1, new Formula(constant, variables, linear, first, second, coefficients, new Term[0]))
                .build();
    }

    public Formula times(double factor) {
        return builder().add(factor, this).build();
    }

    /**
     * Returns this formula in other variables: variable {@code j} becomes {@code renamed[j]} or, if that is negative,
     * the constant {@code values[j]}. No two variables get the same name.
     */
    public Formula substitute(int[] renamed, double[] values) {
        Work.charge(4L * variables.length + 6L * coefficients.length);
        FormulaBuilder result = builder().constant(constant);
        for (int k = 0; k < variables.length; k++) {
            addLinear(result, linear[k], variables[k], renamed, values);
        }
        for (int q = 0; q < coefficients.length; q++) {
            if (renamed[first[q]] < 0) {
                addLinear(result, coefficients[q] * values[first[q]], second[q], renamed, values);
            } else if (renamed[second[q]] < 0) {
                result.linear(coefficients[q] * values[second[q]], renamed[first[q]]);
            } else {
                result.product(coefficients[q], renamed[first[q]], renamed[second[q]]);
            }
        }
        for (Term term : terms) {
            addTerm(result, term, renamed, values);
        }
        return result.build();
    }

    /** The terms charge for themselves. */
    private long evaluationTicks() {
        return 12 + 2L * variables.length + 3L * coefficients.length;
    }

    private static void addLinear(FormulaBuilder result, double weight, int j, int[] renamed, double[] values) {
        if (renamed[j] < 0) {
            result.constant(weight * values[j]);
        } else {
            result.linear(weight, renamed[j]);
        }
    }

    private static void addTerm(FormulaBuilder result, Term term, int[] renamed, double[] values) {
        int[] old = term.variables();
        int[] inputs = new int[old.length];
        int free = 0;
        for (int k = 0; k < old.length; k++) {
            inputs[k] = renamed[old[k]];
            free += inputs[k] < 0 ? 0 : 1;
        }
        if (free == 0) {
            result.constant(term.value(values));
        } else if (free == old.length) {
            result.term(new Term(term.weight(), term.tape(), inputs));
        } else {
            result.add(
                    term.weight(),
                    term.tape()
                            .toExpression(k -> inputs[k] < 0
                                    ? Expression.constant(values[old[k]])
                                    : Expression.variable(inputs[k])));
        }
    }
}
