package dev.portfolio.internal.model.analysis;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.analysis.interval.Box;
import dev.portfolio.internal.model.analysis.interval.FormulaRanges;
import dev.portfolio.internal.model.analysis.interval.LongRows;
import dev.portfolio.internal.model.analysis.interval.RowNarrower;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.util.Work;
import java.util.function.IntConsumer;

/**
 * Tightens the bounds of a problem through its rows, by interval arithmetic forwards and backwards. It loses no point
 * that satisfies the rows exactly, and reports a conflict only where a row or a bound is missed by more than {@link
 * Tolerance} allows. Changes go on a trail, so a dive can take them back. For one thread.
 */
public final class Propagator {
    /** One call of {@link #propagate} does at most the work of this many passes over all rows, plus a little. */
    private static final int MOST_PASSES = 12;

    private static final int SPARE_WORK = 20_000;

    private final Row[] rows;
    private final Box box;
    private final RowNarrower narrower;
    private final FormulaRanges ranges = new FormulaRanges();
    private final boolean startsEmpty;

    /** Variable {@code j} occurs in {@code columnRows[columnStart[j] .. columnStart[j + 1] - 1]}. A long row {@code i} stands there as {@code ~i}. */
    private final int[] columnStart;

    private final int[] columnRows;

    private final LongRows longRows;
    private final long workLimit;

    /** A ring of the rows that wait, each at most once. */
    private final int[] queue;

    private final boolean[] queued;

    private int head;
    private int waiting;
    private int conflictRow = -1;

    /** Starts from the problem's bounds, those of integers rounded, with all rows queued. */
    public Propagator(Problem problem) {
        rows = problem.rows().toArray(new Row[0]);
        box = new Box(problem);
        narrower = new RowNarrower(box);
        startsEmpty = box.emptyVariable() >= 0;
        queue = new int[rows.length];
        queued = new boolean[rows.length];
        longRows = new LongRows(rows, box);
        columnStart = new int[problem.variableCount() + 1];
        long work = 0;
        for (int i = 0; i < rows.length; i++) {
            Formula body = rows[i].body();
            for (int k = 0; k < body.size(); k++) {
                columnStart[body.variable(k)]++;
            }
            work += cost(body);
            enqueue(i);
        }
        Work.charge(12 * work + 40L * problem.size());
        workLimit = MOST_PASSES * work + SPARE_WORK;
        for (int j = 1; j < columnStart.length; j++) {
            columnStart[j] += columnStart[j - 1];
        }
        columnRows = new int[columnStart[problem.variableCount()]];

        for (int i = rows.length - 1; i >= 0; i--) {
            Formula body = rows[i].body();
            for (int k = 0; k < body.size(); k++) {
                columnRows[--columnStart[body.variable(k)]] = LongRows.isLong(body) ? ~i : i;
            }
        }
    }

    public double lower(int j) {
        return box.lower()[j];
    }

    public double upper(int j) {
        return box.upper()[j];
    }

    /** Returns a copy. */
    public double[] lowerBounds() {
        return box.lower().clone();
    }

    /** Returns a copy. */
    public double[] upperBounds() {
        return box.upper().clone();
    }

    /** Intersects a variable's bounds and queues its rows. If nothing is left, changes nothing and returns false. */
    public boolean tighten(int j, double lower, double upper) {
        int mark = mark();
        boolean possible = box.intersect(j, lower, upper);
        enqueueChanges(mark);
        conflictRow = -1;
        return possible;
    }

    /** Works through the queued rows, with bounded effort. Returns false if the bounds hold no feasible point. */
    public boolean propagate() {
        return propagate(row -> {});
    }

    /** Like the other {@code propagate}. The listener hears each row that has held, right after its changes. */
    public boolean propagate(IntConsumer narrowed) {
        conflictRow = -1;
        if (startsEmpty) {
            return false;
        }
        long work = 0;
        while (waiting > 0) {
            int i = queue[head];
            head = head + 1 == queue.length ? 0 : head + 1;
            waiting--;
            queued[i] = false;
            if (work <= workLimit) {
                int mark = mark();
                boolean possible = narrower.narrow(rows[i]);
                work += cost(rows[i].body()) + enqueueChanges(mark) / 8;
                if (!possible) {
                    enqueue(i);
                    conflictRow = i;
                    return false;
                }
                if (LongRows.isLong(rows[i].body())) {
                    longRows.measure(i);
                }
                narrowed.accept(i);
            }
        }
        return true;
    }

    /** Tightens and propagates, or leaves the bounds as they were and returns false if that leads to a conflict. */
    public boolean attempt(int j, double lower, double upper) {
        int mark = mark();
        boolean possible = tighten(j, lower, upper) && propagate();
        if (!possible) {
            undo(mark);
        }
        return possible;
    }

    /** Returns the row at which the last {@link #propagate} failed, or -1 if no row was to blame. */
    public int conflictRow() {
        return conflictRow;
    }

    /** Returns a mark of the present bounds, for {@link #undo}. */
    public int mark() {
        return box.changeCount();
    }

    /** Returns the variable of the change that followed a mark. */
    public int changedVariable(int mark) {
        return box.changedVariable(mark);
    }

    /** Restores the bounds of a mark, also after a conflict. Later marks become void. */
    public void undo(int mark) {
        box.undo(mark);
        longRows.undo(mark);
    }

    /** Returns a lower bound of a formula within the present bounds; infinity if it is defined nowhere there. */
    public double least(Formula formula) {
        return ranges.of(formula, box.lower(), box.upper()).lower();
    }

    /** Returns an upper bound of a formula within the present bounds; minus infinity if it is defined nowhere there. */
    public double most(Formula formula) {
        return ranges.of(formula, box.lower(), box.upper()).upper();
    }

    /** Queues the rows of the variables changed since a mark, and returns how many it looked at. */
    private long enqueueChanges(int mark) {
        long seen = 0;
        for (int change = mark; change < box.changeCount(); change++) {
            int j = box.changedVariable(change);
            for (int e = columnStart[j]; e < columnStart[j + 1]; e++) {
                int i = columnRows[e];
                if (i >= 0) {
                    enqueue(i);
                } else if (longRows.feels(~i, change)) {
                    enqueue(~i);
                }
            }
            seen += columnStart[j + 1] - columnStart[j];
        }
        Work.charge(10 + 4 * seen);
        return seen;
    }

    private void enqueue(int i) {
        if (!queued[i]) {
            queued[i] = true;
            int tail = head + waiting++;
            queue[tail < queue.length ? tail : tail - queue.length] = i;
        }
    }

    private static long cost(Formula body) {
        long cost = 1L + body.size() + body.productCount();
        for (int t = 0; t < body.termCount(); t++) {
            cost += body.term(t).tape().size();
        }
        return cost;
    }
}
