package dev.portfolio.internal.actors.context;

import dev.portfolio.internal.solvers.duals.Pricer;
import java.util.OptionalDouble;

/**
 * How much of a run's time goes to the duals of its last solution. All is in seconds on the wall.
 *
 * @param budget that of the whole run
 * @param size the model's variables and rows
 * @param measured how long a worker has taken to price an earlier solution, on this machine as busy as it is
 */
public record PricingBudget(double budget, int size, OptionalDouble measured) {
    /** How long the duals may keep a run waiting that has been asked to stop. */
    public static final double AFTER_INTERRUPT = 0.25;

    /** How long they may take beyond the budget. */
    private static final double OVERRUN = 0.05;

    /** What ending the search and handing a worker the task take. */
    private static final double HANDOVER = 0.15;

    /** What cleaning the plan afterwards takes for each variable and row. */
    private static final double CLEANING_PER_LINE = 1e-6;

    /** On a guess the search gives up this part of its time at most, or twice that to allow for {@link #HANDOVER}. */
    private static final double GUESSED_SHARE = 0.05;

    private static final double MEASURED_SHARE = 0.15;

    /** The last solution is another problem than the one measured, and may go to a worker that has not compiled the code yet. */
    private static final double MARGIN = 2;

    /** A solve that is guessed to take this many times the time that there is for it is not begun. */
    private static final double HOPELESS = 3;

    /** The worker gives up by its count of work. Only one that is stuck takes this many times as long. */
    private static final double STUCK = 10;

    /** Returns how long before the deadline a search that has a solution ends. */
    public double reserve() {
        double most = MEASURED_SHARE * budget;
        boolean fits = measured.isPresent() && measured.getAsDouble() <= most;
        return Math.max(guessedReserve(), fits ? Math.min(most, HANDOVER + MARGIN * measured.getAsDouble()) : 0);
    }

    private double guessedReserve() {
        double most = Math.max(GUESSED_SHARE * budget, Math.min(HANDOVER, 2 * GUESSED_SHARE * budget));
        return isHopeless(most) ? 0 : Math.min(most, HANDOVER + Pricer.usualSeconds(size));
    }

    /** Returns how long a solve that begins now may take; 0 if it should not begin. */
    public double allowance(double now, boolean interrupted) {
        double left = budget + OVERRUN - CLEANING_PER_LINE * size - now;
        double allowed = Math.min(left, interrupted ? AFTER_INTERRUPT : STUCK * Pricer.mostWork(size));
        return isHopeless(allowed) ? 0 : allowed;
    }

    private boolean isHopeless(double available) {
        return Pricer.usualSeconds(size) >= HOPELESS * available;
    }
}
