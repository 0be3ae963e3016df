package dev.portfolio.internal.solvers.dense;

import dev.portfolio.internal.model.util.IntList;
import dev.portfolio.internal.model.util.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Learns from dead ends, as SAT solvers do. A conflict is a set of places on the trail whose changes cannot all hold. It is
 * resolved until one change of its deepest level is left, and kept as a nogood that propagates from then on.
 */
final class Conflicts {
    /** A longer nogood serves once, as the cause of a change. */
    private static final int LONGEST_KEPT = 60;

    private static final int MOST_KEPT = 4000;
    private static final double GROWTH = 1.02;

    /** Added to a nogood's idle time, so that among recent ones the length decides. */
    private static final double LEAST_IDLENESS = 100.0;

    /** Activities are scaled back here, well before they overflow. */
    private static final double LARGEST_BUMP = 1e100;

    private final Trail trail;
    private final List<Nogood> kept = new ArrayList<>();
    private final List<List<Nogood>> watchers = new ArrayList<>();
    private final double[] activity;
    private double bump = 1;
    private double allActivity;
    private long count;

    /** The changes before this place have been propagated. */
    private int propagated;

    Conflicts(Trail trail, int variables) {
        this.trail = trail;
        activity = new double[variables];
        for (int side = 0; side < 2 * variables; side++) {
            watchers.add(new ArrayList<>());
        }
    }

    /** Returns a variable's share in the recent conflicts. */
    double activity(int j) {
        return allActivity > 0 ? activity[j] / allActivity : 0;
    }

    void backTo(int level) {
        trail.backTo(level);
        propagated = Math.min(propagated, trail.size());
    }

    /** Draws what follows from the nogoods, and returns a conflict if one is broken. */
    @Nullable
    BitSet propagate() {
        while (propagated < trail.size()) {
            int side = trail.get(propagated++).side();
            List<Nogood> watching = watchers.get(side);
            Work.charge(30 + 35L * watching.size());
            for (int at = watching.size() - 1; at >= 0; at--) {
                Nogood nogood = watching.get(at);
                if (nogood.sides[0] == side) {
                    nogood.swap(0, 1);
                }
                if (!trail.holds(side, nogood.values[1]) || trail.excludes(nogood.sides[0], nogood.values[0])) {
                    continue;
                }
                if (watchAnother(nogood)) {
                    watching.set(at, watching.get(watching.size() - 1));
                    watching.remove(watching.size() - 1);
                } else if (trail.holds(nogood.sides[0], nogood.values[0])) {
                    BitSet conflict = new BitSet();
                    addPlaces(nogood, -1, conflict);
                    return conflict;
                } else {
                    trail.imply(nogood);
                }
            }
        }
        return null;
    }

    /**
     * Goes back to just above a conflict's deepest level, and rules the conflict out there. Returns false if it arises at the
     * root, so that nothing is left to search. To jump further back, as SAT solvers do, would cost an LP for each level lost.
     */
    boolean learn(BitSet conflict) {
        int last = conflict.length() - 1;
        if (last < 0 || trail.get(last).level() == 0) {
            return false;
        }
        count++;
        int level = trail.get(last).level();
        for (int next = conflict.previousSetBit(last - 1);
                next >= 0 && trail.get(next).level() == level;
                next = conflict.previousSetBit(last - 1)) {
            Trail.Change resolved = trail.get(last);
            conflict.clear(last);
            addPlaces(Objects.requireNonNull(resolved.cause()), resolved.side() ^ 1, conflict);
            bump(resolved.side());
            last = conflict.length() - 1;
        }
        Nogood nogood = nogoodOf(conflict);
        backTo(nogood.sides.length == 1 ? 0 : level - 1);
        trail.imply(nogood);
        keep(nogood);
        age();
        return true;
    }

    /** Lists a conflict's changes, the latest first, without those that the root or a later one makes needless. */
    private Nogood nogoodOf(BitSet conflict) {
        IntList sides = new IntList();
        double[] values = new double[conflict.cardinality()];
        Work.charge(300 + 100L * values.length);
        BitSet listed = new BitSet();
        for (int place = conflict.length() - 1; place >= 0; place = conflict.previousSetBit(place - 1)) {
            Trail.Change change = trail.get(place);
            if (change.level() > 0 && !listed.get(change.side()) && (sides.isEmpty() || !follows(change, conflict))) {
                listed.set(change.side());
                values[sides.size()] = change.value();
                sides.add(change.side());
                bump(change.side());
            }
        }
        return new Nogood(sides.toArray(), Arrays.copyOf(values, sides.size()));
    }

    private boolean follows(Trail.Change change, BitSet conflict) {
        Nogood cause = change.cause();
        for (int k = 0; cause != null && k < cause.sides.length; k++) {
            int place = cause.sides[k] == (change.side() ^ 1) ? -1 : trail.placeOf(cause.sides[k], cause.values[k]);
            if (place >= 0 && trail.get(place).level() > 0 && !conflict.get(place)) {
                return false;
            }
        }
        return cause != null;
    }

    private void addPlaces(Nogood nogood, int exceptSide, BitSet conflict) {
        Work.charge(50 + 15L * nogood.sides.length);
        nogood.usedAt = count;
        for (int k = 0; k < nogood.sides.length; k++) {
            int place = nogood.sides[k] == exceptSide ? -1 : trail.placeOf(nogood.sides[k], nogood.values[k]);
            if (place >= 0) {
                conflict.set(place);
            }
        }
    }

    private boolean watchAnother(Nogood nogood) {
        for (int k = 2; k < nogood.sides.length; k++) {
            if (!trail.holds(nogood.sides[k], nogood.values[k])) {
                nogood.swap(1, k);
                watchers.get(nogood.sides[1]).add(nogood);
                return true;
            }
        }
        return false;
    }

    private void keep(Nogood nogood) {
        if (nogood.sides.length < 2 || nogood.sides.length > LONGEST_KEPT) {
            return;
        } else if (kept.size() == MOST_KEPT) {
            forgetHalf();
        }
        nogood.usedAt = count;
        kept.add(nogood);
        watch(nogood);
    }

    /** Long ones that have lain unused go first. */
    private void forgetHalf() {
        Work.charge(500L * MOST_KEPT);
        kept.sort(Comparator.comparingDouble(
                nogood -> (count - nogood.usedAt + LEAST_IDLENESS) * nogood.sides.length * nogood.sides.length));
        kept.subList(MOST_KEPT / 2, MOST_KEPT).clear();
        watchers.forEach(List::clear);
        kept.forEach(this::watch);
    }

    private void watch(Nogood nogood) {
        watchers.get(nogood.sides[0]).add(nogood);
        watchers.get(nogood.sides[1]).add(nogood);
    }

    private void bump(int side) {
        activity[side >> 1] += bump;
        allActivity += bump;
    }

    /** Later conflicts count for more. */
    private void age() {
        bump *= GROWTH;
        if (bump > LARGEST_BUMP) {
            for (int j = 0; j < activity.length; j++) {
                activity[j] /= bump;
            }
            allActivity /= bump;
            bump = 1;
        }
    }
}
