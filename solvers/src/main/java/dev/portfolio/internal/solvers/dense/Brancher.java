package dev.portfolio.internal.solvers.dense;

import dev.portfolio.internal.model.util.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Chooses branches: the variable by its pseudo-costs and its part in recent conflicts, and the way by a guiding point. */
final class Brancher {
    private static final double INTEGRAL = 1e-6;

    /** What the mean share in the conflicts adds to a factor of 1, which is then cubed. */
    private static final double ACTIVITY_WEIGHT = 10;

    /** How often the guide is followed. Always to follow it would search the same corner after every restart. */
    private static final double OBEDIENCE = 0.95;

    // Unguided, the threshold for branching upwards is drawn from 0.3 to 0.6, since switching on settles more.
    private static final double LEAST_UP_THRESHOLD = 0.3;
    private static final double UP_THRESHOLD_RANGE = 0.3;

    /** A nearly integral value would otherwise give a huge gain a unit. */
    private static final double LEAST_DISTANCE = 0.1;

    /** Keeps pseudo-costs positive, so that their products still rank. */
    private static final double LEAST_GAIN = 1e-9;

    /** A branch that moves a variable that far, from a node with that objective. */
    private record Step(int side, double distance, double from) {}

    private final int[] integers;
    private final Trail trail;
    private final Conflicts conflicts;
    private final RandomGenerator random;

    /** For each side of the trail: summed gains a unit, and their number. */
    private final double[] gains;

    private final int[] trials;

    /** For each side, its pseudo-cost in earlier searches, or NaN. */
    private final double[] priors;

    private BranchHistory history = BranchHistory.NONE;
    private double allGains;
    private long allTrials;

    /** The decision taken below each level. */
    private final List<Step> steps = new ArrayList<>();

    /** The step that has led to the present node, until its gain is known. */
    private @Nullable Step pending;

    Brancher(int[] integers, int variables, Trail trail, Conflicts conflicts, RandomGenerator random) {
        this.integers = integers;
        this.trail = trail;
        this.conflicts = conflicts;
        this.random = random;
        gains = new double[2 * variables];
        trials = new int[gains.length];
        priors = new double[gains.length];
        Arrays.fill(priors, Double.NaN);
    }

    /** The mean of the known costs counts as a first branch. */
    void remember(BranchHistory earlier) {
        history = earlier;
        Work.charge(30L * integers.length);
        for (int j : integers) {
            priors[2 * j] = earlier.cost(2 * j);
            priors[2 * j + 1] = earlier.cost(2 * j + 1);
        }
        Arrays.stream(priors).filter(Double::isFinite).average().ifPresent(mean -> {
            allGains += mean;
            allTrials++;
        });
    }

    /** Returns the variable to branch on, or -1 if the point is integral. */
    int choose(double[] x) {
        Work.charge(200 + 10L * integers.length);
        int best = -1;
        double bestScore = 0;
        for (int j : integers) {
            double part = x[j] - Math.floor(x[j]);
            if (part > INTEGRAL && part < 1 - INTEGRAL) {
                double blame = 1 + ACTIVITY_WEIGHT * integers.length * conflicts.activity(j);
                double score = (1 - part) * pseudoCost(2 * j) * part * pseudoCost(2 * j + 1) * blame * blame * blame;
                if (score > bestScore) {
                    best = j;
                    bestScore = score;
                }
            }
        }
        return best;
    }

    /** Takes a decision on a variable of fractional value, mostly towards the wanted one unless that is NaN. */
    void branch(int j, double value, double wanted, double objective) {
        double part = value - Math.floor(value);
        boolean guided = !Double.isNaN(wanted) && random.nextDouble() < OBEDIENCE;
        boolean up = guided ? wanted > value : part > LEAST_UP_THRESHOLD + UP_THRESHOLD_RANGE * random.nextDouble();
        Step step = new Step(up ? 2 * j : 2 * j + 1, up ? 1 - part : part, objective);
        steps.subList(trail.level(), steps.size()).clear();
        steps.add(step);
        pending = step;
        trail.decide(step.side(), up ? Math.ceil(value) : -Math.floor(value));
    }

    /** Hears that a conflict has been ruled out. If that reverses the last decision, it counts as its other branch. */
    void backtracked() {
        Step taken = steps.get(trail.level());
        int side = trail.get(trail.size() - 1).side();
        pending = side == (taken.side() ^ 1) ? new Step(side, 1 - taken.distance(), taken.from()) : null;
    }

    void restarted() {
        pending = null;
    }

    /** Hears the objective of the present node: for one that is pruned, the cutoff. */
    void reached(double objective) {
        Step step = pending;
        if (step != null) {
            double rise = Double.isFinite(objective) ? objective - step.from() : Math.abs(step.from()) + 1;
            double gain = Math.max(0, rise) / Math.max(LEAST_DISTANCE, step.distance());
            gains[step.side()] += gain;
            trials[step.side()]++;
            allGains += gain;
            allTrials++;
            if (Double.isFinite(objective)) {
                history.record(step.side(), gain);
            }
        }
        pending = null;
    }

    /** Returns the gain a unit to expect of a branch. Each variable's record begins with one branch: its earlier cost, or else the average. */
    private double pseudoCost(int side) {
        double first = Double.isNaN(priors[side]) ? allGains / (allTrials + 1) : priors[side];
        return (gains[side] + first + LEAST_GAIN) / (trials[side] + 1);
    }
}
