package dev.portfolio.internal.solvers.choice;

import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.local.Thermostat;
import java.util.SplittableRandom;

/** Simulated annealing, which offers each option in turn: as a change, or as a swap with a group that holds its label. */
final class Cooling implements Phase {
    private static final int TRIES_PER_STEP = 200;
    private static final double PENALTY_RATE = 0.02;

    // The share of uphill moves that is taken at first: drawn from a range, since no one value suits all models.
    private static final double HOTTEST = 0.2;
    private static final double RANGE_FROM_RANDOM = 4;
    private static final double RANGE_FROM_GOOD = 30;

    // It falls at least to a tenth, and at most until so many uphill moves are taken in a sweep over all options.
    private static final double LEAST_COOLING = 0.1;
    private static final double LAST_UPHILL_MOVES = 0.3;

    /** From this part of a round on it falls much faster, to settle in a local minimum. */
    private static final double QUENCH = 0.85;

    private static final double ROUNDING = 1e-11;

    private final MoveTable table;
    private final Options options;
    private final SplittableRandom random;
    private final Thermostat thermostat;
    private double firstAcceptance;
    private double lastAcceptance;
    private int next;

    Cooling(MoveTable table, SplittableRandom random) {
        this.table = table;
        this.random = random;
        options = table.options;
        thermostat = new Thermostat(random);
    }

    @Override
    public void begin(boolean fromRandom) {
        firstAcceptance = HOTTEST / Math.pow(fromRandom ? RANGE_FROM_RANDOM : RANGE_FROM_GOOD, random.nextDouble());
        double coldest = Math.min(1, LAST_UPHILL_MOVES / options.count / firstAcceptance);
        lastAcceptance = firstAcceptance * Math.min(LEAST_COOLING, Math.pow(coldest, random.nextDouble()));
        thermostat.reset();
    }

    @Override
    public void step(double progress) {
        thermostat.aim(
                firstAcceptance,
                lastAcceptance,
                progress < QUENCH ? progress / QUENCH : 1 + 2 * (progress - QUENCH) / (1 - QUENCH));
        for (int tries = 0; tries < TRIES_PER_STEP; tries++) {
            next = next + 1 < options.count ? next + 1 : 0;
            int from = table.chosen[options.group[next]];
            if (from == next) {
                continue;
            }
            boolean mustSwap = options.rigid && table.side.hold();
            boolean swaps = mustSwap || (options.labelCount > 1 && random.nextBoolean());
            if (!(swaps && trySwap(from, next)) && !mustSwap) {
                tryChange(from, next);
            }
            // The rest of a group that has moved would only take the move back.
            next = table.chosen[options.group[next]] == next ? options.first[options.group[next] + 1] - 1 : next;
        }
        table.adaptPenalty(PENALTY_RATE);
        Work.charge(100 + 28L * TRIES_PER_STEP);
    }

    private void tryChange(int from, int to) {
        double cost = table.cost[to] - table.cost[from];
        if (!thermostat.refusesOutright(cost - table.penalty)
                && accepts(
                        options.rows[from].length + options.rows[to].length == 0
                                ? cost
                                : cost + table.side.change(from, to))) {
            table.move(to);
        }
    }

    /** Returns whether there was a swap to try. */
    private boolean trySwap(int from, int to) {
        int other = table.holderLike(to, random);
        int otherTo = other == Options.NONE ? Options.NONE : options.like(from, other);
        if (otherTo == Options.NONE) {
            return false;
        }
        int otherFrom = table.chosen[other];
        double cost = table.swap(from, to, otherFrom, otherTo);
        Work.charge(40 + options.swapTicks());
        if (!thermostat.refusesOutright(cost - table.penalty)
                && accepts(options.rigid ? cost : cost + table.side.change(from, to, otherFrom, otherTo))) {
            table.move(to, otherTo);
        }
        return true;
    }

    /** Level moves are taken only now and then, or a sweep would undo the last one's. */
    private boolean accepts(double cost) {
        double noise = ROUNDING * (1 + Math.abs(table.objective));
        return cost > noise ? thermostat.accepts(cost) : cost < -noise || random.nextBoolean();
    }
}
