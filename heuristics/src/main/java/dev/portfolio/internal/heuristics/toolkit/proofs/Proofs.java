package dev.portfolio.internal.heuristics.toolkit.proofs;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.analysis.LinearRelaxation;
import dev.portfolio.internal.model.analysis.Propagator;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.dispatch.OpenNlp;
import dev.portfolio.internal.solvers.highs.WarmLp;
import dev.portfolio.internal.solvers.mip.MipOptions;
import dev.portfolio.internal.solvers.mip.MipResult;
import dev.portfolio.internal.solvers.presolve.ReliableRange;
import dev.portfolio.internal.solvers.scip.Conditioning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * The one place that decides what counts as proven. A sub-solver's verdict is about the problem that it saw, within its tolerances,
 * so it becomes a bound or a status only if it is checked here. Whatever stays doubtful may guide a search, and proves nothing.
 *
 * <p>Every verdict is a lower bound: infinity says that there is no point, and minus infinity says nothing.
 */
public final class Proofs {
    public static final double NOTHING = Double.NEGATIVE_INFINITY;

    /** A solution is feasible only within a tolerance, so a relaxation may miss it, or overrate it, by this part. */
    private static final double LENIENCE = 1e-4;

    /** The time for testing a verdict with a second search. What that has not refuted by then stands. */
    private static final double AUDIT_SECONDS = 0.3;

    private final Context context;
    private final Problem problem;

    public Proofs(Context context) {
        this.context = context;
        problem = context.problem();
    }

    /**
     * The end of a search of a relaxation.
     *
     * @param proven what it proves about the search problem
     */
    public record Judged(MipResult result, double proven) {}

    /**
     * Makes a verdict of this class on the whole search problem known. Returns how the search ends if it says that there is no point.
     *
     * @param reason why there is none, for the user
     */
    public Optional<Outcome> publish(double proven, String reason) {
        if (proven < Double.POSITIVE_INFINITY) {
            publish(proven);
        } else if (context.reformulation().isExact()
                && context.board().incumbent().isEmpty()) {
            return Optional.of(new Outcome.Infeasible(reason));
        }
        return Optional.empty();
    }

    /** Makes a finite verdict on the whole search problem known. */
    public void publish(double proven) {
        context.board().shareBound(proven);
    }

    /** Returns what interval arithmetic proves. */
    public double byRanges() {
        return new Propagator(problem).least(problem.objective());
    }

    /** Returns what an NLP solve proves about its own problem: nothing by its status, only by its multipliers. */
    public double byMultipliers(OpenNlp solve) {
        return solve.bound();
    }

    /** Returns what the multipliers of an LP relaxation of the search problem prove. */
    public double byMultipliers(WarmLp lp) {
        return lp.bound();
    }

    /** Returns what the tangents at a point prove about a subproblem that an NLP solver has called infeasible there. */
    public double byTangents(Problem subproblem, double[] point, Deadline deadline) {
        LinearRelaxation relaxation = LinearRelaxation.ofRows(subproblem);
        return ReliableRange.relax(relaxation
                        .problem()
                        .withRows(relaxation.tangentsAt(point))
                        .relaxed())
                .map(lp ->
                        context.solvers().mip(lp, MipOptions.DEFAULT, deadline).bound())
                .filter(bound -> bound == Double.POSITIVE_INFINITY)
                .orElse(NOTHING);
    }

    /** Searches a linear relaxation of the whole search problem, after bringing it into the range of the solver. */
    public Judged byRelaxation(LinearRelaxation relaxation, Problem withCuts, MipOptions options, Deadline deadline) {
        Optional<Problem> safe = ReliableRange.relax(withCuts);
        MipResult result = context.solvers().mip(safe.orElse(withCuts), options, deadline);
        double claim = Math.min(options.cutoff(), result.bound());
        boolean holds = safe.isPresent()
                && isNews(result, claim)
                && isSound(safe.get(), relaxation::lift, result, deadline.extended());
        return new Judged(result, holds ? claim : NOTHING);
    }

    /** Whether SCIP's verdicts on the search problem as it stands can count at all. */
    public boolean trustsGlobalSearch() {
        return Conditioning.holds(problem, context.structure().convexity().isConvex());
    }

    /** Returns what SCIP's search of the search problem proves, provided that {@link #trustsGlobalSearch}. */
    public double byGlobalSearch(MipResult result, Deadline deadline) {
        return isNews(result, result.bound()) && isSound(problem, point -> point, result, deadline)
                ? result.bound()
                : NOTHING;
    }

    /** Whether a solution leads on to objectives that fall without limit. */
    public boolean isUnboundedFrom(double[] solution, Deadline deadline) {
        return new Rays(context, solution).exist(deadline);
    }

    private boolean isNews(MipResult result, double claim) {
        return (result.isComplete() || result.status() == MipResult.Status.STOPPED)
                && claim > context.board().bound();
    }

    private boolean isSound(Problem searched, UnaryOperator<double[]> lift, MipResult result, Deadline deadline) {
        if (searched.isLinear() && ReliableRange.hasGentleSlopes(searched) && !seesSlopes(searched, deadline)) {
            return false;
        }
        // An unfinished search ends no run, and a better solution would still refute its bound.
        return !result.isComplete()
                || context.board()
                        .incumbent()
                        .map(known -> accepts(searched, lift.apply(known.point()), known.objective(), deadline))
                        .orElseGet(() -> result.bound() < Double.POSITIVE_INFINITY || staysEmpty(searched, deadline));
    }

    /** Solvers miss a feasible set that is a mere point, so an empty one must stay empty when all limits give way by the tolerance. */
    private boolean staysEmpty(Problem searched, Deadline deadline) {
        double[] lower = searched.lowerBounds();
        double[] upper = searched.upperBounds();
        Arrays.setAll(lower, j -> searched.isInteger(j) ? lower[j] : lower[j] - give(lower[j]));
        Arrays.setAll(upper, j -> searched.isInteger(j) ? upper[j] : upper[j] + give(upper[j]));
        List<Row> rows = searched.rows().stream()
                .map(row -> new Row(row.body(), row.lower() - give(row.lower()), row.upper() + give(row.upper())))
                .toList();
        MipResult loose = context.solvers()
                .mip(
                        searched.withBounds(lower, upper).withOnlyRows(rows).minimising(Formula.ZERO),
                        MipOptions.DEFAULT,
                        deadline.extended().toFinish(AUDIT_SECONDS).within(AUDIT_SECONDS));
        return loose.points().isEmpty() && loose.status() != MipResult.Status.FAILED;
    }

    private static double give(double limit) {
        return Tolerance.FEASIBILITY * Math.max(1, Math.abs(limit));
    }

    /** Whether the multipliers of the LP confirm its optimum, which they do not if the solver has taken a slope for flat. */
    private boolean seesSlopes(Problem linear, Deadline deadline) {
        MipResult lp = context.solvers().mip(linear.relaxed(), MipOptions.DEFAULT, deadline);
        return lp.isComplete()
                && lp.best().stream()
                        .allMatch(point -> !exceeds(linear.objective().value(point), lp.bound()));
    }

    /** Whether the solver, given the integers of a known solution, allows for an objective as low as that solution's. */
    private boolean accepts(Problem searched, double[] known, double objective, Deadline deadline) {
        List<Row> rows = new ArrayList<>();
        for (Row row : searched.rows()) {
            double value = row.body().value(known);
            if (!(Math.max(row.lower() - value, value - row.upper()) <= LENIENCE * size(row.body(), known))) {
                return false;
            }
            double slack = give(value);
            rows.add(new Row(row.body(), Math.min(row.lower(), value - slack), Math.max(row.upper(), value + slack)));
        }
        double[] lower = searched.lowerBounds();
        double[] upper = searched.upperBounds();
        Arrays.setAll(lower, j -> searched.isInteger(j) ? known[j] : Math.min(lower[j], known[j]));
        Arrays.setAll(upper, j -> searched.isInteger(j) ? known[j] : Math.max(upper[j], known[j]));
        MipResult around = context.solvers()
                .mip(
                        searched.withBounds(lower, upper).withOnlyRows(rows),
                        MipOptions.DEFAULT,
                        deadline.within(AUDIT_SECONDS));
        return !exceeds(around.bound(), objective);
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
