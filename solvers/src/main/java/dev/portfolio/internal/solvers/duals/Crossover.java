package dev.portfolio.internal.solvers.duals;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.highs.HighsVertex;
import dev.portfolio.internal.solvers.nlp.Multipliers;
import dev.portfolio.internal.solvers.nlp.NlpResult;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/**
 * Moves an interior-point method's minimum onto the bounds that it stands just off. The other variables make up for that, by an LP of
 * the problem linearised there, which rounding each value alone cannot do.
 */
final class Crossover {
    private static final double NEAR = 1e-5;

    /** A nonlinear variable moves by this at most, so that the error of the linearisation, its square, stays within the tolerance. */
    private static final double REACH = 1e-4;

    /** A point is stationary if moves of this size promise to gain no more than this part of the objective. */
    private static final double PROBE = 1e-2;

    private static final double NO_GAIN = 1e-5;

    private Crossover() {}

    /**
     * Returns the rows' multipliers at a feasible point, if it is stationary. Where they are not unique, as in blending, an
     * interior-point method may reach the minimum and never converge.
     */
    static Optional<Multipliers> multipliersAt(Problem problem, double[] point, Deadline deadline) {
        double[] lower = problem.lowerBounds();
        double[] upper = problem.upperBounds();
        nonlinear(problem).stream().forEach(j -> {
            lower[j] = Math.max(lower[j], point[j] - PROBE);
            upper[j] = Math.min(upper[j], point[j] + PROBE);
        });
        double objective = problem.objective().value(point);
        return solveLinearised(problem.withBounds(lower, upper), point, deadline)
                .filter(step -> objective - step.objective() <= NO_GAIN * Math.abs(objective))
                .flatMap(NlpResult::multipliers);
    }

    /** The point has not been checked. Empty if none of its values is near a bound, or the LP fails. */
    static Optional<double[]> of(Problem problem, double[] minimum, Deadline deadline) {
        BitSet nonlinear = nonlinear(problem);
        double[] lower = problem.lowerBounds();
        double[] upper = problem.upperBounds();
        boolean noisy = false;
        for (int j = 0; j < lower.length; j++) {
            double bound = minimum[j] - lower[j] <= upper[j] - minimum[j] ? lower[j] : upper[j];
            if (Math.abs(minimum[j] - bound) <= NEAR) {
                noisy |= minimum[j] != bound;
                lower[j] = bound;
                upper[j] = bound;
            } else if (nonlinear.get(j)) {
                lower[j] = Math.max(lower[j], minimum[j] - REACH);
                upper[j] = Math.min(upper[j], minimum[j] + REACH);
            }
        }
        return noisy
                ? solveLinearised(problem.withBounds(lower, upper), minimum, deadline)
                        .map(NlpResult::point)
                : Optional.empty();
    }

    private static Optional<NlpResult> solveLinearised(Problem problem, double[] at, Deadline deadline) {
        double[] zeros = new double[at.length];
        List<Row> rows = problem.rows().stream()
                .map(row -> new Row(row.body().tangent(at, zeros), row.lower(), row.upper()))
                .toList();
        return HighsVertex.solve(
                problem.withOnlyRows(rows).minimising(problem.objective().tangent(at, zeros)), deadline);
    }

    private static BitSet nonlinear(Problem problem) {
        BitSet nonlinear = new BitSet();
        problem.objective().markNonlinear(nonlinear);
        problem.rows().forEach(row -> row.body().markNonlinear(nonlinear));
        return nonlinear;
    }
}
