package dev.portfolio.internal.solvers.nlp;

import dev.portfolio.internal.model.Problem;
import java.util.SplittableRandom;

/** What a solver needs to try again after a failure. */
public final class Restarts {
    /** A large value moves by up to this part of itself: off a singular point, but not out of its region. */
    private static final double RELATIVE_REACH = 0.1;

    /** Every variable moves by at least this part of its reach, since any may be the one at fault. */
    private static final double LEAST_SHIFT = 0.1;

    private Restarts() {}

    /** Returns a point near this one, away from the bounds and from zeros and ties, where functions tend to break. */
    public static double[] perturbed(Problem problem, double[] point, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] moved = problem.clamp(point);
        for (int j = 0; j < moved.length; j++) {
            double centre = Double.isFinite(moved[j]) ? moved[j] : 0;
            double reach = Math.min(
                    Math.max(1, RELATIVE_REACH * Math.abs(centre)), 0.5 * (problem.upper(j) - problem.lower(j)));
            double shift = reach * random.nextDouble(LEAST_SHIFT, 1);
            moved[j] = centre + shift < problem.upper(j) ? centre + shift : centre - shift;
        }
        return problem.clamp(moved);
    }

    /** Returns the result of a second try, unless the first found a better point, with the iterations of both. */
    public static NlpResult better(NlpResult first, NlpResult second) {
        boolean keepFirst = first.isFeasible()
                ? !second.isFeasible()
                        || (second.status() != NlpResult.Status.OPTIMAL && first.objective() < second.objective())
                : second.status() == NlpResult.Status.FAILED && first.violation() < second.violation();
        return (keepFirst ? first : second).withIterations(first.iterations() + second.iterations());
    }
}
