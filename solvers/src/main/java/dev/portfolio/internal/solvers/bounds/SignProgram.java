package dev.portfolio.internal.solvers.bounds;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.analysis.convexity.Quadratics;
import dev.portfolio.internal.model.analysis.relaxation.Cliques;
import dev.portfolio.internal.model.analysis.structure.FixedVariables;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import dev.portfolio.internal.model.util.PairIndex;
import dev.portfolio.internal.model.util.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The quadratic part of a problem in binaries, in signs {@code s = 2x - 1} and a further sign {@code s_0} that stands for 1. Every
 * function is then linear in the products of two signs. Rows with other variables or with terms are left out, and rows that hold for all
 * binaries are added: products lie between 0 and their factors, those within a clique are 0, and so is the square of a short equation.
 */
final class SignProgram {
    private static final int LONGEST_SQUARED = 64;

    /** Pairs that occur only in added rows may be this many times those of the problem. */
    private static final int MOST_GROWTH = 3;

    /** {@code constant + Σ weights[k] · product[pairs[k]]}. As a row, it is 0 or at most 0, and has the length 1. */
    record Form(int[] pairs, double[] weights, double constant, boolean equation) {
        double value(double[] products) {
            double value = constant;
            for (int k = 0; k < pairs.length; k++) {
                value += weights[k] * products[pairs[k]];
            }
            return value;
        }

        void addTo(double factor, double[] sum) {
            for (int k = 0; k < pairs.length; k++) {
                sum[pairs[k]] += factor * weights[k];
            }
        }
    }

    final int signs;
    final Form objective;
    final List<Form> rows = new ArrayList<>();

    /** The two signs of each pair. */
    final int[] larger;

    final int[] smaller;

    private final int[] signOf;
    private final PairIndex pairs = new PairIndex();

    /** The objective must have no terms and no variables but binaries and fixed ones. */
    SignProgram(Problem problem) {
        signOf = new int[problem.variableCount()];
        int count = 1;
        for (int j = 0; j < signOf.length; j++) {
            signOf[j] = problem.isBinary(j) ? count++ : 0;
        }
        signs = count;
        FixedVariables fixed = new FixedVariables(problem);
        Formula costs = fixed.removeFrom(problem.objective());
        objective = form(inSigns(costs), 1, false);
        List<Row> usable = problem.rows().stream()
                .map(row -> new Row(fixed.removeFrom(row.body()), row.lower(), row.upper()))
                .filter(row -> isInBinaries(row.body(), problem))
                .toList();
        for (Row row : usable) {
            add(row.body(), 1, row.upper(), row.isEquation());
            add(row.body(), -1, row.isEquation() ? Double.NEGATIVE_INFINITY : row.lower(), false);
        }
        strengthen(problem, costs, usable);
        larger = pairs.larger();
        smaller = pairs.smaller();
    }

    static boolean isInBinaries(Formula formula, Problem problem) {
        return formula.termCount() == 0
                && IntStream.range(0, formula.size()).map(formula::variable).allMatch(problem::isBinary);
    }

    private void strengthen(Problem problem, Formula costs, List<Row> usable) {
        int most = MOST_GROWTH * pairs.size();
        Cliques cliques = new Cliques(problem);
        for (int q = 0; q < costs.productCount() && !usable.isEmpty(); q++) {
            int i = costs.productFirst(q);
            int j = costs.productSecond(q);
            boolean open = i != j && !cliques.conflict(i, j);
            if (open && costs.productCoefficient(q) > 0) {
                add(Formula.builder().product(1, i, j).build(), -1, 0, false);
            } else if (open) {
                add(Formula.builder().product(1, i, j).linear(-1, i).build(), 1, 0, false);
                add(Formula.builder().product(1, i, j).linear(-1, j).build(), 1, 0, false);
            }
        }
        PairIndex zeros = new PairIndex();
        for (int[] clique : cliques.all()) {
            for (int a = 0; a < clique.length && clique.length <= LONGEST_SQUARED && pairs.size() < most; a++) {
                for (int b = 0; b < a; b++) {
                    if (zeros.size() == zeros.numberOf(clique[a], clique[b])) {
                        add(Formula.builder().product(1, clique[a], clique[b]).build(), 1, 0, true);
                    }
                }
            }
        }
        for (Row row : usable) {
            if (row.isEquation()
                    && row.body().isLinear()
                    && row.body().size() <= LONGEST_SQUARED
                    && pairs.size() < most) {
                Formula miss = Formula.builder()
                        .add(1, row.body())
                        .constant(-row.upper())
                        .build();
                add(Quadratics.product(miss, miss), 1, 0, true);
            }
        }
    }

    private void add(Formula body, int side, double limit, boolean equation) {
        if (Double.isFinite(limit)) {
            Formula excess = inSigns(body);
            double length = Math.sqrt(IntStream.range(0, excess.size())
                    .mapToDouble(k -> excess.linear(k) * excess.linear(k))
                    .sum());
            if (length > 0) {
                rows.add(form(excess.withLinear(excess::linear, excess.constant() - limit), side / length, equation));
            }
        }
    }

    /** Returns a linear form whose variables are the numbers of pairs. */
    private Formula inSigns(Formula formula) {
        Work.charge(300 + 40L * formula.size() + 120L * formula.productCount());
        FormulaBuilder sum = Formula.builder().constant(formula.constant());
        for (int k = 0; k < formula.size(); k++) {
            addBinary(formula.linear(k), formula.variable(k), sum);
        }
        for (int q = 0; q < formula.productCount(); q++) {
            int i = formula.productFirst(q);
            int j = formula.productSecond(q);
            double weight = formula.productCoefficient(q);
            addBinary(weight / 2, i, sum);
            addBinary(weight / 2, j, sum);
            if (i != j) {
                sum.constant(-weight / 4).linear(weight / 4, pairs.numberOf(signOf[i], signOf[j]));
            }
        }
        return sum.build();
    }

    private void addBinary(double weight, int j, FormulaBuilder sum) {
        sum.constant(weight / 2).linear(weight / 2, pairs.numberOf(0, signOf[j]));
    }

    private static Form form(Formula linear, double factor, boolean equation) {
        return new Form(
                IntStream.range(0, linear.size()).map(linear::variable).toArray(),
                IntStream.range(0, linear.size())
                        .mapToDouble(k -> factor * linear.linear(k))
                        .toArray(),
                factor * linear.constant(),
                equation);
    }
}
