package dev.portfolio.internal.solvers.choice;

import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Tabu search: takes the best of all changes and swaps, uphill if need be. An option that was left may not come back for a while, unless
 * that gives the best point so far. A swap is tabu only if both of its halves are (Taillard, "Robust taboo search for the quadratic
 * assignment problem", 1991).
 */
final class Tabu implements Phase {
    /** With more groups, a look at all swaps costs more than it brings. Changes then cross the side rows, at a penalty. */
    private static final int MOST_GROUPS_TO_SWAP = 100;

    private static final double PENALTY_RATE = 0.1;
    private static final int LEAST_TENURE = 4;

    /** A good start is shaken in up to this share of its groups. */
    private static final double MOST_SHAKEN = 0.3;

    private final MoveTable table;
    private final Options options;
    private final SplittableRandom random;
    private final long[] tabuUntil;
    private long steps;
    private int tenure;
    private double bestCost;
    private int ties;
    private int bestTo;
    private int bestOtherTo;

    Tabu(MoveTable table, SplittableRandom random) {
        this.table = table;
        this.random = random;
        options = table.options;
        tabuUntil = new long[options.count];
    }

    /** Each round draws its tenure, from a few steps up to the number of choices that can be barred with ease. */
    @Override
    public void begin(boolean fromRandom) {
        double most = Math.min(2.0 * options.groupCount, (options.count - options.groupCount) / 4.0);
        tenure = (int) (LEAST_TENURE * Math.pow(Math.max(1, most / LEAST_TENURE), random.nextDouble()));
        Arrays.fill(tabuUntil, 0);
        for (int k = fromRandom ? 0 : (int) (MOST_SHAKEN * random.nextDouble() * options.groupCount); k > 0; k--) {
            int to = random.nextInt(options.count);
            int other = table.holderLike(to, random);
            int from = table.chosen[options.group[to]];
            int otherTo = other == Options.NONE || from == to ? Options.NONE : options.like(from, other);
            take(to, options.labelCount > 1 ? otherTo : Options.NONE);
        }
    }

    @Override
    public void step(double progress) {
        steps++;
        bestCost = Double.POSITIVE_INFINITY;
        bestTo = Options.NONE;
        boolean swaps = options.labelCount > 1 && options.groupCount <= MOST_GROUPS_TO_SWAP;
        if (swaps) {
            scanSwaps();
        }
        if (!(swaps && options.rigid && table.side.hold())) {
            scanChanges();
        }
        if (bestTo != Options.NONE) {
            take(bestTo, bestOtherTo);
        }
        table.adaptPenalty(PENALTY_RATE);
    }

    private void scanChanges() {
        double[] costs = table.cost;
        int[] first = options.first;
        for (int g = 0; g < options.groupCount; g++) {
            int from = table.chosen[g];
            double base = costs[from] + table.penalty;
            for (int to = first[g], end = first[g + 1]; to < end; to++) {
                if (costs[to] - base <= bestCost && to != from) {
                    double cost = costs[to] - costs[from];
                    if (tabuUntil[to] <= steps || aspires(cost)) {
                        consider(cost, table.side.change(from, to), tabuUntil[to] > steps, to, Options.NONE);
                    }
                }
            }
        }
        Work.charge(6L * options.count + 10L * options.groupCount);
    }

    private void scanSwaps() {
        int[] chosen = table.chosen;
        long priced = 0;
        for (int g = 0; g < chosen.length; g++) {
            int from = chosen[g];
            for (int other = 0; other < g; other++) {
                int to = options.like(chosen[other], g);
                int otherTo = to == Options.NONE || to == from ? Options.NONE : options.like(from, other);
                if (otherTo == Options.NONE) {
                    continue;
                }
                priced++;
                double cost = table.swap(from, to, chosen[other], otherTo);
                boolean tabu = tabuUntil[to] > steps && tabuUntil[otherTo] > steps;
                if (cost - table.penalty <= bestCost && (!tabu || aspires(cost))) {
                    consider(
                            cost,
                            options.rigid ? 0 : table.side.change(from, to, chosen[other], otherTo),
                            tabu,
                            to,
                            otherTo);
                }
            }
        }
        Work.charge(8L * chosen.length * chosen.length + priced * options.swapTicks());
    }

    private boolean aspires(double cost) {
        return table.beatsBest(table.objective + cost);
    }

    private void consider(double cost, double penalty, boolean tabu, int to, int otherTo) {
        if (cost + penalty > bestCost || (tabu && table.penalty + penalty > 0)) {
            return;
        }
        ties = cost + penalty < bestCost ? 1 : ties + 1;
        if (ties == 1 || random.nextInt(ties) == 0) {
            bestCost = cost + penalty;
            bestTo = to;
            bestOtherTo = otherTo;
        }
    }

    private void take(int to, int otherTo) {
        bar(to);
        if (otherTo == Options.NONE) {
            table.move(to);
        } else {
            bar(otherTo);
            table.move(to, otherTo);
        }
    }

    private void bar(int successor) {
        tabuUntil[table.chosen[options.group[successor]]] = steps + 2 + tenure / 2 + random.nextInt(tenure);
    }
}
