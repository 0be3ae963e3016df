package dev.portfolio.internal.solvers.duals;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.highs.HighsVertex;
import dev.portfolio.internal.solvers.nlp.Multipliers;
import dev.portfolio.internal.solvers.nlp.NlpOptions;
import dev.portfolio.internal.solvers.nlp.NlpResult;
import dev.portfolio.internal.solvers.nlp.NlpSolver;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Solves a continuous problem for a minimum with a multiplier for each of its own rows and bounds. For one thread. */
public final class DualSolver {
    /** Tight enough that what is left of the barrier passes for rounding. */
    private static final NlpOptions EXACT = NlpOptions.DEFAULT
            .withTolerance(1e-10)
            .withFeasibility(1e-9)
            .withIterations(150)
            .warmStarted();

    private static final NlpOptions ORDINARY = NlpOptions.DEFAULT.withIterations(300);
    private static final double SAME_OBJECTIVE = 1e-6;

    /** A small problem is solved exactly enough for rounding alone to clean it. */
    private static final int SMALLEST_FOR_CROSSOVER = 100;

    private static final int LARGE = 2000;
    private static final int BRIEFLY = 50;
    private static final Multipliers NONE = new Multipliers(new double[0], new double[0]);

    private final NlpSolver nlp;

    public DualSolver(NlpSolver nlp) {
        this.nlp = nlp;
    }

    /**
     * Returns a local minimum, which has multipliers. Integrality is ignored.
     *
     * @param start a point that is feasible within the tolerance. If no exact solve succeeds, the limits that it misses
     *     give way to it
     * @param acceptable judges the point of a minimum
     */
    public Optional<NlpResult> solve(
            Problem problem, double[] start, Predicate<double[]> acceptable, Deadline deadline) {
        Attempts exact = new Attempts(problem, start, acceptable, deadline);
        // A warm solve that has not converged soon has stalled, and on a large problem there is no time to wait for it.
        List<NlpOptions> exactly = List.of(problem.size() < LARGE ? EXACT : EXACT.withIterations(BRIEFLY));
        List<NlpOptions> ordinarily = problem.size() < LARGE
                ? List.of(ORDINARY.warmStarted(), ORDINARY)
                : List.of(ORDINARY.warmStarted().withIterations(BRIEFLY), ORDINARY, ORDINARY.warmStarted());
        return exact.first(exactly)
                .or(() -> new Attempts(admitting(problem, start), start, acceptable, deadline).first(ordinarily))
                .map(exact::cleaned);
    }

    private static Problem admitting(Problem problem, double[] point) {
        double[] lower = problem.lowerBounds();
        double[] upper = problem.upperBounds();
        for (int j = 0; j < lower.length; j++) {
            lower[j] = Math.min(lower[j], point[j]);
            upper[j] = Math.max(upper[j], point[j]);
        }
        List<Row> rows =
                problem.rows().stream().map(row -> admitting(row, point)).toList();
        return problem.withBounds(lower, upper).withOnlyRows(rows);
    }

    private static Row admitting(Row row, double[] point) {
        double value = row.body().value(point);
        if (!Double.isFinite(value)) {
            return row;
        }
        return row.isEquation()
                ? Row.equal(row.body(), value)
                : new Row(row.body(), Math.min(row.lower(), value), Math.max(row.upper(), value));
    }

    /** The solves of one problem. */
    private final class Attempts {
        private final Problem problem;
        private final DualPresolve presolve;
        private final Problem reduced;
        private final double[] start;
        private final Predicate<double[]> acceptable;
        private final Deadline deadline;

        Attempts(Problem problem, double[] start, Predicate<double[]> acceptable, Deadline deadline) {
            this.problem = problem;
            presolve = new DualPresolve(problem);
            reduced = presolve.reduced();
            this.start = reduced.clamp(presolve.restrict(start));
            this.acceptable = acceptable;
            this.deadline = deadline;
        }

        Optional<NlpResult> first(List<NlpOptions> choices) {
            if (reduced.variableCount() == 0) {
                return whole(start, NONE);
            }
            Optional<NlpResult> found = reduced.isLinear() && !deadline.expired()
                    ? HighsVertex.solve(reduced, deadline).flatMap(this::whole)
                    : Optional.empty();
            for (int k = 0; k < choices.size() && found.isEmpty() && !deadline.expired(); k++) {
                NlpResult result = nlp.solve(reduced, start, choices.get(k), deadline);
                found = whole(result).or(() -> ifStationary(result));
            }
            return found;
        }

        private Optional<NlpResult> ifStationary(NlpResult unconverged) {
            return unconverged.isFeasible()
                    ? Crossover.multipliersAt(reduced, unconverged.point(), deadline)
                            .flatMap(known -> whole(unconverged.point(), known))
                    : Optional.empty();
        }

        NlpResult cleaned(NlpResult minimum) {
            if (reduced.size() < SMALLEST_FOR_CROSSOVER) {
                return minimum;
            }
            double ceiling = minimum.objective() + SAME_OBJECTIVE * Math.max(1, Math.abs(minimum.objective()));
            return Crossover.of(reduced, presolve.restrict(minimum.point()), deadline)
                    .map(presolve::expand)
                    .filter(point -> problem.objective().value(point) <= ceiling && acceptable.test(point))
                    .map(point -> NlpResult.of(minimum.status(), problem, point, 0)
                            .withMultipliers(minimum.multipliers().orElseThrow()))
                    .orElse(minimum);
        }

        private Optional<NlpResult> whole(NlpResult result) {
            return result.multipliers()
                    .filter(known -> result.status() == NlpResult.Status.OPTIMAL)
                    .flatMap(known -> whole(result.point(), known));
        }

        private Optional<NlpResult> whole(double[] reducedPoint, Multipliers multipliers) {
            double[] point = presolve.expand(reducedPoint);
            return acceptable.test(point)
                    ? Optional.of(NlpResult.of(NlpResult.Status.OPTIMAL, problem, point, 0)
                            .withMultipliers(presolve.expand(point, multipliers)))
                    : Optional.empty();
        }
    }
}
