package dev.portfolio.internal.heuristics.lns;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.toolkit.subproblem.Variety;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.analysis.patch.Cover;
import dev.portfolio.internal.model.analysis.patch.Neighbourhood;
import dev.portfolio.internal.model.analysis.patch.RegionGrower;
import dev.portfolio.internal.model.analysis.patch.Surroundings;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.presolve.Fixer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The selectors of one search, and the tools that they share. Each tool is built when it is first needed. */
final class Selectors {
    /** A patch has this many continuous variables, and its integers' share of all times a random factor of up to {@link #WIDEST}. */
    private static final int FEWEST_NEAR = 30;

    private static final double WIDEST = 8;
    private static final int SEED_TRIES = 300;

    /** One guided region in so many is drawn towards another solution, and the rest towards a relaxed point. */
    private static final int CROSSOVER_ODDS = 4;

    /** A relaxed value this near to an integer is held there. */
    private static final double INTEGRAL = 1e-4;

    private final Context context;
    private final int[] integers;
    private final int[] continuous;
    private final Map<String, Ranking> rankings = Rankings.all();
    private @Nullable Fixer fixer;
    private @Nullable RegionGrower grower;
    private @Nullable Cover cover;

    Selectors(Context context) {
        this.context = context;
        Problem problem = context.problem();
        integers = context.structure().integers();
        continuous = IntStream.range(0, problem.variableCount())
                .filter(j -> !problem.isInteger(j) && !problem.isFixed(j))
                .toArray();
        rankings.values().removeIf(ranking -> !ranking.suits(context));
    }

    int continuousCount() {
        return continuous.length;
    }

    Fixer fixer() {
        fixer = fixer == null ? new Fixer(context.problem(), context.random()) : fixer;
        return fixer;
    }

    Cover cover() {
        cover = cover == null ? new Cover(context.problem()) : cover;
        return cover;
    }

    /** Returns the selectors of a scope, by their names. */
    Map<String, Selector> of(Scope scope) {
        Map<String, Selector> all = new LinkedHashMap<>();
        if (scope.roams()) {
            rankings.forEach((name, ranking) -> all.put(name, ranked(ranking, scope)));
        } else if (scope == Scope.REGION) {
            for (RegionGrower.Shape shape : RegionGrower.SHAPES) {
                all.put("guided-" + shape.name(), (request, end) -> region(shape, request, guide()));
                all.put(shape.name(), (request, end) -> region(shape, request, request.centre()));
            }
        } else {
            all.put("rens", (request, end) -> roundings(relaxed(end), request.size()));
            if (cover().objection().isEmpty()) {
                all.put("covered-rens", (request, end) -> coveredRoundings(relaxed(end), request.size()));
            }
        }
        return all;
    }

    private Selector ranked(Ranking ranking, Scope scope) {
        return (request, deadline) -> {
            double[] centre = request.centre();
            int[] order = Rankings.complete(ranking, context, centre);
            Work.charge(30L * order.length);
            int[] ownFirst = IntStream.concat(
                            Arrays.stream(order).filter(request.own()),
                            Arrays.stream(order).filter(request.own().negate()))
                    .toArray();
            List<Neighbourhood.Bound> open = fixer().leaving(request.size(), ownFirst, centre, request.forced());
            Neighbourhood freed = Neighbourhood.of(open, scope == Scope.NEAR ? near(open) : continuous);
            return scope == Scope.COVER ? freed.holding(cover().next(freed::frees, context.random()), centre) : freed;
        };
    }

    /** An integer that is forced away from the centre needs room around it as much as a free one. */
    private int[] near(List<Neighbourhood.Bound> open) {
        int[] seeds = open.stream().mapToInt(Neighbourhood.Bound::variable).toArray();
        double proportional = (double) seeds.length * continuous.length / integers.length;
        return Surroundings.of(
                context.structure(),
                seeds,
                FEWEST_NEAR + proportional * Math.pow(WIDEST, context.random().nextDouble()));
    }

    private Neighbourhood region(RegionGrower.Shape shape, Selector.Request request, double[] guide) {
        double[] centre = request.centre();
        RegionGrower growing = grower == null ? new RegionGrower(context.structure(), context.random()) : grower;
        grower = growing;
        IntSupplier seeds = () -> {
            boolean inUse = context.random().nextBoolean();
            return seed(
                    request.own(),
                    guide == centre
                            ? j -> !inUse || growing.isInUse(centre, j)
                            : j -> Math.abs(centre[j] - guide[j])
                                    > context.random().nextDouble());
        };
        return Neighbourhood.of(growing.grow(request.size(), shape, centre, guide, seeds, request.own()));
    }

    /** Returns a random one of the worker's own integers, of the wanted kind unless those are very rare. */
    private int seed(IntPredicate own, IntPredicate wanted) {
        int seed = integers[context.random().nextInt(integers.length)];
        for (int tries = 0; tries < SEED_TRIES && !(own.test(seed) && wanted.test(seed)); tries++) {
            Work.charge(40);
            int j = integers[context.random().nextInt(integers.length)];
            seed = own.test(j) ? j : seed;
        }
        return seed;
    }

    private double[] guide() {
        List<double[]> guides = Rankings.relaxedPoints(context);
        if (guides.isEmpty() || context.random().nextInt(CROSSOVER_ODDS) == 0) {
            guides = Rankings.pooledPoints(context);
        }
        return guides.get(context.random().nextInt(guides.size()));
    }

    private double[] relaxed(Deadline deadline) {
        return context.board().relaxedOptima().isEmpty()
                ? context.relaxation().point(deadline)
                : Variety.relaxedPoint(context, deadline);
    }

    /** Berthold, "RENS: the optimal rounding" (2014). About {@code size - 1} integers may go one further, in case no rounding is feasible. */
    private Neighbourhood roundings(double[] relaxed, int size) {
        List<Neighbourhood.Bound> bounds = new ArrayList<>();
        for (int j : integers) {
            double slack = context.random().nextInt(integers.length) < size - 1 ? 1 : 0;
            bounds.add(new Neighbourhood.Bound(
                    j, Math.floor(relaxed[j] + INTEGRAL) - slack, Math.ceil(relaxed[j] - INTEGRAL) + slack));
        }
        return Neighbourhood.of(bounds, continuous);
    }

    private Neighbourhood coveredRoundings(double[] relaxed, int size) {
        Neighbourhood roundings = roundings(relaxed, size);
        double[] rounded = context.problem().round(relaxed);
        List<Neighbourhood.Bound> bounds = new ArrayList<>(roundings.bounds());
        Arrays.stream(roundings.variables())
                .filter(cover().next(roundings::frees, context.random()))
                .forEach(j -> bounds.add(new Neighbourhood.Bound(j, rounded[j], rounded[j])));
        return new Neighbourhood(roundings.variables(), bounds);
    }
}
