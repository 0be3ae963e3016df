package dev.portfolio.internal.heuristics.toolkit.repair;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.board.Experience;
import dev.portfolio.internal.heuristics.toolkit.bandit.Bandit;
import dev.portfolio.internal.heuristics.toolkit.bandit.Pairs;
import dev.portfolio.internal.heuristics.toolkit.subsolver.SubsolverType;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.analysis.patch.Patch;
import dev.portfolio.internal.model.analysis.patch.RegionGrower;
import dev.portfolio.internal.model.analysis.patch.WorkingPoint;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import dev.portfolio.internal.model.util.Throttle;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.dispatch.OpenNlp;
import dev.portfolio.internal.solvers.nlp.NlpResult;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Mends an infeasible point whose integers are integral. Each step frees a region around a violated row, gives the
 * violated rows there a slack, and searches for less of it; rows that hold must go on holding. It is the search for
 * feasibility of Munguía, Ahmed, Bader, Nemhauser and Shao, "Alternating criteria search: a parallel large neighborhood
 * search algorithm for mixed integer programs" (2018), at the cost of a region.
 */
public final class Repairer {
    /** The time of a step. It grows by as much again with every few fruitless steps. */
    private static final double SECONDS = 0.4;

    private static final int STEPS_PER_DOUBLING = 3;

    /** So many fruitless steps in a row end the first repair. Each later one gets as many more. */
    private static final int PATIENCE = 8;

    /** A row's slack is counted in units of its present violation. It may grow this large if others shrink more. */
    private static final double MOST_SLACK = 4;

    /** What the whole objective of a region is worth beside one violated row. It only breaks ties. */
    private static final double OBJECTIVE_WORTH = 0.2;

    /** A step must take this much slack away. */
    private static final double LEAST_GAIN = 0.05;

    /** With more violated rows than this, one solve of the whole model mends most of them sooner than regions would. */
    private static final int MANY = 60;

    private final Context context;
    private final WorkingPoint working;
    private final RegionGrower grower;
    private final Pairs<RegionGrower.Shape> pairs;
    private final List<Integer> violated = new ArrayList<>();
    private final Throttle completions = new Throttle(4);
    private double[] guide = {};
    private @Nullable OpenNlp easing;
    private boolean underWay;
    private boolean uncompleted;
    private int repairs;
    private int fruitless;

    public Repairer(Context context) {
        this.context = context;
        working = new WorkingPoint(context.structure());
        grower = new RegionGrower(context.structure(), context.random());
        List<Bandit.Option<RegionGrower.Shape>> shapes = RegionGrower.SHAPES.stream()
                .map(shape -> new Bandit.Option<>(shape, shape.name(), 1, 0))
                .toList();
        pairs = new Pairs<>(
                new Experience(),
                "repair",
                SubsolverType.ALL.stream()
                        .filter(solver -> solver.suits(context))
                        .map(solver -> new Bandit.Option<>(
                                new Pairs.Method<>(
                                        solver,
                                        SECONDS * solver.pace(),
                                        Pairs.Sizes.ofRegions(solver, context.problem()),
                                        shapes),
                                solver.name(),
                                solver.share(),
                                0))
                        .toList(),
                context.random());
    }

    /** Takes up a point. Regions spread first to where it differs from the relaxed point that it was rounded from. */
    public void begin(double[] rounded, double[] relaxed) {
        moveTo(context.problem().round(rounded));
        guide = relaxed;
        underWay = violated.stream().allMatch(i -> Double.isFinite(working.violation(i)));
        easing = underWay && violated.size() > MANY
                ? ElasticCompletion.begin(context, working.point()).orElse(null)
                : null;
        uncompleted = false;
        fruitless = 0;
        repairs++;
        completions.postpone(context.solvers().typicalSeconds(context.problem()));
    }

    public boolean isUnderWay() {
        return underWay;
    }

    /** Makes one step. What becomes feasible is offered. */
    public void advance(Deadline deadline) {
        if (easing != null) {
            ease(easing, deadline);
        } else if (violated.isEmpty()) {
            underWay = false;
            context.completer().accept(working.point(), context.solvers().withGrace(deadline, context.problem()));
        } else if (uncompleted && completions.isDue()) {
            // What is left may only need continuous changes that reach farther than a region.
            uncompleted = false;
            completions.spend(() -> underWay =
                    context.completer().polish(working.point(), deadline).isEmpty());
        } else {
            step(deadline);
            underWay = fruitless < PATIENCE * Math.sqrt(repairs);
        }
    }

    private void moveTo(double[] point) {
        working.moveTo(point);
        violated.clear();
        Work.charge(25L * context.problem().rows().size());
        IntStream.range(0, context.problem().rows().size())
                .filter(this::isViolated)
                .forEach(violated::add);
    }

    private void ease(OpenNlp solve, Deadline deadline) {
        NlpResult result = solve.resume(deadline);
        if (solve.isFinished()) {
            easing = null;
            double[] before = working.point();
            int known = violated.size();
            moveTo(context.problem().clamp(result.point()));
            if (violated.size() >= known) {
                moveTo(before);
            }
        }
    }

    private void step(Deadline deadline) {
        long begun = Work.ticks();
        Pairs.Task<RegionGrower.Shape> task = pairs.choose();
        Patch patch =
                working.cut(grower.grow(task.size(), task.selector(), working.point(), guide, this::seed, j -> true));
        int[] slackened = IntStream.range(0, patch.rows().length)
                .filter(r -> isViolated(patch.rows()[r]))
                .toArray();
        int first = patch.variables().length;
        double[] centre = Arrays.copyOf(patch.centre(), first + slackened.length);
        Arrays.fill(centre, first, centre.length, 1);
        Problem elastic = elastic(patch, slackened);
        SubsolverType.Result result = task.method()
                .solver()
                .search(
                        context.apart(elastic, centre),
                        centre,
                        elastic.objective().value(centre) - LEAST_GAIN,
                        deadline.within(task.method().seconds() * (1 + (double) fruitless / STEPS_PER_DOUBLING)));
        Optional<double[]> better = result.best();
        double gain = better.map(inner -> slackened.length
                        - Arrays.stream(inner, first, inner.length).sum())
                .orElse(0.0);
        if (gain >= LEAST_GAIN) {
            working.apply(patch, better.orElseThrow());
            Work.charge(60L * violated.size());
            int[] suspects = IntStream.concat(violated.stream().mapToInt(i -> i), Arrays.stream(patch.rows()))
                    .distinct()
                    .toArray();
            violated.clear();
            Arrays.stream(suspects).filter(this::isViolated).forEach(violated::add);
            uncompleted = true;
        }
        fruitless = gain >= LEAST_GAIN ? 0 : fruitless + 1;
        pairs.learn(
                task, Math.max(0, gain), Math.max(0, gain), Optional.of(result.finished()), Work.secondsSince(begun));
    }

    /** Returns the patch with a slack for each of these rows, which is 1 at the centre. */
    private Problem elastic(Patch patch, int[] slackened) {
        Problem problem = patch.problem();
        List<Row> rows = new ArrayList<>(problem.rows());
        FormulaBuilder objective = Formula.builder();
        for (int k = 0; k < slackened.length; k++) {
            Row row = rows.get(slackened[k]);
            double value = row.body().value(patch.centre());
            double missing = Math.max(row.lower(), Math.min(row.upper(), value)) - value;
            int slack = problem.variableCount() + k;
            rows.set(
                    slackened[k],
                    new Row(
                            Formula.builder()
                                    .add(1, row.body())
                                    .linear(missing, slack)
                                    .build(),
                            row.lower(),
                            row.upper()));
            objective.linear(1, slack);
        }
        double weight = OBJECTIVE_WORTH / reach(problem.objective(), patch.centre());
        if (Double.isFinite(weight) && weight > 0) {
            objective.add(weight, problem.objective());
        }
        return problem.withVariables(slackened.length, 0, MOST_SLACK, false)
                .withOnlyRows(rows)
                .minimising(objective.build());
    }

    /** Returns about how much a formula changes when every variable changes by its own size. */
    private static double reach(Formula formula, double[] point) {
        double[] gradient = new double[point.length];
        formula.addGradient(point, 1, gradient);
        return IntStream.range(0, point.length)
                .mapToDouble(j -> Math.abs(gradient[j]) * Math.max(1, Math.abs(point[j])))
                .sum();
    }

    /** Returns a variable of a violated row: if there is one, one that the rounding has moved. */
    private int seed() {
        Formula body = context.problem()
                .rows()
                .get(violated.get(context.random().nextInt(violated.size())))
                .body();
        int first = context.random().nextInt(Math.max(1, body.size()));
        for (int k = 0; k < body.size(); k++) {
            int j = body.variable((first + k) % body.size());
            if (RegionGrower.differ(working.point(), guide, j)
                    && !context.problem().isFixed(j)) {
                return j;
            }
        }
        return body.size() == 0 ? 0 : body.variable(first);
    }

    private boolean isViolated(int i) {
        return !(working.violation(i) <= Tolerance.FEASIBILITY);
    }
}
