package dev.portfolio.internal.heuristics.lns;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Heuristic;
import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.analysis.Starts;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.presolve.Fixer;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A tabu search over assignments of the integers, each valued by completing it. A move changes an integer or two, and
 * propagation makes the further changes that this needs. When a sample of moves gains nothing the walk takes the least bad
 * of them; no assignment is completed twice, so it cannot cycle. On a nonconvex model some moves restart the continuous
 * variables instead.
 */
public final class FlipSearch implements Heuristic {
    public static final HeuristicType TYPE = new HeuristicType(
            "flip",
            "Tabu search over assignments, each completed by an LP or NLP",
            HeuristicType.Role.IMPROVES,
            true,
            List.of(),
            FlipSearch::new);

    private static final int LARGEST_SAMPLE = 150;
    private static final int LONGEST_WALK = 12;

    /** Where there are integers to move, most of the gain is in them, so few moves are restarts. */
    private static final double RESTART_SHARE = 0.1;

    /** Even a model with few integers gets a fair sample before a step uphill. */
    private static final int SMALLEST_SAMPLE = 10;

    /** A restart goes between 3% and all of the way to a random point, since the size of a basin is unknown. */
    private static final double RESTART_DECADES = 1.5;

    /** One change in so many is followed by another, for moves that pay only together. */
    private static final int FURTHER_CHANGE_ODDS = 3;

    private final Context context;
    private final Fixer fixer;
    private final int integers;
    private final double restartShare;
    private Solution current = new Solution(new double[0], Double.POSITIVE_INFINITY);
    private @Nullable Solution leastBad;
    private double bestSeen = Double.POSITIVE_INFINITY;
    private int failures;
    private int uphillSteps;

    private FlipSearch(Context context) {
        this.context = context;
        fixer = new Fixer(context.problem(), context.random());
        integers = context.structure().integers().length;
        boolean restarts = context.structure().hasNonlinearContinuous()
                && !context.structure().convexity().isConvex();
        restartShare = !restarts ? 0 : integers == 0 ? 1 : RESTART_SHARE;
    }

    @Override
    public Outcome run(Slice slice) {
        if (integers == 0 && restartShare == 0) {
            return new Outcome.Skipped("no integers");
        }
        while (!slice.over()) {
            Solution incumbent = context.board().incumbent().orElse(null);
            if (incumbent == null) {
                return Outcome.IDLE;
            } else if (Walk.isBetter(incumbent.objective(), bestSeen)) {
                bestSeen = incumbent.objective();
                uphillSteps = 0;
                moveTo(incumbent);
            } else if (failures >= Math.min(LARGEST_SAMPLE, SMALLEST_SAMPLE + integers)) {
                escape();
            }
            failures++;
            neighbour(slice.stop()).ifPresent(this::consider);
        }
        return Outcome.PAUSED;
    }

    private Optional<Solution> neighbour(Deadline deadline) {
        if (context.random().nextDouble() < restartShare) {
            double share = Math.pow(10, -RESTART_DECADES * context.random().nextDouble());
            double[] start = Starts.towardsRandom(context.problem(), current.point(), share, context.random());
            for (int j : context.structure().integers()) {
                start[j] = current.point()[j];
            }
            return context.completer()
                    .polish(start, deadline)
                    .filter(found -> Walk.isBetter(found.objective(), current.objective()));
        }
        int changes = 1;
        while (context.random().nextInt(FURTHER_CHANGE_ODDS) == 0) {
            changes++;
        }
        Optional<double[]> point = fixer.repaired(
                Rankings.complete(Rankings::support, context, current.point()),
                current.point(),
                fixer.changes(changes, current.point()));
        return point.flatMap(assignment -> context.completer().complete(assignment, deadline));
    }

    private void consider(Solution found) {
        if (Walk.isBetter(found.objective(), current.objective())) {
            moveTo(found);
        } else if (leastBad == null || found.objective() < leastBad.objective()) {
            leastBad = found;
        }
    }

    private void escape() {
        if (leastBad != null && ++uphillSteps <= LONGEST_WALK) {
            moveTo(leastBad);
        } else {
            List<Solution> pool = context.board().pool();
            uphillSteps = 0;
            moveTo(pool.get(context.random().nextInt(1 + context.random().nextInt(pool.size()))));
        }
    }

    private void moveTo(Solution solution) {
        current = solution;
        leastBad = null;
        failures = 0;
    }
}
