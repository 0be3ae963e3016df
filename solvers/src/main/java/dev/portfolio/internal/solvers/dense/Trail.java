package dev.portfolio.internal.solvers.dense;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The changes to the bounds of integers from the root to the present node, each with its cause. Bounds are named by sides, so
 * that all read alike: side {@code 2j} is {@code x_j >= value}, and side {@code 2j + 1} is {@code -x_j >= value}.
 */
final class Trail {
    /**
     * One tightening.
     *
     * @param level how many decisions had been taken, itself included
     * @param previous the place of the change of this side before it, or -1
     * @param cause null for a decision
     */
    record Change(
            int side,
            double old,
            double value,
            int level,
            int previous,
            @Nullable Nogood cause) {}

    private final double[] lower;
    private final double[] upper;
    private final int[] latest;
    private final List<Change> changes = new ArrayList<>();
    private int level;

    /** The arrays are changed in place. */
    Trail(double[] lower, double[] upper, int variables) {
        this.lower = lower;
        this.upper = upper;
        latest = new int[2 * variables];
        Arrays.fill(latest, -1);
    }

    int size() {
        return changes.size();
    }

    Change get(int place) {
        return changes.get(place);
    }

    int level() {
        return level;
    }

    boolean holds(int side, double value) {
        return bound(side) >= value;
    }

    boolean excludes(int side, double value) {
        return holds(side ^ 1, 1 - value);
    }

    /** Returns the place of the change by which a bound first held, or -1 if it always has. */
    int placeOf(int side, double value) {
        int place = latest[side];
        while (place >= 0 && get(place).old() >= value) {
            place = get(place).previous();
        }
        return place;
    }

    BitSet decisions() {
        BitSet places = new BitSet();
        for (int place = 0; place < size(); place++) {
            if (get(place).cause() == null) {
                places.set(place);
            }
        }
        return places;
    }

    void decide(int side, double value) {
        level++;
        tighten(side, value, null);
    }

    /** Imposes the opposite of a nogood's first bound, since all its others hold. */
    void imply(Nogood nogood) {
        tighten(nogood.sides[0] ^ 1, 1 - nogood.values[0], nogood);
    }

    void backTo(int kept) {
        level = kept;
        while (size() > 0 && get(size() - 1).level() > kept) {
            Change undone = changes.remove(size() - 1);
            set(undone.side(), undone.old());
            latest[undone.side()] = undone.previous();
        }
    }

    private void tighten(int side, double value, @Nullable Nogood cause) {
        changes.add(new Change(side, bound(side), value, level, latest[side], cause));
        latest[side] = size() - 1;
        set(side, value);
    }

    private double bound(int side) {
        return (side & 1) == 0 ? lower[side >> 1] : -upper[side >> 1];
    }

    private void set(int side, double value) {
        if ((side & 1) == 0) {
            lower[side >> 1] = value;
        } else {
            upper[side >> 1] = -value;
        }
    }
}
