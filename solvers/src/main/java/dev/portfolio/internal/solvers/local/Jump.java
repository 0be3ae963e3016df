package dev.portfolio.internal.solvers.local;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.analysis.Starts;
import dev.portfolio.internal.model.analysis.structure.Dependents;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;

/**
 * Weighted local search, after Luteberget and Sartor, "Feasibility Jump: an LP-free Lagrangian MIP heuristic", 2023. Each
 * step moves one variable, to a value that mends a violated row or lowers the objective. Where no move helps, the violated
 * rows gain weight, or the objective does if none is violated. A variable that has moved is tabu for a while.
 */
public final class Jump implements LocalSolver {
    private static final int ROWS_SAMPLED = 3;
    private static final int VARIABLES_SAMPLED = 150;
    private static final int BUMPS_BETWEEN_DECAYS = 1000;

    /** On a model that does not suit it, a first solution comes within this many steps for each variable or not at all. */
    private static final int STEPS_PER_VARIABLE = 40;

    /** Reading the clock at every step would show in the time of a small model. */
    private static final int STEPS_BETWEEN_CLOCKS = 8;

    // Steps without a gain before a restart: enough for the weights to build up over every variable.
    private static final long LEAST_PATIENCE = 2000;
    private static final long PATIENCE_PER_VARIABLE = 50L;

    // Each restart draws its tenure, since no one value suits all models. The range grows with the model, up to a
    // limit.
    private static final int LEAST_TENURE = 3;
    private static final int LEAST_TENURE_RANGE = 4;
    private static final int INTEGERS_PER_TENURE = 5;
    private static final int MOST_EXTRA_TENURE = 20;

    /** If the functions are undefined at so many random points, another will hardly do. */
    private static final int MOST_STARTS = 10;

    /** One stuck step in so many moves anyway. The others wait for the weights to open a way. */
    private static final int UPHILL_ODDS = 4;

    /** On a large one, it would have come long before that. */
    private static final int MOST_UNSUITED_STEPS = 100_000;

    private final double[] modelStart;
    private final Moves proposals;
    private final IntPredicate free = this::isFree;
    private final Moves.Taker taker = this::consider;
    private boolean exhausted;
    private final SplittableRandom random;
    private final Walker walker;
    private final boolean suited;
    private final double[] weights;
    private final long[] tabuUntil;
    private double objectiveWeight;
    private long steps;
    private long restartAt;
    private int bumps;
    private int tenure;
    private int chosen;
    private double chosenValue;
    private double chosenScore;

    public Jump(Problem problem, Dependents dependents, double[] modelStart, SplittableRandom random) {
        this.modelStart = modelStart;
        this.random = random;
        walker = new Walker(problem, dependents);
        proposals = new Moves(walker, random);
        suited = dependents.leaveLittleOpen();
        weights = new double[problem.rows().size()];
        tabuUntil = new long[problem.variableCount()];
    }

    @Override
    public Optional<double[]> search(Optional<Solution> incumbent, Deadline deadline) {
        boolean solved = incumbent.isPresent();
        walker.aimBelow(incumbent);
        exhausted = walker.integers.length == 0
                || (!suited
                        && (solved
                                || steps > Math.min(MOST_UNSUITED_STEPS, (long) STEPS_PER_VARIABLE * tabuUntil.length)))
                || (steps >= restartAt && !restart(incumbent));
        objectiveWeight = solved ? Math.max(objectiveWeight, 0.5) : 0;
        while (!exhausted) {
            if (walker.remember()) {
                restartAt = Math.max(restartAt, steps + patience());
                if (!solved) {
                    break;
                }
            }
            step();
            if (steps >= restartAt || (steps % STEPS_BETWEEN_CLOCKS == 0 && deadline.expired())) {
                walker.remember();
                break;
            }
        }
        return walker.takeBest();
    }

    @Override
    public boolean isExhausted() {
        return exhausted;
    }

    private long patience() {
        return LEAST_PATIENCE + PATIENCE_PER_VARIABLE * tabuUntil.length;
    }

    /** Starts again, from the incumbent or from a random point, and says whether the functions are defined there. */
    private boolean restart(Optional<Solution> incumbent) {
        Arrays.fill(weights, 1);
        objectiveWeight = 0;
        tenure = LEAST_TENURE
                + random.nextInt(
                        LEAST_TENURE_RANGE + Math.min(walker.integers.length / INTEGERS_PER_TENURE, MOST_EXTRA_TENURE));
        restartAt = steps + patience();
        double[] start = incumbent
                .filter(unused -> random.nextBoolean())
                .map(Solution::point)
                .orElse(modelStart);
        for (int tries = steps == 0 ? 0 : 1; tries < MOST_STARTS; tries++) {
            double share = tries == 0 ? 0 : random.nextDouble();
            if (walker.reset(walker.problem.round(Starts.towardsRandom(walker.problem, start, share, random)))) {
                return true;
            }
        }
        return false;
    }

    private void step() {
        steps++;
        chosen = -1;
        chosenScore = Double.POSITIVE_INFINITY;
        int violated = walker.violated.size();
        if (violated == 0) {
            int[] integers = walker.integers;
            int first = random.nextInt(integers.length);
            for (int k = 0; k < Math.min(integers.length, VARIABLES_SAMPLED); k++) {
                int j = integers[
                        integers.length > VARIABLES_SAMPLED
                                ? random.nextInt(integers.length)
                                : (first + k) % integers.length];
                if (isFree(j)) {
                    consider(j, proposals.neighbour(j));
                }
            }
        }
        for (int k = 0; k < Math.min(violated, ROWS_SAMPLED); k++) {
            proposals.mending(
                    walker.violated.get(violated <= ROWS_SAMPLED ? k : random.nextInt(violated)), free, taker);
        }
        if (chosenScore >= 0) {
            bump();
        }
        if (chosen >= 0 && (chosenScore < 0 || violated == 0 || random.nextInt(UPHILL_ODDS) == 0)) {
            walker.move(chosen, chosenValue);
            tabuUntil[chosen] = steps + 1 + tenure / 2 + random.nextInt(tenure);
        }
    }

    private boolean isFree(int j) {
        return tabuUntil[j] <= steps;
    }

    private void consider(int j, double to) {
        walker.price(j, to, weights);
        double score = walker.damage + objectiveWeight * walker.objectiveScale() * walker.cost;
        if (score < chosenScore) {
            chosen = j;
            chosenValue = to;
            chosenScore = score;
        }
    }

    private void bump() {
        Work.charge(3L * walker.violated.size() + 5L * weights.length / BUMPS_BETWEEN_DECAYS);
        for (int k = 0; k < walker.violated.size(); k++) {
            weights[walker.violated.get(k)]++;
        }
        if (walker.violated.size() == 0 && objectiveWeight > 0) {
            objectiveWeight++;
        }
        if (++bumps % BUMPS_BETWEEN_DECAYS == 0) {
            Arrays.setAll(weights, i -> (weights[i] + 1) / 2);
            objectiveWeight /= 2;
        }
    }
}
