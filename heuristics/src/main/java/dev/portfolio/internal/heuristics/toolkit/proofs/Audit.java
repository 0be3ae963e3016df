package dev.portfolio.internal.heuristics.toolkit.proofs;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.dispatch.Solvers;
import dev.portfolio.internal.solvers.mip.MipOptions;
import dev.portfolio.internal.solvers.mip.MipResult;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Tests a solver on the problem that it is searching, before its verdicts count. With an incumbent, the solver must allow for that
 * point. Without one, an empty feasible set must stay empty when the limits give way. Only a test that ends in the solver's favour
 * passes: one that fails or runs out of time is repeated at the next request, with twice the time.
 */
final class Audit {
    /** How a test has ended. */
    enum Finding {
        PASSED,
        REFUTED,
        UNDECIDED
    }

    /** A solution is feasible only within a tolerance, so a relaxation may miss it, or overrate it, by this part. */
    private static final double LENIENCE = 1e-4;

    private static final double FIRST_SECONDS = 0.15;

    private final Solvers solvers;
    private double seconds = FIRST_SECONDS;

    Audit(Solvers solvers) {
        this.solvers = solvers;
    }

    /** Solvers miss a feasible set that is a mere point, so all limits give way by the tolerance. This may take as long as the search. */
    Finding staysEmpty(Problem searched, Deadline deadline) {
        double[] lower = searched.lowerBounds();
        double[] upper = searched.upperBounds();
        Arrays.setAll(lower, j -> searched.isInteger(j) ? lower[j] : lower[j] - give(lower[j]));
        Arrays.setAll(upper, j -> searched.isInteger(j) ? upper[j] : upper[j] + give(upper[j]));
        List<Row> rows = searched.rows().stream()
                .map(row -> new Row(row.body(), row.lower() - give(row.lower()), row.upper() + give(row.upper())))
                .toList();
        MipResult loose = solve(
                searched.withBounds(lower, upper).withOnlyRows(rows).minimising(Formula.ZERO),
                MipOptions.DEFAULT,
                deadline.toFinish(seconds));
        return conclude(
                loose.status() == MipResult.Status.INFEASIBLE, !loose.points().isEmpty());
    }

    /** Whether the multipliers of the LP confirm its optimum, which they do not if the solver has taken a slope for flat. */
    Finding seesSlopes(Problem linear, Deadline deadline) {
        MipResult lp = solve(linear.relaxed(), MipOptions.DEFAULT, deadline.toFinish(seconds));
        return conclude(
                lp.isComplete(),
                lp.best().stream().anyMatch(point -> exceeds(linear.objective().value(point), lp.bound())));
    }

    /**
     * Whether the solver, given the integers of a known solution, allows for an objective as low as that solution's. If it can neither
     * find such a point nor rule one out, which is common without an NLP solver, it is shown the solution itself and its close surroundings.
     */
    Finding accepts(Problem searched, double[] known, double objective, Deadline deadline) {
        List<Row> rows = new ArrayList<>();
        for (Row row : searched.rows()) {
            double value = row.body().value(known);
            if (!(Math.max(row.lower() - value, value - row.upper()) <= LENIENCE * size(row.body(), known))) {
                return Finding.REFUTED;
            }
            double slack = give(value);
            rows.add(new Row(row.body(), Math.min(row.lower(), value - slack), Math.max(row.upper(), value + slack)));
        }
        Problem eased = searched.withOnlyRows(rows);
        Finding wide = reaches(around(eased, known, Double.POSITIVE_INFINITY), MipOptions.DEFAULT, objective, deadline);
        return wide != Finding.UNDECIDED || searched.isLinear()
                ? wide
                : reaches(around(eased, known, LENIENCE), MipOptions.DEFAULT.withHint(known), objective, deadline);
    }

    /** Fixes the integers at a point, and keeps the other variables within a relative distance of it. */
    private static Problem around(Problem problem, double[] point, double distance) {
        double[] lower = problem.lowerBounds();
        double[] upper = problem.upperBounds();
        for (int j = 0; j < lower.length; j++) {
            double reach = problem.isInteger(j) ? 0 : distance * Math.max(1, Math.abs(point[j]));
            lower[j] = Math.max(point[j] - reach, Math.min(lower[j], point[j]));
            upper[j] = Math.min(point[j] + reach, Math.max(upper[j], point[j]));
        }
        return problem.withBounds(lower, upper);
    }

    private Finding reaches(Problem problem, MipOptions options, double objective, Deadline deadline) {
        AtomicBoolean reached = new AtomicBoolean();
        MipResult result = solve(
                problem,
                options.withListener(
                        point -> reached.set(!exceeds(problem.objective().value(point), objective))),
                deadline.toFinish(seconds).within(seconds).orWhen(reached::get));
        boolean ended = result.isComplete() || (reached.get() && result.status() == MipResult.Status.STOPPED);
        return conclude(ended, exceeds(result.bound(), objective));
    }

    private MipResult solve(Problem problem, MipOptions options, Deadline deadline) {
        return deadline.expired()
                ? new MipResult(MipResult.Status.STOPPED, List.of(), Proofs.NOTHING)
                : solvers.mip(problem, options, deadline);
    }

    private Finding conclude(boolean ended, boolean refuted) {
        if (refuted) {
            return Finding.REFUTED;
        } else if (ended) {
            return Finding.PASSED;
        }
        seconds *= 2;
        return Finding.UNDECIDED;
    }

    private static double give(double limit) {
        return Tolerance.FEASIBILITY * Math.max(1, Math.abs(limit));
    }

    /** Returns the size of the largest linear part of a formula, and at least 1. */
    private static double size(Formula formula, double[] point) {
        double size = Math.max(1, Math.abs(formula.value(point)));
        for (int k = 0; k < formula.size(); k++) {
            size = Math.max(size, Math.abs(formula.linear(k) * point[formula.variable(k)]));
        }
        return size;
    }

    private static boolean exceeds(double value, double limit) {
        return Double.isFinite(limit) ? value > limit + LENIENCE * Math.max(1, Math.abs(limit)) : value > limit;
    }
}
