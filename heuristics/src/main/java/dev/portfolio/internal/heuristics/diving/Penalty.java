package dev.portfolio.internal.heuristics.diving;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Heuristic;
import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.heuristics.toolkit.dive.Dive;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.nlp.NlpOptions;
import dev.portfolio.internal.solvers.nlp.NlpResult;
import java.util.Arrays;
import java.util.List;

/**
 * A penalty homotopy, after Geißler, Morsi, Schewe and Schmidt, "Penalty alternating direction methods for mixed-integer
 * optimization: a new view on feasibility pumps", 2017. It alternates rounding with an NLP that minimises the objective
 * plus the weighted distance from the rounding. The objective fades, and the weight of a rounding that the NLP cannot
 * follow grows until the other rounding is the cheaper one.
 */
public final class Penalty implements Heuristic {
    public static final HeuristicType TYPE = new HeuristicType(
            "penalty",
            "A homotopy from the relaxed optimum to an integral point, by NLPs alone",
            HeuristicType.Role.CONSTRUCTS,
            true,
            List.of(),
            Penalty::new);

    private static final NlpOptions STEP =
            NlpOptions.DEFAULT.withTolerance(1e-5).withIterations(200);
    private static final double INTEGRAL = 1e-3;
    private static final int LONGEST_PATH = 60;

    /** The first path is nearly the plain method. Later ones draw their weights widely, to end elsewhere. */
    private static final double FIRST_SPREAD = 0.1;

    /** Keeps the objective's weight finite where its value is near 0. */
    private static final double LEAST_OBJECTIVE_SIZE = 1e-2;

    /** A path may begin with the objective up to this much heavier, which is slower but keeps more quality. */
    private static final double MOST_EMPHASIS = 30;

    // What a step leaves of the objective's weight: little on the first path, to end soon, and up to twice that later.
    private static final double FASTEST_FADING = 0.4;
    private static final double FADING_RANGE = 0.4;

    /** A trial rounding costs a completion, so it is not made at every step. */
    private static final int STEPS_BETWEEN_ROUNDINGS = 3;

    /** Before this step a path goes on after a rounding has succeeded, since it may still end better. */
    private static final int SHORTEST_PATH = 10;

    /** With a larger violation the NLP has lost the feasible region, and the path is given up. */
    private static final double LOST = 1e-2;

    // Weights grow by a random factor, which breaks cycles, up to a limit that keeps the NLP well scaled.
    private static final double LEAST_GROWTH = 1.5;
    private static final double GROWTH_RANGE = 3;
    private static final double HEAVIEST = 1e6;

    /** Makes the square of a distance of one half cost a whole weight. */
    private static final double SQUARE_SCALE = 4;

    private final Context context;
    private final Problem problem;
    private final int[] integers;
    private final Dive rounder;
    private final double[] upWeight;
    private final double[] downWeight;

    /** Empty between two paths. */
    private double[] point = {};

    private double[] target = {};
    private double objectiveWeight;
    private double fading;
    private int steps;
    private int paths;

    private Penalty(Context context) {
        this.context = context;
        problem = context.problem();
        integers = context.structure().integers();
        rounder = new Dive(context, problem);
        upWeight = new double[problem.variableCount()];
        downWeight = new double[problem.variableCount()];
    }

    @Override
    public Outcome run(Slice slice) {
        if (integers.length == 0) {
            return new Outcome.Skipped("no integers");
        }
        while (!slice.over()) {
            if (point.length == 0) {
                begin(slice.stop());
            } else {
                step(slice.stop());
            }
        }
        return Outcome.PAUSED;
    }

    private void begin(Deadline deadline) {
        point = paths == 0 || context.structure().convexity().isConvex()
                ? context.relaxation().point(deadline)
                : context.relaxation()
                        .another(deadline)
                        .map(Solution::point)
                        .orElseGet(() -> context.relaxation().point(deadline));
        target = point.clone();
        double spread = paths++ == 0 ? FIRST_SPREAD : 1;
        Arrays.setAll(upWeight, j -> 1 + spread * context.random().nextDouble());
        Arrays.setAll(downWeight, j -> 1 + spread * context.random().nextDouble());
        // At first, rounding all integers is worth about as much as the whole objective.
        objectiveWeight = integers.length
                / Math.max(LEAST_OBJECTIVE_SIZE, Math.abs(problem.objective().value(point)));
        objectiveWeight *= Double.isFinite(objectiveWeight)
                ? Math.pow(MOST_EMPHASIS, spread * context.random().nextDouble())
                : 0;
        fading = paths == 1
                ? FASTEST_FADING
                : FASTEST_FADING + FADING_RANGE * context.random().nextDouble();
        steps = 0;
    }

    private void step(Deadline deadline) {
        Work.charge(100L * integers.length);
        if (!round()) {
            raiseWeights();
            round();
        }
        objectiveWeight *= fading;
        NlpResult result = context.solvers().nlp(problem.minimising(penalised()), point, STEP, deadline);
        point = result.point();
        boolean integral = problem.fractionality(point) <= INTEGRAL;
        boolean found = integral
                ? context.completer().polish(point, deadline).isPresent()
                : ++steps % STEPS_BETWEEN_ROUNDINGS == 0
                        && rounder.roundAll(point, Dive.Rule.NEAREST, deadline).isPresent()
                        && steps > SHORTEST_PATH;
        if (found || integral || steps > LONGEST_PATH || (result.violation() > LOST && !deadline.expired())) {
            point = new double[0];
        }
    }

    /** Rounds each integer the cheaper way, and says whether that changed the target. */
    private boolean round() {
        boolean changed = false;
        for (int j : integers) {
            double part = point[j] - Math.floor(point[j]);
            double rounded = isIntegral(j)
                    ? Math.rint(point[j])
                    : Math.floor(point[j]) + (upWeight[j] * (1 - part) <= downWeight[j] * part ? 1 : 0);
            changed |= rounded != target[j];
            target[j] = rounded;
        }
        return changed;
    }

    private void raiseWeights() {
        for (int j : integers) {
            if (!isIntegral(j)) {
                double[] weights = target[j] > point[j] ? upWeight : downWeight;
                weights[j] = Math.min(
                        HEAVIEST,
                        weights[j]
                                * (LEAST_GROWTH
                                        + GROWTH_RANGE * context.random().nextDouble()));
            }
        }
    }

    private boolean isIntegral(int j) {
        return Math.abs(point[j] - Math.rint(point[j])) <= INTEGRAL;
    }

    private Formula penalised() {
        FormulaBuilder objective = Formula.builder();
        if (objectiveWeight > 0) {
            objective.add(objectiveWeight, problem.objective());
        }
        for (int j : integers) {
            if (target[j] <= problem.lower(j)) {
                objective.linear(downWeight[j], j);
            } else if (target[j] >= problem.upper(j)) {
                objective.linear(-upWeight[j], j);
            } else {
                double weight = SQUARE_SCALE * (target[j] > point[j] ? upWeight[j] : downWeight[j]);
                objective.product(weight, j, j).linear(-2 * weight * target[j], j);
            }
        }
        return objective.build();
    }
}
