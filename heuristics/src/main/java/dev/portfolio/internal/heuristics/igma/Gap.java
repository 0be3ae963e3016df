package dev.portfolio.internal.heuristics.igma;

import dev.portfolio.internal.config.Setting;
import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.toolkit.subproblem.PendingSolve;
import dev.portfolio.internal.heuristics.toolkit.subproblem.Variety;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import dev.portfolio.internal.solvers.nlp.NlpOptions;
import dev.portfolio.internal.solvers.nlp.NlpResult;
import java.util.Arrays;

/**
 * The weighted integrality gap {@code Σ β_j (y_j - l_j)(l_j + 1 - y_j)}, expression (29), where {@code [l_j, l_j + 1]} is
 * the cell around the current value of {@code y_j}. The weights follow (30): {@code β_j = β_j0 + γ σ_j}, with {@code σ_j}
 * the mean gap of the variable over the nodes at which it was free, and 0 for a fixed variable.
 */
final class Gap {
    static final Setting<Double> GAMMA = Setting.number(
            "igma.gamma",
            10,
            0,
            1e6,
            "How strongly a variable's weight grows with its mean gap; 0 keeps weights fixed.");
    static final Setting<Double> EARLY_EXIT = Setting.number(
            "igma.early-exit",
            0.01,
            0,
            0.5,
            "A gap solve ends at a feasible iterate whose integers are this near to integral.");

    private final Context context;
    private final double gamma;
    private final double earlyExit;
    private final double[] sums;
    private final long[] counts;

    Gap(Context context) {
        this.context = context;
        gamma = context.settings().get(GAMMA);
        earlyExit = context.settings().get(EARLY_EXIT);
        sums = new double[context.problem().variableCount()];
        counts = new long[sums.length];
    }

    /** Whether the free integers of a node have one cell each, as binaries do. */
    static boolean hasOneCell(Problem node) {
        return Arrays.stream(node.freeIntegers()).allMatch(j -> node.upper(j) - node.lower(j) == 1);
    }

    /** Returns the unweighted gap of a point. */
    double of(double[] point) {
        return Arrays.stream(context.structure().integers())
                .mapToDouble(j -> gapOf(point[j]))
                .sum();
    }

    double weight(int j) {
        double initial = 1 + Math.max(0, context.priority(j));
        return initial + (counts[j] == 0 ? 0 : gamma * sums[j] / counts[j]);
    }

    boolean isNearlyIntegral(double[] point) {
        return context.problem().fractionality(point) <= Math.max(1e-4, earlyExit);
    }

    /** Puts a local minimisation of the gap on an pending, within the cells around the start, and learns from the result. */
    void minimise(
            PendingSolve pending,
            Problem region,
            double[] start,
            NlpOptions limits,
            PendingSolve.Then<NlpResult> then) {
        NlpOptions options = limits.withTolerance(1e-5)
                .withEarlyExit(point -> context.problem().fractionality(point) < earlyExit);
        // Half way between two integers the gap has no slope, so the start is moved a little.
        double[] moved = Variety.shaken(region, start, 0.02, context.random());
        pending.nlp(inCells(region, start), moved, options, (result, deadline) -> {
            if (result.isNearlyFeasible()) {
                learn(region, result.point());
            }
            then.accept(result, deadline);
        });
    }

    Problem inCells(Problem region, double[] point) {
        double[] lower = region.lowerBounds();
        double[] upper = region.upperBounds();
        FormulaBuilder gap = Formula.builder();
        for (int j : region.freeIntegers()) {
            double floor = Math.max(lower[j], Math.min(upper[j] - 1, Math.floor(point[j])));
            lower[j] = floor;
            upper[j] = floor + 1;
            double weight = weight(j);
            gap.product(-weight, j, j).linear(weight * (2 * floor + 1), j).constant(-weight * floor * (floor + 1));
        }
        // Left as integers, presolve could find a cell empty that only lacks an integral point.
        return region.relaxed().withBounds(lower, upper).minimising(gap.build());
    }

    void learn(Problem node, double[] point) {
        for (int j : node.freeIntegers()) {
            sums[j] += gapOf(point[j]);
            counts[j]++;
        }
    }

    private static double gapOf(double value) {
        double part = value - Math.floor(value);
        return part * (1 - part);
    }
}
