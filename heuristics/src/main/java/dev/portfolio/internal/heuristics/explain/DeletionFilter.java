package dev.portfolio.internal.heuristics.explain;

import dev.portfolio.internal.model.conflict.Requirements;
import dev.portfolio.internal.solvers.Deadline;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Queue;
import java.util.function.Consumer;

/**
 * Shrinks a proven conflict: leaves out half of the candidates, then a quarter, and so on down to single ones, and keeps
 * each omission after which there is still a proof (Guieu and Chinneck, "Analyzing infeasible mixed-integer and integer
 * linear programs", 1999). The conflict is proven at every moment.
 */
final class DeletionFilter {
    private final Requirements requirements;
    private final Decider decider;
    private final Consumer<BitSet> shrunk;

    /** Those without which the rest of the conflict has a point. That stays true as the conflict shrinks. */
    private final BitSet needed = new BitSet();

    private BitSet conflict;

    DeletionFilter(Requirements requirements, Decider decider, BitSet conflict, Consumer<BitSet> shrunk) {
        this.requirements = requirements;
        this.decider = decider;
        this.conflict = conflict;
        this.shrunk = shrunk;
    }

    /** Do not change it. */
    BitSet conflict() {
        return conflict;
    }

    /** Whether each of these has been either left out or shown to be needed. */
    boolean hasSettled(int[] candidates) {
        return unsettled(candidates).length == 0;
    }

    /** Tries to leave out the candidates, the last ones first, with at most some seconds for each question. */
    void pass(int[] candidates, double seconds, Deadline deadline) {
        Queue<int[]> groups = new ArrayDeque<>();
        halve(unsettled(candidates), groups);
        while (!groups.isEmpty() && !deadline.expired()) {
            int[] group = unsettled(groups.remove());
            if (group.length > 0 && !tryWithout(group, seconds, deadline) && group.length > 1) {
                halve(unsettled(group), groups);
            }
        }
    }

    /** Returns whether the rest is proven to conflict, and has become the conflict. */
    boolean tryWithout(int[] group, double seconds, Deadline deadline) {
        BitSet without = (BitSet) conflict.clone();
        Arrays.stream(group).forEach(without::clear);
        BitSet rest = requirements.trimmed(without);
        Finding finding = decider.decide(rest, deadline.within(seconds));
        if (finding instanceof Finding.Conflicting) {
            conflict = rest;
            shrunk.accept(rest);
            return true;
        } else if (finding instanceof Finding.Satisfied satisfied) {
            int[] missed = Arrays.stream(group)
                    .filter(r -> group.length == 1
                            || !requirements.isPlain(r)
                            || requirements.isMissed(r, satisfied.point()))
                    .toArray();
            if (missed.length == 1) {
                needed.set(missed[0]);
                Rotation.spread(requirements, conflict, needed, missed[0], satisfied.point(), deadline);
            }
        }
        return false;
    }

    private int[] unsettled(int[] candidates) {
        return Arrays.stream(candidates)
                .filter(r -> conflict.get(r) && !needed.get(r))
                .toArray();
    }

    private static void halve(int[] group, Queue<int[]> groups) {
        groups.add(Arrays.copyOfRange(group, group.length / 2, group.length));
        groups.add(Arrays.copyOf(group, group.length / 2));
    }
}
