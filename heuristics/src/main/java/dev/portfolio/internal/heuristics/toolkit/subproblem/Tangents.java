package dev.portfolio.internal.heuristics.toolkit.subproblem;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.analysis.Convexity;
import dev.portfolio.internal.model.expression.Formula;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Tangents of the rows that are provably convex. They hold for every solution, and go to all workers. */
final class Tangents {
    /** A row this near to its limit, relative, counts as active. */
    private static final double ACTIVE = 1e-4;

    /** A steeper tangent would trouble the MILP solver more than it helps. */
    private static final double STEEPEST = 1e7;

    private static final int MOST_CUTS = 600;

    /** The convex side of a row: {@code sign * (body - limit) <= 0}. */
    private record Side(Formula body, double sign, double limit) {
        double excess(double[] x) {
            return sign * (body.value(x) - limit) / Math.max(1, Math.abs(limit));
        }
    }

    private final Context context;
    private final List<Side> sides = new ArrayList<>();
    private final double[] zeros;
    private double[] lastPoint = new double[0];

    Tangents(Context context) {
        this.context = context;
        zeros = new double[context.problem().variableCount()];
        Convexity convexity = context.structure().convexity();
        List<Row> rows = context.problem().rows();
        for (int i = 0; i < rows.size(); i++) {
            Row row = rows.get(i);
            if (!row.body().isLinear() && convexity.row(i).isConvex()) {
                sides.add(new Side(row.body(), 1, row.upper()));
            } else if (!row.body().isLinear() && convexity.row(i).isConcave()) {
                sides.add(new Side(row.body(), -1, row.lower()));
            }
        }
        sides.removeIf(side -> !Double.isFinite(side.limit()));
    }

    /** Returns the tangent of a formula, unless it is flat, undefined or too steep. */
    static Optional<Formula> of(Formula formula, double[] x, double[] zeros) {
        Formula tangent = formula.tangent(x, zeros);
        boolean usable = tangent.size() > 0
                && Double.isFinite(tangent.constant())
                && IntStream.range(0, tangent.size()).allMatch(k -> Math.abs(tangent.linear(k)) <= STEEPEST);
        return usable ? Optional.of(tangent) : Optional.empty();
    }

    /** Shares the tangents of the rows that are active or violated at a point. */
    void cutAt(double[] point) {
        double[] x = context.problem().clamp(point);
        if (!Arrays.equals(x, lastPoint)) {
            lastPoint = x;
            cuts(x, -ACTIVE).forEach(context.board()::shareCut);
        }
    }

    /** Returns the tangents of the rows that a point violates, for this worker alone. */
    List<Row> violatedAt(double[] x) {
        return cuts(x, Tolerance.FEASIBILITY).map(cut -> Row.atMost(cut, 0)).toList();
    }

    /** Returns the newest cuts of all workers. */
    List<Row> shared() {
        List<Row> shared = context.board().cuts();
        return shared.subList(Math.max(0, shared.size() - MOST_CUTS), shared.size());
    }

    private Stream<Formula> cuts(double[] x, double leastExcess) {
        return sides.stream()
                .filter(side -> side.excess(x) >= leastExcess)
                .flatMap(side -> of(side.body(), x, zeros).stream()
                        .map(tangent -> Formula.builder()
                                .add(side.sign(), tangent)
                                .constant(-side.sign() * side.limit())
                                .build()));
    }
}
