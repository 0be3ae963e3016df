package dev.portfolio.internal.heuristics.local;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Heuristic;
import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.analysis.Starts;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Weighted local search, after Luteberget and Sartor, "Feasibility Jump: an LP-free Lagrangian MIP heuristic", 2023. Each
 * step moves one variable, to a value that mends a violated row or lowers the objective. Where no move helps, the violated
 * rows gain weight, or the objective does if none is violated. A variable that has moved is tabu for a while.
 */
public final class Jump implements Heuristic {
    public static final HeuristicType TYPE = new HeuristicType(
            "jump",
            "Weighted tabu search, one variable at a time, with no relaxation",
            HeuristicType.Role.BOTH,
            true,
            List.of(),
            Jump::new);

    private static final int ROWS_SAMPLED = 3;
    private static final int ENTRIES_SAMPLED = 30;
    private static final int VARIABLES_SAMPLED = 150;
    private static final int BUMPS_BETWEEN_DECAYS = 1000;

    /** On a model that does not suit it, a first solution comes within this many steps for each variable or not at all. */
    private static final int STEPS_PER_VARIABLE = 40;

    /** A better point waits at most this long, so that a run of gains is completed and shared once. */
    private static final double REPORT_SECONDS = 0.02;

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

    private final Context context;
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

    private Jump(Context context) {
        this.context = context;
        random = context.random();
        walker = new Walker(context);
        suited = Walker.suits(context);
        weights = new double[context.problem().rows().size()];
        tabuUntil = new long[context.problem().variableCount()];
    }

    @Override
    public Outcome run(Slice slice) {
        if (walker.integers.length == 0) {
            return new Outcome.Skipped("no integers");
        }
        Deadline pause = slice.pause();
        while (!pause.expired()) {
            boolean solved = context.board().incumbent().isPresent();
            if (!suited
                    && (solved
                            || steps > Math.min(MOST_UNSUITED_STEPS, (long) STEPS_PER_VARIABLE * tabuUntil.length))) {
                return new Outcome.Exhausted();
            }
            if (steps >= restartAt && !restart()) {
                return new Outcome.Exhausted();
            }
            objectiveWeight = solved ? Math.max(objectiveWeight, 0.5) : 0;
            Deadline report = pause.within(REPORT_SECONDS);
            do {
                step();
                if (walker.remember()) {
                    restartAt = Math.max(restartAt, steps + patience());
                    if (!solved) {
                        break;
                    }
                }
            } while (steps < restartAt && (steps % STEPS_BETWEEN_CLOCKS != 0 || !report.expired()));
            walker.report(slice.stop());
        }
        return Outcome.PAUSED;
    }

    private long patience() {
        return LEAST_PATIENCE + PATIENCE_PER_VARIABLE * tabuUntil.length;
    }

    /** Starts again, from the incumbent or from a random point, and says whether the functions are defined there. */
    private boolean restart() {
        Problem problem = context.problem();
        Arrays.fill(weights, 1);
        objectiveWeight = 0;
        tenure = LEAST_TENURE
                + random.nextInt(
                        LEAST_TENURE_RANGE + Math.min(walker.integers.length / INTEGERS_PER_TENURE, MOST_EXTRA_TENURE));
        restartAt = steps + patience();
        double[] start = context.board().incumbent().isPresent() && random.nextBoolean()
                ? context.board().incumbent().orElseThrow().point()
                : context.relaxation().modelStart();
        for (int tries = steps == 0 ? 0 : 1; tries < MOST_STARTS; tries++) {
            double share = tries == 0 ? 0 : random.nextDouble();
            if (walker.reset(problem.round(Starts.towardsRandom(problem, start, share, random)))) {
                walker.remember();
                return true;
            }
        }
        return false;
    }

    private void step() {
        steps++;
        chosen = -1;
        chosenScore = Double.POSITIVE_INFINITY;
        int violated = walker.violatedCount();
        if (violated == 0) {
            int[] integers = walker.integers;
            int first = random.nextInt(integers.length);
            for (int k = 0; k < Math.min(integers.length, VARIABLES_SAMPLED); k++) {
                int j = integers[
                        integers.length > VARIABLES_SAMPLED
                                ? random.nextInt(integers.length)
                                : (first + k) % integers.length];
                consider(j, walker.neighbour(j, random));
            }
        }
        for (int k = 0; k < Math.min(violated, ROWS_SAMPLED); k++) {
            considerMending(walker.violatedRow(violated <= ROWS_SAMPLED ? k : random.nextInt(violated)));
        }
        if (chosenScore >= 0) {
            bump();
        }
        if (chosen >= 0 && (chosenScore < 0 || violated == 0 || random.nextInt(UPHILL_ODDS) == 0)) {
            walker.move(chosen, chosenValue);
            tabuUntil[chosen] = steps + 1 + tenure / 2 + random.nextInt(tenure);
        }
    }

    private void considerMending(int i) {
        int start = walker.state.rowStart[i];
        int length = walker.state.rowStart[i + 1] - start;
        int first = random.nextInt(Math.max(1, length));
        for (int k = 0, seen = 0; k < length && seen < ENTRIES_SAMPLED; k++) {
            int entry = start + (first + k) % length;
            double to = walker.mending(entry);
            if (!Double.isNaN(to)) {
                consider(walker.state.entryVariable[entry], to);
                seen++;
            }
        }
    }

    private void consider(int j, double to) {
        if (tabuUntil[j] <= steps) {
            double score =
                    walker.damage(j, to, weights) + objectiveWeight * walker.objectiveScale() * walker.cost(j, to);
            if (score < chosenScore) {
                chosen = j;
                chosenValue = to;
                chosenScore = score;
            }
        }
    }

    private void bump() {
        Work.charge(3L * walker.violatedCount() + 5L * weights.length / BUMPS_BETWEEN_DECAYS);
        for (int k = 0; k < walker.violatedCount(); k++) {
            weights[walker.violatedRow(k)]++;
        }
        if (walker.violatedCount() == 0 && objectiveWeight > 0) {
            objectiveWeight++;
        }
        if (++bumps % BUMPS_BETWEEN_DECAYS == 0) {
            Arrays.setAll(weights, i -> (weights[i] + 1) / 2);
            objectiveWeight /= 2;
        }
    }
}
