package dev.portfolio.internal.solvers.presolve;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;

/**
 * A {@link DualBound} of an LP, and how fast it rises as each variable leaves the bound at which it is cheapest. They stay true, and say
 * more with every better incumbent.
 *
 * @param slopes positive for a variable that is cheapest at its lower bound, and 0 where nothing is known
 */
public record ReducedCosts(double bound, double[] slopes, double[] cheapest) {

    /** Returns these for a problem whose variable {@code j} is the LP's {@code places[j]}, unless that is negative. */
    public ReducedCosts at(int[] places) {
        Work.charge(10L * places.length);
        return new ReducedCosts(
                bound,
                Arrays.stream(places).mapToDouble(k -> k < 0 ? 0 : slopes[k]).toArray(),
                Arrays.stream(places).mapToDouble(k -> k < 0 ? 0 : cheapest[k]).toArray());
    }

    /** Returns a problem in the first variables, within bounds that keep all its points whose objective is at most the level. */
    public Problem narrow(Problem problem, double level) {
        double[] lower = problem.lowerBounds();
        double[] upper = problem.upperBounds();
        Work.charge(10L * lower.length);
        for (int j = 0; j < lower.length && level >= bound; j++) {
            double farthest = cheapest[j] + (level - bound) / slopes[j];
            if (Double.isFinite(farthest)) {
                double loose = slopes[j] > 0 ? -Tolerance.loosenedLower(-farthest) : Tolerance.loosenedLower(farthest);
                if (slopes[j] > 0) {
                    upper[j] = Math.max(lower[j], Math.min(upper[j], problem.isInteger(j) ? Math.floor(loose) : loose));
                } else {
                    lower[j] = Math.min(upper[j], Math.max(lower[j], problem.isInteger(j) ? Math.ceil(loose) : loose));
                }
            }
        }
        return problem.withBounds(lower, upper);
    }
}
