package dev.portfolio.internal.solvers.choice;

import dev.portfolio.internal.model.util.IndexSet;
import dev.portfolio.internal.model.util.IntList;
import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * One option of each group, and what every option would cost beside the choices of the other groups. So a change or a swap is priced in
 * constant time, and only a move that is made touches the pair costs. It remembers the best feasible choices since it was last reset.
 */
final class MoveTable {
    /** Smaller relative differences are taken for rounding. */
    private static final double ROUNDING = 1e-10;

    final Options options;
    final SideRows side;
    final int[] chosen;
    final double[] cost;
    final int[] best;
    double objective;
    double bestObjective;

    /** The most that a move can save in penalties. */
    double penalty;

    /** The groups whose choice may differ from the best, so that a gain is noted without a copy of all. */
    private final IndexSet moved;

    /** For each label, the groups whose choice has it. */
    private final IntList[] holders;

    private final int[] placeAmongHolders;

    MoveTable(Options options, SideRows side) {
        this.options = options;
        this.side = side;
        chosen = new int[options.groupCount];
        best = new int[options.groupCount];
        cost = new double[options.count];
        moved = new IndexSet(options.groupCount);
        holders = new IntList[options.labelCount];
        Arrays.setAll(holders, label -> new IntList());
        placeAmongHolders = new int[options.groupCount];
    }

    /** Works everything out afresh, which also sheds the rounding errors of many moves. */
    void reset(int[] choices) {
        System.arraycopy(options.linear, 0, cost, 0, cost.length);
        side.clear();
        Arrays.stream(holders).forEach(IntList::clear);
        objective = options.constant;
        for (int option : choices) {
            enter(option);
        }
        double spread = 0;
        for (int option = 0; option < cost.length; option++) {
            spread += Math.abs(change(option));
        }
        side.weigh(spread > 0 ? spread / cost.length : 1);
        Work.charge(10L * cost.length);
        bestObjective = Double.POSITIVE_INFINITY;
        settle();
    }

    /** Returns the change of the objective if an option's group took it. */
    double change(int to) {
        return cost[to] - cost[chosen[options.group[to]]];
    }

    /** Returns the change of the objective if two groups took these options. */
    double swap(int from, int to, int otherFrom, int otherTo) {
        return cost[to]
                - cost[from]
                + cost[otherTo]
                - cost[otherFrom]
                + options.pairCost(from, otherFrom)
                - options.pairCost(from, otherTo)
                + options.pairCost(to, otherTo)
                - options.pairCost(to, otherFrom);
    }

    /** Returns a random group whose choice has this option's label, or {@link Options#NONE}. */
    int holderLike(int option, RandomGenerator random) {
        int label = options.label[option];
        if (label == Options.NONE || holders[label].isEmpty()) {
            return Options.NONE;
        }
        return holders[label].get(holders[label].size() == 1 ? 0 : random.nextInt(holders[label].size()));
    }

    void move(int to) {
        leave(chosen[options.group[to]]);
        enter(to);
        settle();
    }

    void move(int to, int otherTo) {
        leave(chosen[options.group[to]]);
        enter(to);
        move(otherTo);
    }

    void adaptPenalty(double rate) {
        side.adapt(rate);
        penalty = side.penalty();
    }

    boolean beatsBest(double value) {
        return value + ROUNDING * Math.abs(value) < bestObjective;
    }

    private void settle() {
        penalty = side.penalty();
        if (side.hold() && beatsBest(objective)) {
            bestObjective = objective;
            for (int k = 0; k < moved.size(); k++) {
                best[moved.get(k)] = chosen[moved.get(k)];
            }
            moved.clear();
        }
    }

    private void enter(int option) {
        int group = options.group[option];
        chosen[group] = option;
        moved.add(group);
        if (options.label[option] != Options.NONE) {
            IntList list = holders[options.label[option]];
            placeAmongHolders[group] = list.size();
            list.add(group);
        }
        add(option, 1);
    }

    private void leave(int option) {
        if (options.label[option] != Options.NONE) {
            IntList list = holders[options.label[option]];
            int place = placeAmongHolders[options.group[option]];
            int last = list.get(list.size() - 1);
            list.set(place, last);
            placeAmongHolders[last] = place;
            list.removeLast();
        }
        add(option, -1);
    }

    private void add(int option, int sign) {
        objective += sign * cost[option];
        int[] partners = options.partners[option];
        double[] pairCosts = options.pairCosts[option];
        double[] costs = cost;
        double factor = sign;
        for (int k = 0; k < partners.length; k++) {
            costs[partners[k]] += factor * pairCosts[k];
        }
        side.add(option, sign);
        Work.charge(60 + 5L * partners.length / 2 + 25L * options.rows[option].length);
    }
}
