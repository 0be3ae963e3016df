package dev.portfolio.internal.heuristics.rounding;

import dev.portfolio.internal.config.Setting;
import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.toolkit.subproblem.ObjectiveCut;
import dev.portfolio.internal.heuristics.toolkit.subproblem.RoundingSolver;
import dev.portfolio.internal.heuristics.toolkit.subproblem.Stepwise;
import dev.portfolio.internal.heuristics.toolkit.subproblem.Variety;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.analysis.distance.Distance;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.mip.MipResult;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Algorithm 1 of Nannicini and Belotti, "Rounding-based heuristics for nonconvex MINLPs" (2012). Round a relaxed point
 * {@code x'} by the MILP {@code min ||x - x'||_1} over a linear relaxation {@code F} of the model, fix the integers and
 * solve the NLP; if that gives no new incumbent, cut the rounding off and round again. A subclass says which points are
 * rounded, and within which part of {@code F}.
 */
abstract class IterativeRounding extends Stepwise {
    static final Setting<Integer> ITERATIONS = Setting.integer(
            "rounding.iterations", 10, 1, 10_000, "How many roundings of one relaxed point are tried (MaxIter).");

    private static final double ABSOLUTE_MARGIN = 1e-4;
    private static final double RELATIVE_MARGIN = 1e-3;

    /**
     * The roundings of one relaxed point.
     *
     * @param targets the point {@code x'}, or several of which the MILP picks one
     * @param measured the variables on which the distance is measured
     * @param region the linear relaxation, or a part of it
     */
    record Round(List<double[]> targets, int[] measured, Problem region, NoGoods noGoods) {}

    protected final ObjectiveCut cut;
    private final RoundingSolver solver;

    private final int mostIterations;
    private @Nullable Round round;
    private int iterations;

    IterativeRounding(Context context) {
        super(context);
        cut = new ObjectiveCut(context, ABSOLUTE_MARGIN, RELATIVE_MARGIN);
        solver = new RoundingSolver(context, cut);

        mostIterations = context.settings().get(ITERATIONS);
    }

    /** Returns the settings that all kinds share, and then some. */
    static List<Setting<?>> settingsWith(Setting<?>... own) {
        return Stream.<Setting<?>>concat(
                        Arrays.stream(own), Stream.of(ITERATIONS, RoundingSolver.SECONDS, RoundingSolver.NODES))
                .toList();
    }

    /** Works towards the next point to round, and calls {@link #begin} once it has one. */
    abstract void prepareRound(Deadline deadline);

    @Override
    protected Outcome step(Deadline deadline) {
        Round current = round;
        if (current == null) {
            prepareRound(deadline);
            return Outcome.PAUSED;
        }
        Problem region = current.region().withRows(current.noGoods().rows());
        solver.solve(pending, Distance.toNearestOf(current.targets(), current.measured(), region), (rounded, later) -> {
            if (!complete(current, rounded, later) || ++iterations >= mostIterations) {
                round = null;
            }
        });
        return Outcome.PAUSED;
    }

    final Problem linearRelaxation() {
        return context.structure().rowRelaxation().problem();
    }

    /** The papers measure the distance on all variables. Every second round leaves the continuous ones out. */
    final int[] measuredIn(int roundNumber) {
        return roundNumber % 2 == 1
                ? integers
                : IntStream.range(0, problem.variableCount())
                        .filter(j -> !problem.isFixed(j))
                        .toArray();
    }

    /** Returns the point with its integers moved at random, so that it has other nearest roundings. */
    final double[] shaken(double[] point) {
        return Variety.shaken(problem, point, context.random().nextDouble(), context.random());
    }

    final void begin(Round next) {
        round = next;
        iterations = 0;
        next.targets().forEach(solver::cutAt);
    }

    /** Returns whether the round should go on. */
    private boolean complete(Round current, MipResult rounded, Deadline deadline) {

        if (rounded.points().isEmpty()) {
            return rounded.status() == MipResult.Status.INFEASIBLE
                    && current.noGoods().retract();
        }
        double[] nearest = rounded.points().get(0);
        double[] fresh = rounded.points().stream()
                .filter(context.completer()::isNew)
                .findFirst()
                .orElse(nearest);
        double before = context.board().best();
        // Continuous values that the distance has left out mean nothing.
        double[] start = current.measured().length == integers.length
                ? Variety.blended(problem, fresh, current.targets().get(0))
                : fresh;
        Optional<Solution> completed = context.completer().complete(start, deadline);
        solver.cutAt(completed.map(Solution::point).orElse(fresh));
        current.noGoods().exclude(nearest);
        return completed.isEmpty() || completed.get().objective() >= before;
    }
}
