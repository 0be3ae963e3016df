package dev.portfolio.internal.actors.schedule;

import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;

/** One heuristic on one worker. Incumbents are counted, so that "a newer one" is a greater number. */
final class Copy {
    private static final int MOST_FAILURES = 3;

    /** So many clean slices cancel a failure: a crash an hour retires nobody. */
    private static final int SLICES_TO_FORGIVE = 50;

    /** Whether the worker holds its state, or is about to. */
    private boolean resident;

    private boolean exhausted;
    private int idleAt = -1;
    private double shortestSlice;
    private int failures;
    private int cleanSlices;

    boolean isResident() {
        return resident;
    }

    boolean isExhausted() {
        return exhausted;
    }

    boolean isRetired() {
        return failures >= MOST_FAILURES;
    }

    boolean isAwake(int incumbents) {
        return !exhausted && !isRetired() && idleAt < incumbents;
    }

    /** Grows while its sub-solves do not fit in a slice, and shrinks again once they do. */
    double shortestSlice() {
        return shortestSlice;
    }

    void assign() {
        resident = true;
    }

    void end(Booking booking, Outcome outcome, double work) {
        if (++cleanSlices % SLICES_TO_FORGIVE == 0 && failures > 0) {
            failures--;
        }
        shortestSlice = work >= Slice.OVERRUN * booking.seconds() ? 2 * booking.seconds() : 0.9 * shortestSlice;
        if (outcome instanceof Outcome.Idle) {
            // It may not have seen an incumbent that came after its assignment.
            idleAt = booking.incumbents();
        } else if (!(outcome instanceof Outcome.Paused)) {
            exhausted = true;
        }
    }

    void fail() {
        cleanSlices = 0;
        failures++;
    }

    /** Its state is gone, so it begins afresh. Its failures stay on record. */
    void forget() {
        resident = false;
        exhausted = false;
        idleAt = -1;
        shortestSlice = 0;
    }
}
