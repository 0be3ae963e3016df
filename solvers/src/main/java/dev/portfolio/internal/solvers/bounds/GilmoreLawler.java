package dev.portfolio.internal.solvers.bounds;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.analysis.Propagator;
import dev.portfolio.internal.model.analysis.structure.FixedVariables;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.highs.ProbedLp;
import java.util.Iterator;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The bound of Gilmore (1962) and Lawler (1963), for any objective whose products each have a binary factor. It is written {@code Σ x_i
 * (c_i + form_i(x))}, and each form is replaced by its least value over the linear rows when {@code x_i} is 1. That takes one small LP
 * for each binary, where McCormick's rows would take one with a variable for each product. It can be paused. For one thread.
 */
public final class GilmoreLawler implements AutoCloseable {
    private final ProbedLp lp;
    private final Propagator ranges;
    private final Iterator<Map.Entry<Integer, FormulaBuilder>> open;
    private final FormulaBuilder estimate = Formula.builder();

    /** The problem must pass {@link #suits}. */
    public GilmoreLawler(Problem problem) {
        Problem linear = problem.withOnlyRows(
                problem.rows().stream().filter(row -> row.body().isLinear()).toList());
        Formula objective = new FixedVariables(problem).removeFrom(problem.objective());
        Map<Integer, FormulaBuilder> forms = new TreeMap<>();
        Work.charge(100L * objective.productCount());
        for (int q = 0; q < objective.productCount(); q++) {
            int i = objective.productFirst(q);
            int j = objective.productSecond(q);
            double share = objective.productCoefficient(q) / (problem.isBinary(i) && problem.isBinary(j) ? 2 : 1);
            if (problem.isBinary(i)) {
                forms.computeIfAbsent(i, unused -> Formula.builder()).linear(share, j);
            }
            if (problem.isBinary(j)) {
                forms.computeIfAbsent(j, unused -> Formula.builder()).linear(share, i);
            }
        }
        estimate.constant(objective.constant());
        IntStream.range(0, objective.size()).forEach(k -> estimate.linear(objective.linear(k), objective.variable(k)));
        open = forms.entrySet().iterator();
        ranges = new Propagator(linear);
        lp = new ProbedLp(linear);
    }

    /** Whether the objective is of this kind, and there are linear rows to learn from. */
    public static boolean suits(Problem problem) {
        Formula objective = new FixedVariables(problem).removeFrom(problem.objective());
        return objective.termCount() == 0
                && objective.productCount() > objective.size()
                && problem.rows().stream().anyMatch(row -> row.body().isLinear())
                && IntStream.range(0, objective.productCount())
                        .allMatch(q -> problem.isBinary(objective.productFirst(q))
                                || problem.isBinary(objective.productSecond(q)));
    }

    /** Begins LPs until {@code pause}, and returns the bound once there is one. It may be minus infinity. */
    public OptionalDouble resume(Deadline pause, Deadline stop) {
        while (open.hasNext() && !pause.expired()) {
            Map.Entry<Integer, FormulaBuilder> next = open.next();
            Formula form = next.getValue().build();
            double least = Math.max(ranges.least(form), lp.least(form, next.getKey(), 1, stop));
            if (!Double.isFinite(least)) {
                return OptionalDouble.of(Double.NEGATIVE_INFINITY);
            }
            estimate.linear(least, next.getKey());
        }
        return open.hasNext() ? OptionalDouble.empty() : OptionalDouble.of(lp.least(estimate.build(), stop));
    }

    @Override
    public void close() {
        lp.close();
    }
}
