package dev.portfolio.internal.solvers.local;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.util.Work;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;

/** Proposes moves to a {@link Walker}: random ones, and those that mend a violated row. */
final class Moves {
    // An integer with a wide range sometimes jumps by a power of two, or crossing the range would take too long.
    private static final int WIDE_RANGE = 8;
    private static final int JUMP_ODDS = 4;
    private static final int JUMP_SIZES = 5;

    /** The move by which a row's slope in a continuous variable is measured. */
    private static final double PROBE = 1e-3;

    private static final double ROUNDING = 1e-9;

    /** A longer move comes from a slope near 0, and would ruin the precision of the rows' running sums. */
    private static final double LARGEST_VALUE = 1e12;

    private static final int MOST_PROPOSALS = 32;

    /** Of a longer row only a stretch is looked at, since few of its entries may help. */
    private static final int MOST_ENTRIES = 2000;

    /** Takes a proposal. */
    interface Taker {
        void consider(int variable, double value);
    }

    private final Walker walker;
    private final Activities state;
    private final Problem problem;
    private final SplittableRandom random;

    Moves(Walker walker, SplittableRandom random) {
        this.walker = walker;
        this.random = random;
        state = walker.state;
        problem = walker.problem;
    }

    /** Returns a random small move of an integer. */
    double neighbour(int j) {
        double from = state.x[j];
        boolean up = from <= problem.lower(j) || (from < problem.upper(j) && random.nextBoolean());
        double step = problem.upper(j) - problem.lower(j) > WIDE_RANGE && random.nextInt(JUMP_ODDS) == 0
                ? 1 << random.nextInt(JUMP_SIZES)
                : 1;
        return up ? Math.min(problem.upper(j), from + step) : Math.max(problem.lower(j), from - step);
    }

    /** Proposes a sample of the moves that relieve a violated row. A dependent variable is moved through an integer that leads it. */
    void mending(int i, IntPredicate mayMove, Taker taker) {
        int start = state.rowStart[i];
        int length = state.rowStart[i + 1] - start;
        int entry = start + random.nextInt(Math.max(1, length));
        for (int k = 0, seen = 0; k < Math.min(length, MOST_ENTRIES) && seen < MOST_PROPOSALS; k++) {
            entry = entry + 1 < start + length ? entry + 1 : start;
            int j = state.entryVariable[entry];
            Work.charge(45);
            if (walker.dependents.isDependent(j)) {
                int leader = walker.dependents.definedBy(i) == j ? j : leaderOf(j);
                if (problem.isInteger(leader)
                        && !walker.dependents.isDependent(leader)
                        && !problem.isFixed(leader)
                        && mayMove.test(leader)) {
                    seen++;
                    taker.consider(leader, neighbour(leader));
                }
            } else if (mayMove.test(j)) {
                double to = mending(entry);
                if (!Double.isNaN(to)) {
                    seen++;
                    taker.consider(j, to);
                }
            }
        }
    }

    private int leaderOf(int follower) {
        int i = walker.followers.bindingRow(follower);
        int j = state.entryVariable[random.nextInt(state.rowStart[i], state.rowStart[i + 1])];
        return walker.dependents.isDependent(j) && j != follower && j != walker.dependents.twin(follower)
                ? leaderOf(j)
                : j;
    }

    /** Returns the value of an entry's variable that best mends its violated row, or NaN if it cannot help. */
    private double mending(int entry) {
        int j = state.entryVariable[entry];
        int i = state.entryRow[entry];
        double from = state.x[j];
        double probe = (from < problem.upper(j) ? 1 : -1) * (problem.isInteger(j) ? 1 : PROBE);
        double to = from + probe;
        if (!problem.isBinary(j)) {
            Row row = problem.rows().get(i);
            double gap = (walker.isAbove(i) ? row.upper() : row.lower()) - state.activity[i];
            double step = gap * probe / state.change(entry, to);
            if (problem.isInteger(j)) {
                double length = row.isEquation() ? Math.rint(Math.abs(step)) : Math.ceil(Math.abs(step) - ROUNDING);
                step = Math.copySign(Math.max(1, length), step);
            }
            to = Math.max(problem.lower(j), Math.min(problem.upper(j), from + step));
        }
        return Math.abs(to) < LARGEST_VALUE && walker.isRelieved(i, state.change(entry, to)) ? to : Double.NaN;
    }
}
