package dev.portfolio.internal.heuristics.region;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Heuristic;
import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.heuristics.board.Change;
import dev.portfolio.internal.heuristics.toolkit.subproblem.Throttle;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Large-neighbourhood search for large models. A step frees one region of the constraint graph, continuous variables included, and
 * costs what that region costs. Its result is a sparse {@link Change}, which counts even if another worker has moved on meanwhile.
 */
public final class RegionSearch implements Heuristic {
    public static final HeuristicType TYPE = new HeuristicType(
            "region",
            "Improves one region of a large model at a time, at a cost that depends on the region alone",
            HeuristicType.Role.IMPROVES,
            true,
            List.of(),
            context -> new RegionSearch(context, PatchSolver.allFor(context)));

    /** The time of a step. It grows by as much again with every {@link #PATIENCE} fruitless steps, and the regions grow with it. */
    private static final double SECONDS = 0.3;

    private static final int PATIENCE = 30;

    /** A gain counts if it is this part of the patch's own objective. */
    private static final double LEAST_GAIN = 1e-6;

    /** Checking and polishing the whole point each get one part of the time to this many for the rest. */
    private static final int SEARCH_PER_CHECK = 10;

    private static final int SEARCH_PER_POLISH = 5;
    private static final int SEED_TRIES = 300;

    /** A shape, and whether the region is drawn towards another point. */
    private record Style(Grower.Shape shape, boolean guided) {}

    private final Context context;
    private final int[] integers;
    private final Plan plan;
    private final Grower grower;
    private final Bandit<PatchSolver> solvers;
    private final Bandit<Style> styles;
    private final Throttle checks = new Throttle(SEARCH_PER_CHECK);
    private final Throttle purifications = new Throttle(1);
    private final Throttle polishes = new Throttle(SEARCH_PER_POLISH);

    /** The objective of the incumbent that the plan was last in step with. */
    private double base = Double.POSITIVE_INFINITY;

    private boolean unpublished;
    private boolean unpolished;
    private int fruitless;

    RegionSearch(Context context, List<PatchSolver> patchSolvers) {
        this.context = context;
        integers = context.structure().integers();
        plan = new Plan(context.structure());
        grower = new Grower(context.structure(), context.random());
        solvers = new Bandit<>(patchSolvers);
        styles = new Bandit<>(Grower.SHAPES.stream()
                .flatMap(shape -> Stream.of(new Style(shape, true), new Style(shape, false)))
                .toList());
        polishes.postpone(context.solvers().typicalSeconds(context.problem()));
    }

    @Override
    public Outcome run(Slice slice) {
        if (integers.length == 0) {
            return new Outcome.Skipped("no integers");
        } else if (context.board().incumbent().isEmpty()) {
            return Outcome.IDLE;
        }
        while (!slice.over()) {
            follow(context.board().incumbent().orElseThrow(), slice.stop());
            step(slice.stop());
            if (unpolished && polishes.isDue()) {
                publish();
                unpolished = false;
                polishes.spend(() -> context.completer().polish(plan.point(), slice.stop()));
            } else if (checks.isDue()) {
                publish();
            }
        }
        publish();
        return Outcome.PAUSED;
    }

    private void step(Deadline deadline) {
        long begun = Work.ticks();
        PatchSolver solver = solvers.choose();
        Style style = styles.choose();
        double[] guide = style.guided() ? guide() : plan.point();
        Patch patch = plan.cut(grower.grow(solver.size(), style.shape(), plan.point(), guide, () -> seed(guide)));
        double cutoff = patch.objective() - LEAST_GAIN * Math.max(1e-1, Math.abs(patch.objective()));
        Optional<double[]> better = solver.search(
                        context,
                        patch.problem(),
                        patch.centre(),
                        cutoff,
                        deadline.within(SECONDS * (1 + (double) fruitless / PATIENCE)))
                .filter(inner -> plan.admits(patch, inner));
        better.ifPresent(inner -> {
            context.board().changeLog().record(patch.changeTo(inner), base);
            plan.apply(patch, inner);
            unpublished = true;
            unpolished = true;
        });
        fruitless = better.isPresent() ? fruitless * 3 / 4 : fruitless + 1;
        double spent = Work.secondsSince(begun);
        solvers.record(solver, better.map(patch::gain).orElse(0.0), spent);
        styles.record(style, better.map(patch::gain).orElse(0.0), spent);
    }

    /** Returns a relaxed optimum or another good solution. */
    private double[] guide() {
        List<double[]> guides = new ArrayList<>(context.board().guides());
        context.board().relaxedOptima().forEach(relaxed -> guides.add(relaxed.point()));
        if (guides.isEmpty() || context.random().nextInt(4) == 0) {
            List<Solution> pool = context.board().pool();
            return pool.get(context.random().nextInt(pool.size())).point();
        }
        return guides.get(context.random().nextInt(guides.size()));
    }

    /** Returns an integer on which the guide disagrees or, without one, as often an integer in use as any other. */
    private int seed(double[] guide) {
        double[] point = plan.point();
        boolean inUse = context.random().nextBoolean();
        int j = integers[context.random().nextInt(integers.length)];
        for (int tries = 0;
                tries < SEED_TRIES
                        && !(guide == point
                                ? !inUse || grower.isInUse(point, j)
                                : Math.abs(point[j] - guide[j])
                                        > context.random().nextDouble());
                tries++) {
            j = integers[context.random().nextInt(integers.length)];
        }
        return j;
    }

    /** Moves to an incumbent that came from elsewhere. */
    private void follow(Solution incumbent, Deadline deadline) {
        if (incumbent.objective() != base) {
            base = incumbent.objective();
            if (purifications.isDue()) {
                purifications.spend(() -> plan.reset(Purifier.purified(context, incumbent, deadline)));
            } else {
                plan.reset(incumbent.point());
            }
            unpublished = false;
        }
    }

    /** If the model as read rejects the plan, or another has become the incumbent, the next step begins by following that. */
    private void publish() {
        if (unpublished) {
            unpublished = false;
            checks.spend(() -> base = context.board()
                    .offerRecorded(plan.point())
                    .map(Solution::objective)
                    .orElse(Double.POSITIVE_INFINITY));
        }
    }
}
