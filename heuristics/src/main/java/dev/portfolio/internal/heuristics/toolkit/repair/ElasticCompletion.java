package dev.portfolio.internal.heuristics.toolkit.repair;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.analysis.patch.Slacks;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.dispatch.OpenNlp;
import dev.portfolio.internal.solvers.nlp.NlpOptions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Finds the continuous values that violate the rows least, with the integers fixed. A rounding breaks rows all over a model, and most
 * of them only need other continuous values. A sum of violations with unequal weights leaves what cannot be mended in few rows.
 */
final class ElasticCompletion {
    /** What the model's objective is worth for each variable, beside a row's violation by one unit of its largest term. */
    private static final double OBJECTIVE_WORTH = 1e-3;

    private static final NlpOptions OPTIONS =
            NlpOptions.DEFAULT.withTolerance(1e-8).withIterations(150);

    private ElasticCompletion() {}

    /** Returns the solve, whose points begin with the variables of the search. Empty if the integers alone break a row. */
    static Optional<OpenNlp> begin(Context context, double[] rounded) {
        Problem fixed = context.problem().fixing(context.structure().integers(), rounded);
        Work.charge(200L * fixed.size());
        List<Row> rows = new ArrayList<>();
        Slacks slacks = new Slacks(rounded.length);
        double[] gradient = new double[rounded.length];
        for (Row row : fixed.rows()) {
            Formula body = row.body();
            long free = IntStream.range(0, body.size())
                    .filter(k -> !fixed.isFixed(body.variable(k)))
                    .count();
            if (free == 1) {
                rows.add(row);
            } else if (free > 1) {
                double unit = steepest(body, fixed, rounded, gradient);
                double weight = context.random().nextDouble(1, 2);
                rows.add(slacks.ease(row, body.value(rounded), unit, weight));
            }
        }
        double worth = OBJECTIVE_WORTH / steepest(fixed.objective(), fixed, rounded, gradient);
        Problem posed = fixed.withVariables(slacks.count(), 0, Double.POSITIVE_INFINITY, false)
                .withOnlyRows(rows)
                .minimising(slacks.costPlus(worth, fixed.objective()));
        return context.solvers()
                .beginNlp(
                        posed,
                        DoubleStream.concat(Arrays.stream(rounded), slacks.needed())
                                .toArray(),
                        OPTIONS);
    }

    /** Returns the largest finite slope by a free variable, or 1. The scratch array is all 0, before and after. */
    private static double steepest(Formula formula, Problem problem, double[] point, double[] scratch) {
        formula.addGradient(point, 1, scratch);
        double steepest = 0;
        for (int k = 0; k < formula.size(); k++) {
            int j = formula.variable(k);
            steepest = problem.isFixed(j) || !Double.isFinite(scratch[j])
                    ? steepest
                    : Math.max(steepest, Math.abs(scratch[j]));
            scratch[j] = 0;
        }
        return steepest > 0 ? steepest : 1;
    }
}
