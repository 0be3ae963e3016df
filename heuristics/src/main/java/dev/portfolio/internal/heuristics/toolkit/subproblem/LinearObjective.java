package dev.portfolio.internal.heuristics.toolkit.subproblem;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.analysis.LinearRelaxation;
import dev.portfolio.internal.model.expression.Formula;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Linear functions that lie below the objective, and so carry the objective cut into a MILP. */
final class LinearObjective {
    private static final int MOST_TANGENTS = 30;

    /** An objective is relaxed if it has no more nonlinear parts than this, or than the problem has variables and rows. */
    private static final int FEW_PARTS = 200;

    /** A region, perhaps with further variables and rows, and functions on it that no solution has above its objective. */
    record Estimates(Problem region, List<Formula> functions) {
        List<Row> atMost(double level) {
            return Double.isFinite(level)
                    ? functions.stream()
                            .map(function -> Row.atMost(function, level))
                            .toList()
                    : List.of();
        }
    }

    private final Context context;
    private final Problem problem;
    private final Deque<Formula> tangents = new ArrayDeque<>();
    private @Nullable Problem relaxation;

    LinearObjective(Context context) {
        this.context = context;
        problem = context.problem();
    }

    /** Returns the tangent at a point, if the objective is convex and not linear. */
    Optional<Formula> tangentAt(double[] x) {
        return !problem.objective().isLinear() && isConvex()
                ? Tangents.of(problem.objective(), x, new double[x.length])
                : Optional.empty();
    }

    void learnAt(double[] point) {
        tangentAt(problem.clamp(point)).ifPresent(tangents::addLast);
        if (tangents.size() > MOST_TANGENTS) {
            tangents.removeFirst();
        }
    }

    /** Returns the objective itself, its newest tangents, or its linear relaxation once there is an incumbent to beat. */
    Estimates on(Problem region) {
        Formula objective = problem.objective();
        if (objective.isLinear()) {
            return new Estimates(region, List.of(objective));
        } else if (isConvex()) {
            return new Estimates(region, List.copyOf(tangents));
        }
        boolean affordable = objective.productCount() + objective.termCount() <= Math.max(FEW_PARTS, problem.size());
        return affordable && context.board().incumbent().isPresent()
                ? relaxedOn(region)
                : new Estimates(region, List.of());
    }

    private boolean isConvex() {
        return context.structure().convexity().objective().isConvex();
    }

    /** The relaxation's auxiliary variables move behind those that the region has. */
    private Estimates relaxedOn(Problem region) {
        if (relaxation == null) {
            relaxation = LinearRelaxation.of(problem.withOnlyRows(List.of())).problem();
        }
        int own = problem.variableCount();
        int[] renamed = IntStream.range(0, relaxation.variableCount())
                .map(j -> j < own ? j : j - own + region.variableCount())
                .toArray();
        Problem wider = region.withVariables(renamed.length - own, 0, 0, false);
        double[] lower = wider.lowerBounds();
        double[] upper = wider.upperBounds();
        for (int j = own; j < renamed.length; j++) {
            lower[renamed[j]] = relaxation.lower(j);
            upper[renamed[j]] = relaxation.upper(j);
        }
        double[] unused = new double[renamed.length];
        List<Row> rows = relaxation.rows().stream()
                .map(row -> new Row(row.body().substitute(renamed, unused), row.lower(), row.upper()))
                .toList();
        return new Estimates(
                wider.withBounds(lower, upper).withRows(rows),
                List.of(relaxation.objective().substitute(renamed, unused)));
    }
}
