package dev.portfolio.internal.solvers.sequential;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.dispatch.OpenNlp;
import dev.portfolio.internal.solvers.dispatch.Solvers;
import dev.portfolio.internal.solvers.nlp.NlpOptions;
import dev.portfolio.internal.solvers.nlp.NlpResult;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * One path from a relaxed point towards an integral one, after Geißler, Morsi, Schewe and Schmidt, "Penalty alternating direction methods
 * for mixed-integer optimization: a new view on feasibility pumps" (2017). It alternates rounding with an NLP that minimises the objective
 * plus the weighted distance from the rounding. The objective fades, and the weight of a rounding that the NLP cannot follow grows until
 * the other rounding is the cheaper one. For one thread.
 */
public final class AlternatingPenalty {
    private static final NlpOptions STEP =
            NlpOptions.DEFAULT.withTolerance(1e-5).withIterations(150);
    private static final double INTEGRAL = 1e-3;

    /** A path ends after so many iterations of steps that do not lower the least number of fractions. */
    private static final int PATIENCE = 300;

    private static final int LEAST_ITERATIONS = 10;

    /** A hasty path is nearly the plain method. Others draw their weights widely, to end elsewhere. */
    private static final double HASTY_SPREAD = 0.1;

    /** Keeps the objective's weight finite where its value is near 0. */
    private static final double LEAST_OBJECTIVE_SIZE = 1e-2;

    /** A path may begin with the objective up to this much heavier, which is slower but keeps more quality. */
    private static final double MOST_EMPHASIS = 30;

    // What a step leaves of the objective's weight: little on a hasty path, and up to twice that on others.
    private static final double FASTEST_FADING = 0.4;
    private static final double FADING_RANGE = 0.4;

    /** With a larger violation the NLP has lost the feasible region, and the path ends where it was. */
    private static final double LOST = 1e-2;

    // Weights grow by a random factor, which breaks cycles, up to a limit that keeps the NLP well scaled.
    private static final double LEAST_GROWTH = 1.5;
    private static final double GROWTH_RANGE = 3;
    private static final double HEAVIEST = 1e6;

    /** Makes the square of a distance of one half cost a whole weight. */
    private static final double SQUARE_SCALE = 4;

    private final Problem problem;
    private final Solvers solvers;
    private final RandomGenerator random;
    private final int[] integers;
    private final double[] upWeight;
    private final double[] downWeight;
    private final double[] target;
    private final double fading;
    private double[] point;
    private double objectiveWeight;
    private @Nullable OpenNlp solve;
    private long fewestFractions = Long.MAX_VALUE;
    private int patience = PATIENCE;

    public AlternatingPenalty(Problem problem, double[] start, boolean hasty, Solvers solvers, RandomGenerator random) {
        this.problem = problem;
        this.solvers = solvers;
        this.random = random;
        integers = problem.freeIntegers();
        point = problem.clamp(start);
        target = point.clone();
        double spread = hasty ? HASTY_SPREAD : 1;
        upWeight = random.doubles(point.length, 1, 1 + spread).toArray();
        downWeight = random.doubles(point.length, 1, 1 + spread).toArray();
        // At first, rounding all integers is worth about as much as the whole objective.
        double weight = integers.length
                / Math.max(LEAST_OBJECTIVE_SIZE, Math.abs(problem.objective().value(point)));
        objectiveWeight = !Double.isFinite(weight)
                ? 0
                : weight * (hasty ? FASTEST_FADING : Math.pow(MOST_EMPHASIS, random.nextDouble()));
        fading = FASTEST_FADING + (hasty ? 0 : FADING_RANGE * random.nextDouble());
    }

    public boolean isUnderWay() {
        return patience > 0;
    }

    /** Returns the last point, which is integral if the path has succeeded. */
    public double[] point() {
        return point;
    }

    /** Takes one step, or goes on with one, and pauses at the deadline. */
    public void advance(Deadline deadline) {
        if (solve == null) {
            Work.charge(100L * integers.length);
            objectiveWeight *= fading;
            round();
            solve = solvers.beginNlp(problem.minimising(penalised()), point, STEP)
                    .orElse(null);
        }
        if (solve == null) {
            patience = 0;
            return;
        }
        NlpResult result = solve.resume(deadline);
        if (solve.isFinished()) {
            solve = null;
            if (result.violation() <= LOST) {
                moveTo(result.point(), result.iterations());
            } else {
                patience = 0;
            }
        }
    }

    private void moveTo(double[] next, int iterations) {
        point = next;
        int[] fractional = Arrays.stream(integers).filter(j -> !isIntegral(j)).toArray();
        patience = fractional.length == 0
                ? 0
                : fractional.length < fewestFractions ? PATIENCE : patience - Math.max(LEAST_ITERATIONS, iterations);
        fewestFractions = Math.min(fewestFractions, fractional.length);
        for (int j : fractional) {
            double[] weights = target[j] > point[j] ? upWeight : downWeight;
            weights[j] = Math.min(HEAVIEST, weights[j] * (LEAST_GROWTH + GROWTH_RANGE * random.nextDouble()));
        }
    }

    /** Rounds each integer the cheaper way. */
    private void round() {
        for (int j : integers) {
            double part = point[j] - Math.floor(point[j]);
            target[j] = isIntegral(j)
                    ? Math.rint(point[j])
                    : Math.floor(point[j]) + (upWeight[j] * (1 - part) <= downWeight[j] * part ? 1 : 0);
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
