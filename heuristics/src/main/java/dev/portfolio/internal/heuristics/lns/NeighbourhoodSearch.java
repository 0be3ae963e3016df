package dev.portfolio.internal.heuristics.lns;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Heuristic;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.heuristics.board.Domain;
import dev.portfolio.internal.heuristics.toolkit.bandit.Bandit;
import dev.portfolio.internal.heuristics.toolkit.bandit.Pairs;
import dev.portfolio.internal.heuristics.toolkit.subsolver.Subsolver;
import dev.portfolio.internal.heuristics.toolkit.subsolver.SubsolverType;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.analysis.patch.Neighbourhood;
import dev.portfolio.internal.model.analysis.patch.Patch;
import dev.portfolio.internal.model.analysis.patch.WorkingPoint;
import dev.portfolio.internal.model.util.Throttle;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;

/**
 * Adaptive large-neighbourhood search. In each step a {@link Selector} says what to free of a solution, that is cut out as a {@link
 * Patch}, and a {@link Subsolver} searches it. {@link Pairs} shares the time among them and sizes their steps, by what all workers have
 * learnt. A {@link Division} keeps the steps of several workers apart.
 */
final class NeighbourhoodSearch implements Heuristic {
    /** With fewer continuous variables than this, all of them are near. A sub-solver for small problems needs more to gain by holding some. */
    private static final int FEWEST_FOR_NEAR = 50;

    private static final int FEWEST_FOR_SMALL_NEAR = 400;

    /** The share of the regions grows by as much again with every so many variables and rows, up to a limit. */
    private static final double LINES_PER_REGION_SHARE = 1000;

    private static final double MOST_REGION_SHARES = 6;

    /** The first step of a method that costs a pass over the model counts as this many local solves. */
    private static final double SET_UP_SOLVES = 5;

    /** A gain in a region counts if it is this part of the region's own objective. */
    private static final double LEAST_GAIN = 1e-6;

    private static final int SEARCH_PER_POLISH = 8;

    /** The other workers hear of this one's steps about this often, and less often beyond so many, since all tell all. */
    private static final double TELLING_SECONDS = 0.05;

    private static final double TELLING_WORKERS = 8;

    private final Context context;
    private final Selectors selectors;
    private final WorkingPoint working;
    private final Descent descent;
    private final Division division;
    private final Throttle polishes = new Throttle(SEARCH_PER_POLISH);
    private final IdentityHashMap<Pairs.Method<Selector>, Scope> scopes = new IdentityHashMap<>();
    private final IdentityHashMap<Pairs.Method<Selector>, Centre> walks = new IdentityHashMap<>();
    private final Pairs<Selector> pairs;
    private double bestSeen = Double.POSITIVE_INFINITY;

    private NeighbourhoodSearch(Context context, String name, Selectors selectors, List<Searches.Entry> entries) {
        this.context = context;
        this.selectors = selectors;
        working = new WorkingPoint(context.structure());
        descent = new Descent(context, working);
        division = new Division(context);
        pairs = new Pairs<>(
                context.board().experience(),
                name,
                entries.stream().map(this::option).toList(),
                context.random());
    }

    /** Returns the search over those entries that suit the model. Searches of one name share their experience. */
    static Heuristic of(Context context, String name, List<Searches.Entry> entries) {
        if (context.structure().integers().length == 0) {
            return slice -> new Outcome.Skipped("no integers");
        }
        Selectors selectors = new Selectors(context);
        List<Searches.Entry> suitable = entries.stream()
                .filter(entry -> objection(context, selectors, entry).isEmpty())
                .toList();
        if (suitable.isEmpty()) {
            Outcome skipped = new Outcome.Skipped(
                    objection(context, selectors, entries.get(0)).orElseThrow());
            return slice -> skipped;
        }
        return new NeighbourhoodSearch(context, name, selectors, suitable);
    }

    @Override
    public Outcome run(Slice slice) {
        if (context.board().incumbent().isEmpty() && !scopes.containsValue(Scope.ROUNDINGS)) {
            return Outcome.IDLE;
        }
        Deadline telling = Deadline.after(0);
        while (!slice.over()) {
            if (telling.expired()) {
                context.board().tellLessons();
                telling = Deadline.after(TELLING_SECONDS
                        * Math.max(1, context.board().experience().searchers() / TELLING_WORKERS));
            }
            if (Walk.isBetter(context.board().best(), bestSeen)) {
                pairs.refresh();
            }
            bestSeen = context.board().best();
            step(pairs.choose(), slice.stop());
            descent.catchUp(slice.stop());
        }
        descent.publish();
        return Outcome.PAUSED;
    }

    private void step(Pairs.Task<Selector> task, Deadline stop) {
        boolean roams = Objects.requireNonNull(scopes.get(task.method())).roams();
        if (roams) {
            descent.publish();
        }
        Centre centre = roams ? walks.computeIfAbsent(task.method(), this::walk) : descent;
        Solution from = centre.next(stop);
        long begun = Work.ticks();
        double seconds = task.method().seconds() * pairs.stretch();
        working.moveTo(from.point());
        // A walk that has left the incumbent is in nobody's way.
        Optional<IntPredicate> own = from.objective() <= context.board().best() || !roams
                ? division.ownPart(task.size(), pairs.fruitlessSeconds())
                : Optional.empty();
        Patch patch = working.cut(select(task, from, centre.forced(), own.orElse(j -> true), stop));
        double margin = roams
                ? from.objective() - Walk.below(from.objective())
                : LEAST_GAIN * Math.max(0.1, Math.abs(patch.objective()));
        boolean kicked = !Double.isFinite(from.objective());
        Deadline deadline = stop.within(seconds);
        SubsolverType.Result result = task.method()
                .solver()
                .search(
                        roams ? context.on(patch) : context.onRegion(patch),
                        patch.centre(),
                        kicked ? Double.POSITIVE_INFINITY : patch.objective() - margin,
                        deadline);
        double gain = result.best()
                .map(inner -> centre.improve(patch, inner, deadline))
                .orElse(0.0);

        // Far from the incumbent nothing is gained, so the selectors of a walk are compared by how often they descend.
        double merit = roams ? result.best().isPresent() && !kicked ? 1 : 0 : gain;
        boolean cramped = own.isPresent() && result.finished() && patch.variables().length < task.size();
        boolean telling = !(roams && kicked) && !cramped && !stop.expired();
        pairs.learn(
                task, gain, merit, Optional.of(result.finished()).filter(unused -> telling), Work.secondsSince(begun));
    }

    /** A step that can only gain by beating the incumbent stays within the shared bounds. */
    private Neighbourhood select(
            Pairs.Task<Selector> task,
            Solution from,
            List<Neighbourhood.Bound> forced,
            IntPredicate own,
            Deadline stop) {
        Domain domain = context.board().domain();
        boolean bounded = forced.isEmpty() && domain.holdsFor(from.objective());
        Problem box = bounded ? domain.box() : context.problem();
        Neighbourhood chosen = task.selector()
                .select(new Selector.Request(from.point(), forced, task.size(), own.and(j -> !box.isFixed(j))), stop);
        return bounded ? domain.narrow(chosen, from.point()) : chosen;
    }

    private Centre walk(Pairs.Method<Selector> method) {
        return new Walk(
                context, selectors.fixer(), Optional.of(polishes).filter(unused -> scopes.get(method) != Scope.WHOLE));
    }

    private Bandit.Option<Pairs.Method<Selector>> option(Searches.Entry entry) {
        Problem problem = context.problem();
        int integers = context.structure().integers().length;
        boolean region = entry.scope() == Scope.REGION;
        Pairs.Sizes sizes = region
                ? Pairs.Sizes.ofRegions(entry.solver(), problem)
                : entry.scope().roams()
                        ? new Pairs.Sizes(
                                (int) Math.ceil(Math.min(0.4 * integers, 2.5 * Math.sqrt(integers))), 2, integers)
                        : new Pairs.Sizes(1, 1, integers + 1);
        Pairs.Method<Selector> method = new Pairs.Method<>(
                entry.solver(),
                entry.pace() * context.settings().get(Searches.SECONDS),
                sizes,
                selectors.of(entry.scope()).entrySet().stream()
                        .map(named -> new Bandit.Option<>(named.getValue(), named.getKey(), 1, 0))
                        .toList());
        scopes.put(method, entry.scope());
        return new Bandit.Option<>(
                method,
                entry.name(),
                entry.share()
                        * (region ? Math.min(MOST_REGION_SHARES, 1 + problem.size() / LINES_PER_REGION_SHARE) : 1),
                method.seconds() / 2
                        + (region ? 0 : SET_UP_SOLVES * context.solvers().typicalSeconds(problem)));
    }

    private static Optional<String> objection(Context context, Selectors selectors, Searches.Entry entry) {
        boolean small = entry.solver().largestRegion() < SubsolverType.ANY;
        int continuous = selectors.continuousCount();
        if (entry.scope() == Scope.NEAR && continuous < (small ? FEWEST_FOR_SMALL_NEAR : FEWEST_FOR_NEAR)) {
            return Optional.of("few continuous variables");
        } else if (entry.scope() == Scope.WHOLE
                && small
                && continuous > entry.solver().largestRegion()) {
            return Optional.of("too many continuous variables");
        }
        return entry.solver()
                .solver()
                .objection(context)
                .or(() -> entry.scope() == Scope.COVER ? selectors.cover().objection() : Optional.empty());
    }
}
