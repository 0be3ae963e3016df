package dev.portfolio.internal.heuristics.rounding;

import dev.portfolio.internal.config.Setting;
import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.heuristics.toolkit.subproblem.PendingSolve;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.analysis.Starts;
import dev.portfolio.internal.model.analysis.distance.Distance;
import dev.portfolio.internal.model.analysis.distance.Norm;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.nlp.NlpOptions;
import dev.portfolio.internal.solvers.nlp.NlpResult;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Section 5 of Nannicini, Belotti and Liberti, "A local branching heuristic for MINLPs" (2008). From several starts it
 * solves (5), {@code min max_j g_j(x)}, for points far from the edge of the relaxation, and rounds by a MILP to a point
 * near one of them.
 */
public final class SlackRounding extends IterativeRounding {
    static final Setting<Integer> STARTS = Setting.integer(
            "slack-rounding.starts", 3, 1, 100, "From how many starts the least slack is maximised (h).");

    public static final HeuristicType TYPE = new HeuristicType(
            "slack-rounding",
            "Iterative rounding of the points whose least slack is largest",
            HeuristicType.Role.CONSTRUCTS,
            true,
            settingsWith(STARTS),
            SlackRounding::new);

    /** Keeps the problem bounded where all slacks can grow together. */
    private static final double AMPLE_SLACK = 100;

    private static final double SAME_POINT = 0.05;
    private static final NlpOptions OPTIONS =
            NlpOptions.DEFAULT.withTolerance(1e-4).withIterations(PendingSolve.NLP_ITERATIONS);

    private final int starts;
    private final List<NlpResult> minima = new ArrayList<>();
    private int rounds;

    private SlackRounding(Context context) {
        super(context);
        starts = context.structure().convexity().isConvex()
                ? 1
                : context.settings().get(STARTS);
    }

    /** Returns {@code min t} subject to {@code g_j(x) <= t}. Equations have no slack, and stay as they are. */
    static Problem largestSlack(Problem problem) {
        int t = problem.variableCount();
        List<Row> rows = new ArrayList<>();
        for (Row row : problem.rows()) {
            if (row.isEquation()) {
                rows.add(row);
                continue;
            }
            if (Double.isFinite(row.upper())) {
                rows.add(Row.atMost(
                        Formula.builder().add(1, row.body()).linear(-1, t).build(), row.upper()));
            }
            if (Double.isFinite(row.lower())) {
                rows.add(Row.atLeast(
                        Formula.builder().add(1, row.body()).linear(1, t).build(), row.lower()));
            }
        }
        return problem.relaxed()
                .withVariables(1, -AMPLE_SLACK, Double.POSITIVE_INFINITY, false)
                .withOnlyRows(rows)
                .minimising(Formula.builder().linear(1, t).build());
    }

    @Override
    void prepareRound(Deadline deadline) {
        double[] start = context.relaxation().modelStart();
        if (rounds > 0 || !minima.isEmpty()) {
            start = Starts.towardsRandom(problem, start, context.random().nextDouble(), context.random());
        }
        pending.nlp(largestSlack(cut.appliedTo(problem)), start, OPTIONS, (minimum, later) -> {
            minima.add(minimum);
            if (minima.size() == starts) {
                roundMinima();
            }
        });
    }

    private void roundMinima() {
        List<double[]> targets = distinctMinima();
        minima.clear();
        begin(new Round(
                rounds < 2 ? targets : targets.stream().map(this::shaken).toList(),
                measuredIn(rounds++),
                linearRelaxation(),
                new TwoTypeNoGoods(problem, context.random())));
    }

    /** Returns the feasible minima that differ in their integers or, if none is feasible, the least violating one. */
    private List<double[]> distinctMinima() {
        minima.sort(Comparator.comparingDouble(NlpResult::violation));
        List<double[]> distinct = new ArrayList<>();
        for (NlpResult minimum : minima) {
            Distance distance = new Distance(Norm.L_INFINITY, integers, minimum.point());
            if (distinct.isEmpty()
                    || (minimum.isNearlyFeasible()
                            && distinct.stream().allMatch(other -> distance.to(other) > SAME_POINT))) {
                distinct.add(problem.clamp(minimum.point()));
            }
        }
        return distinct;
    }
}
