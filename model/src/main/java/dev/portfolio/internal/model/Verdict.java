package dev.portfolio.internal.model;

/**
 * What a {@link Checker} found.
 *
 * @param point the point that was judged; nobody changes it
 * @param objective in the minimising sense; NaN if undefined
 * @param violation the worst, on the scale of {@link Tolerance#FEASIBILITY}; infinite if anything is undefined
 */
public record Verdict(double[] point, double objective, double violation) {
    /** A hair inside the tolerance, so that a judge who adds in another order agrees. */
    public static final double ACCEPTED = Tolerance.FEASIBILITY * (1 - 1e-4);

    public boolean isFeasible() {
        return violation <= ACCEPTED;
    }
}
