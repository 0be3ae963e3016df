package dev.portfolio.internal.model.analysis.interval;

import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.util.DoubleList;
import dev.portfolio.internal.model.util.IntList;
import dev.portfolio.internal.model.util.Work;

/**
 * Tells which changes of a box can matter to a long linear row. Narrowing it after every one would be quadratic in its length.
 *
 * <p>Each side of such a row has a room: how much slack it can lose before its widest part no longer fits. A change takes from the
 * room what it takes from the slack, and undoing it gives that back.
 */
public final class LongRows {
    private static final int LONG = 24;

    /** One wide part leaves no room at all, so a row of this length waits until it has lost half of its slack in any case. */
    private static final int VERY_LONG = 2000;

    private final Row[] rows;
    private final Box box;

    /** At {@code 2 i} for the upper limit of row {@code i}, and at {@code 2 i + 1} for the lower. */
    private final double[] room;

    /** Pairs of a side and the box's count of changes, and the room that the side had before. */
    private final IntList trail = new IntList();

    private final DoubleList formerRoom = new DoubleList();

    public LongRows(Row[] rows, Box box) {
        this.rows = rows;
        this.box = box;
        room = new double[2 * rows.length];
    }

    public static boolean isLong(Formula body) {
        return body.size() > LONG && body.isLinear();
    }

    /** Renews the room of a long row that has just been narrowed. */
    public void measure(int i) {
        Row row = rows[i];
        Formula body = row.body();
        double least = body.constant();
        double most = least;
        double widest = 0;
        for (int k = 0; k < body.size(); k++) {
            double atLower = body.linear(k) * box.lower[body.variable(k)];
            double atUpper = body.linear(k) * box.upper[body.variable(k)];
            least += atLower < atUpper ? atLower : atUpper;
            most += atLower < atUpper ? atUpper : atLower;
            double width = Math.abs(atUpper - atLower);
            widest = width > widest ? width : widest;
        }
        Work.charge(6L * body.size());
        set(2 * i, room(row.upper(), least, widest, body.size()));
        set(2 * i + 1, room(-row.lower(), -most, widest, body.size()));
    }

    /** Takes in a change of the box, to a variable of a long row. Returns whether the row needs narrowing. */
    public boolean feels(int i, int change) {
        int j = box.changedVariable(change);
        double coefficient = rows[i].body().linear(rows[i].body().positionOf(j));
        int raisedSide = coefficient > 0 ? 2 * i : 2 * i + 1;
        boolean raised = lose(raisedSide, Math.abs(coefficient) * (box.lower[j] - box.formerLower(change)));
        boolean lowered = lose(raisedSide ^ 1, Math.abs(coefficient) * (box.formerUpper(change) - box.upper[j]));
        return raised || lowered;
    }

    /** Goes back to when the box had that many changes. */
    public void undo(int count) {
        while (!trail.isEmpty() && trail.get(trail.size() - 1) > count) {
            trail.removeLast();
            room[trail.removeLast()] = formerRoom.removeLast();
        }
    }

    /** A loss of NaN comes from a bound that stays infinite. */
    private boolean lose(int side, double loss) {
        double limit = side % 2 == 0 ? rows[side / 2].upper() : rows[side / 2].lower();
        if (!(loss > 0) || Double.isInfinite(limit)) {
            return false;
        }
        set(side, room[side] - loss);
        return !(room[side] >= 0);
    }

    private void set(int side, double value) {
        trail.add(side);
        trail.add(box.changeCount());
        formerRoom.add(room[side]);
        room[side] = value;
    }

    private static double room(double limit, double least, double widest, int length) {
        double slack = limit - least;
        double exact = Double.isFinite(slack) ? slack - widest : 0;
        return length > VERY_LONG ? Math.max(exact, slack / 2) : exact;
    }
}
