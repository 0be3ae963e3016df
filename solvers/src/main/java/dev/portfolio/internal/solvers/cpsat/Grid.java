package dev.portfolio.internal.solvers.cpsat;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.analysis.structure.Choices;
import dev.portfolio.internal.model.analysis.structure.Dependents;
import dev.portfolio.internal.model.expression.Formula;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The values that each variable may take in CP-SAT, which knows only integers. A continuous variable that whole numbers define loses
 * nothing by being whole. Any other gets a fine step.
 */
final class Grid {
    /** Stands in for a missing bound. */
    private static final double FAR = 1e7;

    private static final double MOST_STEPS = 1e6;
    private static final double ROUNDING = 1e-9;

    private final Problem problem;
    private final Dependents dependents;

    /** 0 until it is known. */
    private final double[] step;

    /** For a variable that one choice among binaries defines, its values. Else null. */
    private final double[][] listed;

    Grid(Problem problem, Dependents dependents) {
        this.problem = problem;
        this.dependents = dependents;
        step = new double[problem.variableCount()];
        listed = new double[step.length][];
        int[] choice = new int[step.length];
        for (int i = 0; i < problem.rows().size(); i++) {
            Row row = problem.rows().get(i);
            if (allowsOne(row)) {
                for (int k = 0; k < row.body().size(); k++) {
                    choice[row.body().variable(k)] = i + 1;
                }
            }
        }
        IntStream.range(0, step.length).forEach(j -> list(j, choice));
    }

    static boolean isWhole(double value) {
        return Math.abs(value - Math.rint(value)) <= ROUNDING * Math.min(1, Math.abs(value));
    }

    /** Whether the grid holds every value that a variable needs. */
    boolean isExact(int j) {
        return problem.isFixed(j) || problem.isInteger(j) || (step(j) == 1 && followsWholeNumbers(j));
    }

    /** A fixed variable is one step from 0. */
    double step(int j) {
        if (step[j] == 0) {
            double size = Math.min(FAR, Math.max(Math.abs(problem.lower(j)), Math.abs(problem.upper(j))));
            step[j] = 1;
            if (problem.isFixed(j) && !isWhole(problem.lower(j))) {
                step[j] = Math.abs(problem.lower(j));
            } else if (!isExact(j)) {
                step[j] = Math.min(0.01, Math.pow(10, Math.ceil(Math.log10(size / MOST_STEPS))));
            }
        }
        return step[j];
    }

    long least(int j) {
        return (long) Math.ceil(Math.max(problem.lower(j), Math.min(-FAR, problem.upper(j) - FAR)) / step(j)
                - ROUNDING);
    }

    long most(int j) {
        double upper = Math.min(problem.upper(j), Math.max(FAR, problem.lower(j) + FAR));
        return Math.max(least(j), (long) Math.floor(upper / step(j) + ROUNDING));
    }

    double valueCount(int j) {
        return listed[j] != null ? listed[j].length : most(j) - least(j) + 1.0;
    }

    double[] values(int j) {
        return listed[j] != null
                ? listed[j]
                : IntStream.range(0, (int) valueCount(j))
                        .mapToDouble(k -> (least(j) + k) * step(j))
                        .toArray();
    }

    private boolean followsWholeNumbers(int j) {
        return dependents.isDependent(j)
                && Arrays.stream(dependents.definingRows(j))
                        .allMatch(i -> isWholeFor(problem.rows().get(i), j));
    }

    private boolean isWholeFor(Row row, int j) {
        Formula body = row.body();
        double own = body.linear(body.positionOf(j));
        return body.termCount() == 0
                && DoubleStream.of(row.lower(), row.upper())
                        .allMatch(limit -> Double.isInfinite(limit) || isWhole((limit - body.constant()) / own))
                && IntStream.range(0, body.size())
                        .allMatch(k -> isWhole(body.linear(k) / own) && step(body.variable(k)) == 1)
                && IntStream.range(0, body.productCount()).allMatch(q -> isWhole(body.productCoefficient(q) / own));
    }

    private boolean allowsOne(Row row) {
        Formula body = row.body();
        return body.isLinear()
                && body.size() > 1
                && Choices.counts(body)
                && ((body.linear(0) > 0 ? row.upper() : row.lower()) - body.constant()) / body.linear(0) < 1.5
                && IntStream.range(0, body.size())
                        .map(body::variable)
                        .allMatch(j -> problem.isInteger(j) && problem.lower(j) >= 0);
    }

    private void list(int j, int[] choice) {
        if (!dependents.isDependent(j)) {
            return;
        }
        Row row = problem.rows().get(dependents.definingRows(j)[0]);
        Formula body = row.body();
        int own = body.positionOf(j);
        int[] others = IntStream.range(0, body.size()).filter(k -> k != own).toArray();
        if (row.isEquation()
                && body.isLinear()
                && Arrays.stream(others)
                        .map(k -> choice[body.variable(k)])
                        .allMatch(group -> group > 0 && group == choice[body.variable(others[0])])) {
            listed[j] = DoubleStream.concat(
                            DoubleStream.of(0), Arrays.stream(others).mapToDouble(body::linear))
                    .map(part -> (row.lower() - body.constant() - part) / body.linear(own))
                    .distinct()
                    .toArray();
        }
    }
}
