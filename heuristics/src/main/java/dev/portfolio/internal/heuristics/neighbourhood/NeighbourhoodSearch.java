package dev.portfolio.internal.heuristics.neighbourhood;

import dev.portfolio.internal.config.Setting;
import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Heuristic;
import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Adaptive large-neighbourhood search: fix most integers of a solution, search the rest, and move to what is better.
 * Neighbourhoods that gain are chosen more often, and each one's size is tuned to the time allowed.
 *
 * <p>When the walk stalls it is kicked: a few integers are forced to change, and the best solution under that constraint
 * is sought, however poor. Then they are released, and the walk descends to another local optimum. When many kicks have led nowhere, a far larger one takes the walk to an island: it then kicks the best solution that it has found there, and pays the incumbent no heed until the island stalls too.
 */
public final class NeighbourhoodSearch implements Heuristic {
    private static final Setting<Double> SECONDS = Setting.number(
            "lns.seconds", 0.2, 0.01, 600, "The time for one neighbourhood. It grows while the search stalls.");

    public static final List<HeuristicType> TYPES = List.of(
            type(
                    "lns-lp",
                    "Adaptive large-neighbourhood search, with our branch and cut on the linear relaxation",
                    RelaxedSubsolver::new),
            type("lns", "Adaptive large-neighbourhood search, with SCIP on the sub-MINLPs", GlobalSubsolver::new),
            type(
                    "lns-dive",
                    "Adaptive large-neighbourhood search, with NLP dives on the sub-MINLPs",
                    DivingSubsolver::new),
            type("trust-region", "MILP steps on the model linearised at a solution", LinearisedSubsolver::new),
            type(
                    "patch",
                    "The steps of trust-region, with the distant continuous variables fixed",
                    context -> new PatchSubsolver(context, 50, LinearisedSubsolver::new)),
            type(
                    "patch-lp",
                    "The search of lns-lp, with the distant continuous variables fixed",
                    context -> new PatchSubsolver(context, 400, RelaxedSubsolver::new)),
            type(
                    "undercover",
                    "Fixes alternating sides of the products, and solves the MILP that is left",
                    CoverSubsolver::new));

    private static final int FIRST_FREE = 25;
    private static final int PATIENCE = 10;
    private static final int PATIENCE_WHILE_FORCED = 3;

    /** So many kicks without a better solution end the stay around the incumbent, or on an island. */
    private static final int KICKS_PER_STAY = 20;

    /** A kick forces up to this many changes at first, and more as the stall goes on. */
    private static final int USUAL_KICK = 6;

    /** The way to an island changes up to this part of the integers. */
    private static final double FARTHEST = 0.3;

    /** The time for a neighbourhood grows by as much again with every so many kicks, and later by their square root. */
    private static final double KICKS_PER_DOUBLING = 10;

    private final Context context;
    private final Subsolver subsolver;
    private final Optional<String> objection;
    private final Fixer fixer;
    private final List<Arm> arms;
    private final int integers;

    /** Where the walk stands. Null after a kick, until a solution is found. */
    private @Nullable Solution current;

    private double[] centre = {};
    private double bestSeen = Double.POSITIVE_INFINITY;
    private boolean forced;
    private int failures;
    private int kicks;
    private int kicksThisStay;
    private boolean onIsland;

    /** The best solution of the island, once there is one. */
    private @Nullable Solution islandBest;

    NeighbourhoodSearch(Context context, Subsolver subsolver) {
        this.context = context;
        this.subsolver = subsolver;
        integers = context.structure().integers().length;
        objection = integers == 0 ? Optional.of("no integers") : subsolver.objection();
        fixer = new Fixer(objection.isPresent() ? Problem.EMPTY : context.problem());
        double share = Math.min(0.4, FIRST_FREE / Math.sqrt(100.0 * integers + 1));
        arms = Arrays.stream(Neighbourhood.values())
                .map(kind -> new Arm(kind, share))
                .toList();
    }

    private static HeuristicType type(String name, String summary, Function<Context, Subsolver> subsolver) {
        return new HeuristicType(
                name,
                summary,
                HeuristicType.Role.IMPROVES,
                true,
                List.of(SECONDS),
                context -> new NeighbourhoodSearch(context, subsolver.apply(context)));
    }

    @Override
    public Outcome run(Slice slice) {
        if (objection.isPresent()) {
            return new Outcome.Skipped(objection.get());
        }
        while (!slice.over()) {
            Solution incumbent = context.board().incumbent().orElse(null);
            if (incumbent == null) {
                return Outcome.IDLE;
            } else if (isBetter(incumbent.objective(), bestSeen)
                    && (!onIsland || (current != null && !isBetter(incumbent.objective(), current.objective())))) {
                recentre(incumbent);
            } else if (failures >= (forced ? PATIENCE_WHILE_FORCED : PATIENCE)) {
                moveOn(incumbent);
            }
            step(slice);
        }
        return Outcome.PAUSED;
    }

    private void step(Slice slice) {
        long begun = Work.ticks();
        Arm arm = choose();
        Problem subproblem = fixer.leaving(arm.freeOf(integers), arm.neighbourhood.rank(context, centre), centre);
        double toBeat = current == null ? Double.POSITIVE_INFINITY : current.objective();
        double seconds = context.settings().get(SECONDS)
                * subsolver.pace()
                * Math.min(1 + kicks / KICKS_PER_DOUBLING, 1 + Math.sqrt(kicks));
        Subsolver.Attempt attempt = subsolver.search(
                subproblem, centre, margin(toBeat), slice.stop().within(seconds));
        Optional<Solution> better = attempt.best().filter(found -> isBetter(found.objective(), toBeat));
        if (current != null && !slice.stop().expired()) {
            arm.record(better.isPresent(), attempt.finished(), Work.secondsSince(begun));
            arms.forEach(other -> other.follow(arm));
        }
        failures++;
        better.ifPresent(this::moveTo);
    }

    private void recentre(Solution incumbent) {
        bestSeen = incumbent.objective();
        kicks = 0;
        kicksThisStay = 0;
        onIsland = false;
        release();
        moveTo(incumbent);
    }

    /** Releases the forced changes if there are any, and else kicks. */
    private void moveOn(Solution incumbent) {
        boolean descend = forced && current != null;
        release();
        failures = 0;
        if (descend) {
            return;
        }
        kicks++;
        boolean leaving = ++kicksThisStay > KICKS_PER_STAY;
        if (leaving) {
            onIsland = !onIsland;
            islandBest = null;
            kicksThisStay = 0;
        }
        Solution home = onIsland && islandBest != null ? islandBest : incumbent;
        int choice = context.random().nextInt(4);
        if (leaving ? onIsland : choice == 0 && !onIsland) {
            List<Solution> pool = context.board().pool();
            centre = pool.get(context.random().nextInt(pool.size())).point();
        } else if (choice <= 1 || current == null || leaving) {
            centre = home.point();
        }
        int most = onIsland && islandBest == null
                ? USUAL_KICK
                        + (int) Math.pow(FARTHEST * integers, context.random().nextDouble(0.5, 1))
                : Math.min(1 + kicks, USUAL_KICK + kicks / KICKS_PER_STAY);
        for (int k = context.random().nextInt(onIsland && islandBest == null ? most / 2 : 0, most); k >= 0; k--) {
            forced |= fixer.forceChange(centre, context.random());
        }
        current = forced ? null : home;
    }

    private void release() {
        fixer.release();
        forced = false;
    }

    private void moveTo(Solution solution) {
        if (onIsland && (islandBest == null || isBetter(solution.objective(), islandBest.objective()))) {
            islandBest = solution;
            kicksThisStay = 0;
        }
        current = solution;
        centre = solution.point();
        failures = 0;
    }

    private Arm choose() {
        double ticket = context.random().nextDouble()
                * arms.stream().mapToDouble(Arm::appeal).sum();
        for (Arm arm : arms) {
            ticket -= arm.appeal();
            if (ticket <= 0) {
                return arm;
            }
        }
        return arms.get(0);
    }

    /** Gains within the solvers' tolerances would keep the walk in one place for ever. */
    static boolean isBetter(double objective, double than) {
        return objective < margin(than);
    }

    private static double margin(double objective) {
        return Double.isFinite(objective) ? objective - Math.max(1e-7, 1e-5 * Math.abs(objective)) : objective;
    }
}
