package dev.portfolio.internal.heuristics.board;

import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.dense.BranchHistory;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Consumer;

/** What branching on each variable of the search has cost in the neighbourhoods of all workers, so that a new one does not start blind. */
public final class PseudoCosts implements BranchHistory {
    /** The weight of the newest branch. A cost depends on what is free around the variable, so old ones fade. */
    private static final double NEWEST = 0.25;

    private final int variables;
    private final Consumer<Note> outbox;
    private final BitSet untold = new BitSet();

    /** For each side. Made at the first branch. */
    private double[] costs = {};

    PseudoCosts(int variables, Consumer<Note> outbox) {
        this.variables = variables;
        this.outbox = outbox;
    }

    @Override
    public double cost(int side) {
        return side < costs.length ? costs[side] : Double.NaN;
    }

    @Override
    public void record(int side, double cost) {
        if (side < 2 * variables) {
            blend(side, cost, NEWEST);
            untold.set(side);
        }
    }

    /** Tells the other workers of the costs that have changed since the last time. */
    public void tell() {
        if (!untold.isEmpty()) {
            int[] sides = untold.stream().toArray();
            Work.charge(30L * sides.length);
            outbox.accept(new Note.Branched(
                    sides, Arrays.stream(sides).mapToDouble(this::cost).toArray()));
            untold.clear();
        }
    }

    void hear(Note.Branched note) {
        Work.charge(10L * note.sides().length);
        for (int k = 0; k < note.sides().length; k++) {
            blend(note.sides()[k], note.costs()[k], 2 * NEWEST);
        }
    }

    private void blend(int side, double cost, double weight) {
        if (costs.length == 0) {
            costs = new double[2 * variables];
            Arrays.fill(costs, Double.NaN);
        }
        costs[side] = Double.isNaN(costs[side]) ? cost : costs[side] + weight * (cost - costs[side]);
    }
}
