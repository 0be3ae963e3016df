package dev.portfolio.internal.heuristics.pump;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.toolkit.subproblem.ObjectiveCut;
import dev.portfolio.internal.heuristics.toolkit.subproblem.PendingSolve;
import dev.portfolio.internal.heuristics.toolkit.subproblem.RoundingSolver;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.analysis.distance.Distance;
import dev.portfolio.internal.model.analysis.distance.Norm;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/**
 * Rounds by the MILP or MIQP (17) to (19), over the linear rows and the outer approximation of the convex ones. Tabu
 * solutions are passed over; if the solver returns no others, a no-good cut excludes the best and it is called again.
 */
final class SolvedRounding implements RoundingStep {
    private static final int MOST_NO_GOODS = 40;
    private static final int MOST_SOLVES = 4;

    private final Context context;
    private final Norm norm;
    private final int[] integers;
    private final Problem linearPart;

    private final RoundingSolver solver;
    private final TabuList tabu;
    private final Deque<double[]> excluded = new ArrayDeque<>();

    SolvedRounding(Context context, Norm norm, ObjectiveCut cut) {
        this.context = context;
        this.norm = norm;
        Problem problem = context.problem();
        integers = context.structure().integers();
        linearPart = problem.withOnlyRows(
                problem.rows().stream().filter(row -> row.body().isLinear()).toList());

        solver = new RoundingSolver(context, cut);
        tabu = new TabuList(integers.length);
    }

    @Override
    public void round(PendingSolve pending, double[] relaxed, PendingSolve.Then<Optional<double[]>> then) {
        solver.cutAt(relaxed);
        solve(pending, new Distance(norm, integers, relaxed), MOST_SOLVES, then);
    }

    @Override
    public void restart() {
        tabu.clear();
        excluded.clear();
    }

    private void solve(
            PendingSolve pending, Distance distance, int solves, PendingSolve.Then<Optional<double[]>> then) {
        Problem region = linearPart;
        for (double[] point : excluded) {
            region = NoGoodCut.excluding(point, integers, region);
        }
        solver.solve(pending, distance.minimisedOver(region), (result, deadline) -> {
            Optional<double[]> allowed = firstAllowed(result.points());
            if (allowed.isPresent() || result.points().isEmpty() || solves == 1) {
                then.accept(allowed, deadline);
            } else {
                solve(pending, distance, solves - 1, then);
            }
        });
    }

    private Optional<double[]> firstAllowed(List<double[]> points) {
        for (double[] point : points) {
            if (tabu.admit(context.completer().hash(point))) {
                return Optional.of(point);
            }
            exclude(point);
        }
        return Optional.empty();
    }

    private void exclude(double[] point) {
        long hash = context.completer().hash(point);
        if (excluded.stream().noneMatch(other -> context.completer().hash(other) == hash)) {
            excluded.addLast(point);
        }
        if (excluded.size() > MOST_NO_GOODS) {
            excluded.removeFirst();
        }
    }
}
