package dev.portfolio.internal.actors.context;

/**
 * How much of a run's time goes to the duals of its last solution. All is in seconds.
 *
 * @param budget that of the whole run
 * @param size the model's variables and rows
 */
public record PricingBudget(double budget, int size) {
    /** How long the duals may keep a run waiting that has been asked to stop. */
    public static final double AFTER_INTERRUPT = 0.25;

    /** How long they may take beyond the budget. */
    private static final double OVERRUN = 0.05;

    /** What parsing and one solve with the integers fixed usually take: to begin with, and for each variable and row. */
    private static final double SETUP = 0.15;

    private static final double PER_LINE = 4e-5;

    /** What cleaning the plan afterwards takes for each. */
    private static final double CLEANING_PER_LINE = 1e-6;

    /** The search gives up this part of its time at most, or twice that to allow for {@link #SETUP}. */
    private static final double LARGEST_SHARE = 0.05;

    /** A solve that is expected to take this many times the time that there is for it is not begun. */
    private static final double HOPELESS = 3;

    /** A run that has ended early waits this many times the usual solve, and at least {@link #LEAST_PATIENCE}. */
    private static final double PATIENCE = 30;

    private static final double LEAST_PATIENCE = 10;

    /** Returns how long before the deadline a search that has a solution ends. */
    public double reserve() {
        double most = Math.max(LARGEST_SHARE * budget, Math.min(SETUP, 2 * LARGEST_SHARE * budget));
        return isHopeless(most) ? 0 : Math.min(most, usual());
    }

    /** Returns how long a solve that begins now may take; 0 if it should not begin. */
    public double allowance(double now, boolean interrupted) {
        double left = budget + OVERRUN - CLEANING_PER_LINE * size - now;
        double allowed = Math.min(left, interrupted ? AFTER_INTERRUPT : Math.max(LEAST_PATIENCE, PATIENCE * usual()));
        return isHopeless(allowed) ? 0 : allowed;
    }

    private double usual() {
        return SETUP + PER_LINE * size;
    }

    private boolean isHopeless(double available) {
        return PER_LINE * size >= HOPELESS * available;
    }
}
