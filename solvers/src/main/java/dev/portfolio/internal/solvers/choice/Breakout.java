package dev.portfolio.internal.solvers.choice;

import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Descends by changes, and at each local minimum makes the pairs that it pays for dearer (Morris, "The breakout method for escaping from
 * local minima", 1993). Where costs stand for conflicts, that pushes whole clusters of choices over, which no single move would.
 */
final class Breakout implements Phase {
    private static final int BUMPS_BETWEEN_DECAYS = 100;
    private static final double DECAY = 0.7;
    private static final double PENALTY_RATE = 0.1;

    /** Each round draws the part of its cost by which a pair gets dearer, from 1 down to this. */
    private static final double LEAST_BUMP = 0.1;

    private final MoveTable table;
    private final Options options;
    private final SplittableRandom random;

    /** Beside each pair cost, and beside each entry of the table. */
    private final float[][] pairSurcharges;

    private final double[] surcharge;
    private final boolean[] isChosen;
    private double bump;
    private int bumps;
    private int next;

    Breakout(MoveTable table, SplittableRandom random) {
        this.table = table;
        this.random = random;
        options = table.options;
        pairSurcharges = Arrays.stream(options.partners)
                .map(list -> new float[list.length])
                .toArray(float[][]::new);
        surcharge = new double[options.count];
        isChosen = new boolean[options.count];
    }

    /** Whether all pair costs are penalties, and no side row asks for swaps. */
    static boolean suits(Options options) {
        return options.labelCount == 1
                && Arrays.stream(options.partners).anyMatch(list -> list.length > 0)
                && Arrays.stream(options.pairCosts)
                        .flatMapToDouble(Arrays::stream)
                        .allMatch(cost -> cost > 0);
    }

    @Override
    public void begin(boolean fromRandom) {
        bump = Math.pow(LEAST_BUMP, random.nextDouble());
        Arrays.fill(isChosen, false);
        Arrays.stream(table.chosen).forEach(option -> isChosen[option] = true);
        decay(0);
    }

    /** One sweep, in which each group takes its best option. */
    @Override
    public void step(double progress) {
        boolean moved = false;
        double[] costs = table.cost;
        next = random.nextInt(options.groupCount);
        for (int k = 0; k < options.groupCount; k++) {
            next = next + 1 < options.groupCount ? next + 1 : 0;
            int from = table.chosen[next];
            int best = from;
            double least = costs[from] + surcharge[from];
            for (int to = options.first[next], end = options.first[next + 1]; to < end; to++) {
                double cost = costs[to] + surcharge[to];
                if (cost - table.penalty <= least && to != from) {
                    cost += table.side.change(from, to);
                    if (cost < least || (cost == least && random.nextInt(4) == 0)) {
                        moved |= cost < least;
                        best = to;
                        least = cost;
                    }
                }
            }
            if (best != from) {
                table.move(best);
                add(from, -1);
                add(best, 1);
            }
        }
        Work.charge(6L * options.count + 10L * options.groupCount);
        table.adaptPenalty(PENALTY_RATE);
        if (!moved) {
            raise();
        }
    }

    private void raise() {
        for (int option : table.chosen) {
            if (table.cost[option] > options.linear[option]) {
                int[] partners = options.partners[option];
                for (int k = 0; k < partners.length; k++) {
                    if (isChosen[partners[k]]) {
                        float more = (float) (bump * options.pairCosts[option][k]);
                        pairSurcharges[option][k] += more;
                        surcharge[partners[k]] += more;
                    }
                }
                Work.charge(3L * partners.length);
            }
        }
        if (++bumps % BUMPS_BETWEEN_DECAYS == 0) {
            decay((float) DECAY);
        }
    }

    private void decay(float factor) {
        for (float[] list : pairSurcharges) {
            for (int k = 0; k < list.length; k++) {
                list[k] *= factor;
            }
            Work.charge(10 + 2L * list.length);
        }
        Arrays.fill(surcharge, 0);
        Arrays.stream(table.chosen).forEach(option -> add(option, 1));
    }

    private void add(int option, int sign) {
        isChosen[option] = sign > 0;
        int[] partners = options.partners[option];
        float[] list = pairSurcharges[option];
        for (int k = 0; k < partners.length; k++) {
            surcharge[partners[k]] += sign * list[k];
        }
        Work.charge(10 + 3L * partners.length);
    }
}
