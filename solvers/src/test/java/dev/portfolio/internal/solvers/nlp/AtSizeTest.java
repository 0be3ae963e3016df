package dev.portfolio.internal.solvers.nlp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.dispatch.NlpSolvers;
import dev.portfolio.internal.solvers.dispatch.NlpSolvers.Engine;
import dev.portfolio.internal.solvers.nlp.NlpResult.Status;
import org.junit.jupiter.api.Test;

/** Problems that are too large for the factorisation that pivots. */
class AtSizeTest {
    private static NlpResult solve(Problem problem, double[] start, NlpOptions options) {
        return NlpSolvers.create(Engine.FAST).solve(problem, start, options, Deadline.after(600));
    }

    private static NlpResult solve(Problem problem) {
        return solve(problem, new double[problem.variableCount()], NlpOptions.DEFAULT);
    }

    /** Checks the optimality conditions on the problem itself, with no help from the solver. */
    private static NlpResult assertSolved(Problem problem, int mostIterations) {
        NlpResult result = solve(problem);
        assertThat(result.status()).isEqualTo(Status.OPTIMAL);
        assertThat(result.isFeasible()).isTrue();
        assertThat(result.iterations()).isLessThanOrEqualTo(mostIterations);
        Multipliers multipliers = result.multipliers().orElseThrow();
        double[] x = result.point();
        double[] gradient = new double[x.length];
        problem.objective().addGradient(x, 1, gradient);
        double gap = 0;
        for (int i = 0; i < problem.rows().size(); i++) {
            Row row = problem.rows().get(i);
            row.body().addGradient(x, -multipliers.row(i), gradient);
            gap += slackValue(multipliers.row(i), row.body().value(x), row.lower(), row.upper());
        }
        for (int j = 0; j < x.length; j++) {
            gap += slackValue(gradient[j], x[j], problem.lower(j), problem.upper(j));
        }
        assertThat(gap).isLessThan(1e-5 * Math.abs(result.objective()));
        return result;
    }

    private static double slackValue(double multiplier, double value, double lower, double upper) {
        return multiplier == 0 ? 0 : Math.abs(multiplier * (value - (multiplier > 0 ? lower : upper)));
    }

    @Test
    void aGridInThreeDimensionsIsSolved() {
        assertSolved(Generated.grid(14, 14, 14), 20);
    }

    @Test
    void denseRowsAndColumnsAreSolved() {
        assertSolved(Generated.location(15, 1000), 40);
    }

    @Test
    void redundantEquationsChangeNothing() {
        Problem network = Generated.network(6000);
        double minimum = assertSolved(network, 30).objective();
        assertThat(assertSolved(network.withRows(network.rows()), 30).objective())
                .isCloseTo(minimum, within(1e-6 * minimum));
    }

    @Test
    void aSmallChangeIsSolvedSoonerFromTheMultipliers() {
        Problem network = Generated.network(8000);
        NlpResult before = solve(network);
        double[] changed = before.point().clone();
        changed[8000] = 1;
        Problem problem = network.fixing(new int[] {8000}, changed);
        NlpResult cold = solve(problem);
        NlpResult warm = solve(
                problem,
                changed,
                NlpOptions.DEFAULT.warmStarted(before.multipliers().orElseThrow()));
        assertThat(warm.objective()).isCloseTo(cold.objective(), within(1e-6 * cold.objective()));
        assertThat(warm.iterations()).isLessThan(cold.iterations());
    }

    @Test
    void aShortageIsFound() {
        Problem location = Generated.location(10, 1000);
        FormulaBuilder opened = Formula.builder();
        for (int site = 0; site < 10; site++) {
            opened.linear(1, site);
        }
        assertThat(solve(location.withRow(Row.atMost(opened.build(), 3))).status())
                .isEqualTo(Status.INFEASIBLE);
    }

    @Test
    void withoutAnObjectiveTheFirstFeasiblePointEndsTheSolve() {
        Problem problem = Generated.network(500).minimising(Formula.ZERO);
        NlpResult first = solve(problem, new double[1000], NlpOptions.DEFAULT.withEarlyExit(x -> true));
        NlpResult result = solve(problem);
        assertThat(result.status()).isEqualTo(Status.OPTIMAL);
        assertThat(result.point()).isEqualTo(first.point());
        assertThat(result.multipliers().orElseThrow().rows()).containsOnly(0);
    }
}
