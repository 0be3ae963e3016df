package dev.portfolio.internal.heuristics.lns;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.analysis.patch.Neighbourhood;
import dev.portfolio.internal.model.analysis.patch.Patch;
import dev.portfolio.internal.model.util.Throttle;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.presolve.Fixer;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An iterated local search. It descends from the incumbent, and when it stalls it is kicked: a few integers are forced to change, and
 * the best solution under that constraint is sought, however poor. Then they are released, and the walk descends to another local
 * optimum. When many kicks have led nowhere, a far larger one takes it to an island: it then kicks the best solution that it has found
 * there, and pays the incumbent no heed until the island stalls too.
 */
final class Walk implements Centre {
    private static final int PATIENCE = 10;
    private static final int PATIENCE_WHILE_FORCED = 3;

    /** So many kicks without a better solution end the stay around the incumbent, or on an island. */
    private static final int KICKS_PER_STAY = 20;

    /** A kick forces up to this many changes at first, and more as the stall goes on. */
    private static final int USUAL_KICK = 6;

    /** The way to an island changes up to this part of the integers. */
    private static final double FARTHEST = 0.3;

    private final Context context;
    private final Fixer fixer;
    private final Optional<Throttle> polishes;

    /** Where the walk stands. Its objective is infinite after a kick, until a solution is found. */
    private Solution current = new Solution(new double[0], Double.POSITIVE_INFINITY);

    private List<Neighbourhood.Bound> forced = List.of();
    private double bestSeen = Double.POSITIVE_INFINITY;
    private int failures;
    private int kicks;
    private int kicksThisStay;
    private boolean onIsland;

    /** The best solution of the island, once there is one. */
    private @Nullable Solution islandBest;

    /** A walk whose steps hold some continuous variables gets a throttle, and polishes its gains as often as that allows. */
    Walk(Context context, Fixer fixer, Optional<Throttle> polishes) {
        this.context = context;
        this.fixer = fixer;
        this.polishes = polishes;
    }

    /** Returns what an objective must be below to count as better. Gains within the solvers' tolerances would never end. */
    static double below(double objective) {
        return Double.isFinite(objective) ? objective - Math.max(1e-7, 1e-5 * Math.abs(objective)) : objective;
    }

    static boolean isBetter(double objective, double than) {
        return objective < below(than);
    }

    @Override
    public Solution next(Deadline deadline) {
        Solution incumbent = context.board().incumbent().orElseThrow();
        if (isBetter(incumbent.objective(), bestSeen)
                && (!onIsland || !isBetter(incumbent.objective(), current.objective()))) {
            bestSeen = incumbent.objective();
            kicks = 0;
            kicksThisStay = 0;
            onIsland = false;
            forced = List.of();
            moveTo(incumbent);
        } else if (failures >= (forced.isEmpty() ? PATIENCE : PATIENCE_WHILE_FORCED)) {
            boolean descend = !forced.isEmpty() && Double.isFinite(current.objective());
            forced = List.of();
            failures = 0;
            if (!descend) {
                kick(incumbent);
            }
        }
        failures++;
        return current;
    }

    @Override
    public List<Neighbourhood.Bound> forced() {
        return forced;
    }

    @Override
    public double improve(Patch patch, double[] inner, Deadline deadline) {
        double before = context.board().best();
        double[] point = patch.expand(inner);
        Optional<Solution> offered = context.board().offer(point);
        offered.ifPresent(this::moveTo);
        Runnable polish = () -> context.completer()
                .polish(point, deadline.extended())
                .filter(polished -> polished.objective() < current.objective())
                .ifPresent(this::moveTo);
        if (offered.isEmpty()) {
            polish.run();
        } else {
            polishes.filter(Throttle::isDue).ifPresent(throttle -> throttle.spend(polish));
        }
        return Math.max(0, before - current.objective());
    }

    private void kick(Solution incumbent) {
        kicks++;
        boolean leaving = ++kicksThisStay > KICKS_PER_STAY;
        if (leaving) {
            onIsland = !onIsland;
            islandBest = null;
            kicksThisStay = 0;
        }
        Solution home = onIsland && islandBest != null ? islandBest : incumbent;
        double[] centre = current.point();
        int choice = context.random().nextInt(4);
        if (leaving ? onIsland : choice == 0 && !onIsland) {
            List<Solution> pool = context.board().pool();
            centre = pool.get(context.random().nextInt(pool.size())).point();
        } else if (choice <= 1 || !Double.isFinite(current.objective()) || leaving) {
            centre = home.point();
        }
        boolean far = onIsland && islandBest == null;
        int most = far
                ? USUAL_KICK
                        + (int) Math.pow(
                                FARTHEST * context.structure().integers().length,
                                context.random().nextDouble(0.5, 1))
                : Math.min(1 + kicks, USUAL_KICK + kicks / KICKS_PER_STAY);
        forced = fixer.changes(1 + context.random().nextInt(far ? most / 2 : 0, most), centre);
        current = forced.isEmpty() ? home : new Solution(centre, Double.POSITIVE_INFINITY);
    }

    private void moveTo(Solution solution) {
        if (onIsland && (islandBest == null || isBetter(solution.objective(), islandBest.objective()))) {
            islandBest = solution;
            kicksThisStay = 0;
        }
        current = solution;
        failures = 0;
    }
}
