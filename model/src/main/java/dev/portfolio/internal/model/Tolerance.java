package dev.portfolio.internal.model;

/** What feasible means: every bound and row holds within {@code 1e-6 * max(1, |bound|)}. */
public final class Tolerance {
    public static final double FEASIBILITY = 1e-6;

    /** A value this close to an integer counts as integral in a search. Solutions are rounded exactly. */
    public static final double INTEGRALITY = 1e-6;

    public static final double OPTIMAL_GAP = 1e-6;

    /** A solution may beat a true bound by this gap, since it is feasible only within a tolerance. */
    private static final double BOUND_SLACK = 1e-5;

    private static final double HAIR = 1e-5;

    private Tolerance() {}

    /**
     * Returns a derived lower bound a hair lower. It is then never active together with its row, and a solution that is feasible only
     * within the tolerance stays inside.
     */
    public static double loosenedLower(double bound) {
        return Double.isInfinite(bound) ? bound : bound - HAIR * Math.max(1, Math.abs(bound));
    }

    /** Whether a lower bound leaves no gap to speak of to a solution's objective. */
    public static boolean isOptimal(double objective, double bound) {
        return Double.isFinite(objective) && objective - bound <= OPTIMAL_GAP * sizeOf(objective);
    }

    /** Returns what a gap is relative to, so that it does not vanish at an objective of 0. */
    public static double sizeOf(double objective) {
        return Math.max(Math.abs(objective), 0.01);
    }

    /** Whether a verified solution's objective shows a lower bound to be false. */
    public static boolean refutes(double objective, double bound) {
        return bound - objective > BOUND_SLACK * sizeOf(objective);
    }

    /** Returns how far a value lies outside its limits, on the scale of {@link #FEASIBILITY}; infinite if undefined. */
    public static double violation(double value, double lower, double upper) {
        if (!Double.isFinite(value)) {
            return Double.POSITIVE_INFINITY;
        } else if (value < lower) {
            return excess(lower - value, lower);
        }
        return value > upper ? excess(value - upper, upper) : 0;
    }

    private static double excess(double distance, double limit) {
        return Double.isInfinite(limit) ? distance : distance / Math.max(1, Math.abs(limit));
    }
}
