package dev.portfolio.internal.heuristics.local;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Heuristic;
import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Simulated annealing over feasible points. A move changes one integer and then mends the rows that this breaks, greedily,
 * one variable after another. Flips, swaps, one-hot moves and insertions into an order are all such chains.
 *
 * <p>The temperature is steered so that a falling share of the uphill moves is accepted, which needs no knowledge of the
 * objective's scale. Each cooling is longer than the last.
 */
public final class Annealing implements Heuristic {
    public static final HeuristicType TYPE = new HeuristicType(
            "anneal",
            "Simulated annealing with flips, swaps and longer chains of moves",
            HeuristicType.Role.IMPROVES,
            true,
            List.of(),
            Annealing::new);

    private static final int ENTRIES_SAMPLED = 40;
    private static final int SHORTEST_LIMIT = 8;
    private static final int LONGEST_CHAIN = 1000;
    private static final double LAST_ACCEPTANCE = 0.002;
    private static final double STEERING = 0.03;

    /** The temperature's target is renewed this often in a cooling, which is smooth enough. */
    private static final int STAGES = 50;

    /** A better point waits at most this long, so that a run of gains is completed and shared once. */
    private static final double REPORT_SECONDS = 0.02;

    /** Reading the clock costs about as much as a move. */
    private static final int MOVES_BETWEEN_CLOCKS = 16;

    // The first cooling is short, for a quick gain. Each is longer than the last, up to a limit that keeps restarts
    // coming.
    private static final long FIRST_MOVES = 200;
    private static final long FIRST_MOVES_PER_INTEGER = 5L;
    private static final long MOST_MOVES_PER_INTEGER = 3000L;
    private static final double LENGTHENING = 1.5;

    // The share of uphill moves taken as a cooling begins. The first only polishes; later ones draw from 2% to 30%.
    private static final double FIRST_ACCEPTANCE = 0.01;
    private static final double LEAST_REHEAT = 0.02;
    private static final double REHEAT_RANGE = 15;

    /** A long chain that succeeded is forgotten over some hundred moves, since long failures are costly. */
    private static final double CHAIN_MEMORY = 0.995;

    // In mending a row, the damage to other rows counts most, then the objective, and then chance.
    private static final double GREED = 0.3;
    private static final double NOISE = 0.1;

    /** A smaller scaled cost is rounding, and must not steer the temperature. */
    private static final double LEVEL = 1e-9;

    /** At so many times the temperature a move has no chance, which saves the exponential. */
    private static final double HOPELESS = 20;

    private final Context context;
    private final SplittableRandom random;
    private final Walker walker;
    private final double[] ones;
    private final int[] chain = new int[LONGEST_CHAIN];
    private final double[] before = new double[LONGEST_CHAIN];
    private final long[] movedIn;
    private long moves;
    private long coolingStart;
    private long coolingLength;
    private double firstAcceptance;
    private double temperature;
    private int length;

    /** Twice the length of the longest chain that has recently ended feasible. */
    private double usefulLength = LONGEST_CHAIN / 2.0;

    private Annealing(Context context) {
        this.context = context;
        random = context.random();
        walker = new Walker(context);
        ones = new double[context.problem().rows().size()];
        Arrays.fill(ones, 1);
        movedIn = new long[context.problem().variableCount()];
    }

    @Override
    public Outcome run(Slice slice) {
        if (walker.integers.length == 0 || (moves == 0 && !Walker.suits(context))) {
            return new Outcome.Skipped("the integers do not determine the continuous variables");
        }
        while (!slice.over()) {
            Solution incumbent = context.board().incumbent().orElse(null);
            if (incumbent == null) {
                return Outcome.IDLE;
            } else if (moves >= coolingStart + coolingLength) {
                reheat(incumbent);
            }
            double progress = (moves - coolingStart) / (double) coolingLength;
            double acceptance = firstAcceptance * Math.pow(LAST_ACCEPTANCE / firstAcceptance, progress);
            long end = moves + coolingLength / STAGES;
            Deadline report = slice.pause().within(REPORT_SECONDS);
            do {
                tryMove(acceptance);
            } while (moves < end && (moves % MOVES_BETWEEN_CLOCKS != 0 || !report.expired()));
            walker.report(slice.stop());
        }
        return Outcome.PAUSED;
    }

    private void reheat(Solution incumbent) {
        boolean first = moves == 0;
        coolingStart = moves;
        coolingLength = first
                ? FIRST_MOVES + FIRST_MOVES_PER_INTEGER * walker.integers.length
                : Math.min((long) (LENGTHENING * coolingLength), MOST_MOVES_PER_INTEGER * walker.integers.length);
        firstAcceptance = first ? FIRST_ACCEPTANCE : LEAST_REHEAT * Math.pow(REHEAT_RANGE, random.nextDouble());
        temperature = 0;
        walker.reset(incumbent.point());
    }

    private void tryMove(double acceptance) {
        Work.charge(60);
        moves++;
        int j = walker.integers[random.nextInt(walker.integers.length)];
        double to = walker.neighbour(j, random);
        double damage = walker.damage(j, to, ones);
        double cost = walker.cost(j, to);
        if (Double.isNaN(damage + cost)) {
            return;
        } else if (damage <= 0 && walker.violatedCount() == 0) {
            if (accepts(cost, acceptance)) {
                walker.move(j, to);
                walker.remember();
            }
            return;
        }
        double objective = walker.objective();
        length = 0;
        extend(j, to);
        int limit = (int) Math.min(LONGEST_CHAIN, SHORTEST_LIMIT + usefulLength);
        while (walker.violatedCount() > 0 && length < limit && mendOneRow()) {}
        usefulLength = Math.max(CHAIN_MEMORY * usefulLength, walker.violatedCount() == 0 ? 2 * length : 0);
        if (walker.violatedCount() == 0 && accepts(walker.objective() - objective, acceptance)) {
            walker.remember();
            return;
        }
        while (length > 0) {
            length--;
            walker.move(chain[length], before[length]);
        }
    }

    private boolean mendOneRow() {
        int i = walker.violatedRow(random.nextInt(walker.violatedCount()));
        int start = walker.state.rowStart[i];
        int size = walker.state.rowStart[i + 1] - start;
        int first = random.nextInt(Math.max(1, size));
        double greed = GREED * walker.objectiveScale();
        int best = -1;
        double bestValue = 0;
        double bestScore = Double.POSITIVE_INFINITY;
        for (int k = 0, seen = 0; k < size && seen < ENTRIES_SAMPLED; k++) {
            int entry = start + (first + k) % size;
            int j = walker.state.entryVariable[entry];
            double to = movedIn[j] == moves ? Double.NaN : walker.mending(entry);
            if (!Double.isNaN(to)) {
                seen++;
                double score = walker.damage(j, to, ones) + greed * walker.cost(j, to) + NOISE * random.nextDouble();
                if (score < bestScore) {
                    best = j;
                    bestValue = to;
                    bestScore = score;
                }
            }
        }
        if (best >= 0) {
            extend(best, bestValue);
        }
        return best >= 0;
    }

    private void extend(int j, double to) {
        chain[length] = j;
        before[length++] = walker.state.x[j];
        movedIn[j] = moves;
        walker.move(j, to);
    }

    private boolean accepts(double cost, double acceptance) {
        if (cost <= LEVEL / walker.objectiveScale()) {
            return true;
        }
        temperature = temperature > 0 ? temperature : cost / -Math.log(acceptance);
        boolean accepted = cost < HOPELESS * temperature && random.nextDouble() < Math.exp(-cost / temperature);
        temperature *= 1 + STEERING * (acceptance - (accepted ? 1 : 0));
        return accepted;
    }
}
