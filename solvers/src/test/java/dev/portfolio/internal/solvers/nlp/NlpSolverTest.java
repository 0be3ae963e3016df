package dev.portfolio.internal.solvers.nlp;

import static dev.portfolio.internal.model.expression.Expression.variable;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import dev.portfolio.internal.model.expression.Op;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.dispatch.NlpSolvers;
import dev.portfolio.internal.solvers.natives.Natives;
import dev.portfolio.internal.solvers.nlp.NlpResult.Status;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What both methods must do. */
class NlpSolverTest {
    private static final Formula RADIUS_SQUARED =
            Formula.of(variable(0).pow(2).plus(variable(1).pow(2)));
    private static final Formula SUM = Formula.of(variable(0).plus(variable(1)));
    private static final Problem DISC = Problem.EMPTY
            .withVariables(2, -5, 5, false)
            .withRow(Row.atMost(RADIUS_SQUARED, 2))
            .minimising(SUM);

    @ParameterizedTest
    @EnumSource
    void findsTheLowestPointOfADisc(NlpSolvers.Engine engine) {
        NlpResult result = solve(engine, DISC, NlpOptions.DEFAULT, 0, 0);
        assertThat(result.status()).isEqualTo(Status.OPTIMAL);
        assertThat(result.objective()).isCloseTo(-2, within(1e-6));
    }

    @ParameterizedTest
    @EnumSource
    void leavesAMaximumForAMinimum(NlpSolvers.Engine engine) {
        Problem circle = DISC.withOnlyRows(List.of(Row.equal(RADIUS_SQUARED, 2)));
        assertThat(solve(engine, circle, NlpOptions.DEFAULT, 1.1, 0.8).objective())
                .isCloseTo(-2, within(1e-5));
    }

    @ParameterizedTest
    @EnumSource
    void reportsALineThatMissesTheDisc(NlpSolvers.Engine engine) {
        NlpResult result = solve(engine, DISC.withRow(Row.equal(SUM, 3)), NlpOptions.DEFAULT, 0, 0);
        assertThat(result.status()).isEqualTo(Status.INFEASIBLE);
        assertThat(result.isFeasible()).isFalse();
    }

    @ParameterizedTest
    @EnumSource
    void startsWhereARootHasNoSlope(NlpSolvers.Engine engine) {
        Problem root = Problem.EMPTY
                .withVariables(1, 0, 9, false)
                .minimising(Formula.of(variable(0).minus(variable(0).pow(0.5).times(4))));
        assertThat(solve(engine, root, NlpOptions.DEFAULT, 0).point()[0]).isCloseTo(4, within(1e-3));
    }

    @ParameterizedTest
    @EnumSource
    void aBarrierFloorKeepsThePointInside(NlpSolvers.Engine engine) {
        NlpResult result = solve(engine, DISC, NlpOptions.DEFAULT.withBarrierFloor(0.5), 0, 0);
        assertThat(RADIUS_SQUARED.value(result.point())).isBetween(0.1, 1.9);
    }

    @ParameterizedTest
    @EnumSource
    void anEarlyExitEndsAtAFeasibleIterate(NlpSolvers.Engine engine) {
        NlpResult result = solve(engine, DISC, NlpOptions.DEFAULT.withEarlyExit(x -> true), 0, 0);
        assertThat(result.isFeasible()).isTrue();
        assertThat(result.objective()).isGreaterThan(-1.9);
    }

    @Test
    void copesWithARedundantEquation() {
        Problem twice =
                DISC.withOnlyRows(List.of(Row.equal(SUM, 1), Row.equal(SUM, 1))).minimising(RADIUS_SQUARED);
        assertThat(solve(NlpSolvers.Engine.FAST, twice, NlpOptions.DEFAULT, 3, 0)
                        .objective())
                .isCloseTo(0.5, within(1e-6));
    }

    @Test
    void bothMethodsAgreeOnRandomConvexProblems() {
        SplittableRandom random = new SplittableRandom(7);
        for (int trial = 0; trial < 25; trial++) {
            int size = 2 + random.nextInt(30);
            Problem problem = Problem.EMPTY.withVariables(size, -3, 3, false);
            FormulaBuilder objective = Formula.builder();
            for (int j = 0; j < size; j++) {
                objective.linear(random.nextDouble(-2, 2), j).product(random.nextDouble(), j, j);
                Expression pair =
                        variable(j).minus(variable(random.nextInt(size)).times(0.5));
                problem = problem.withRow(Row.atMost(
                        Formula.of(Expression.of(Op.EXP, pair).plus(variable(random.nextInt(size)))),
                        random.nextDouble(1.1, 3)));
            }
            problem = problem.minimising(objective.build());
            double reference = solve(NlpSolvers.Engine.IPOPT, problem, NlpOptions.DEFAULT, new double[size])
                    .objective();
            assertThat(solve(NlpSolvers.Engine.FAST, problem, NlpOptions.DEFAULT, new double[size])
                            .objective())
                    .isCloseTo(reference, within(1e-6 * Math.max(1, Math.abs(reference))));
        }
    }

    @Test
    void aFastSolverThatKeepsFailingLosesItsTurn() {
        int[] fastSolves = {0};
        NlpSolver failing = (problem, start, options, deadline) -> {
            fastSolves[0]++;
            return NlpResult.of(Status.FAILED, problem, new double[] {5, 5}, 1);
        };
        NlpSolver solver = new Fallback(failing, NlpSolvers.create(NlpSolvers.Engine.FAST), () -> true);
        for (int k = 0; k < Fallback.MOST_RESCUES + Fallback.SOLVES_BETWEEN_TRIALS; k++) {
            assertThat(solver.solve(DISC, new double[2], NlpOptions.DEFAULT, Deadline.after(20))
                            .status())
                    .isEqualTo(Status.OPTIMAL);
        }
        assertThat(fastSolves[0]).isEqualTo(Fallback.MOST_RESCUES + 1);
    }

    @Test
    void withoutIpoptTheFastSolverHasTheLastWord() {
        NlpSolver failing = (problem, start, options, deadline) -> NlpResult.of(Status.FAILED, problem, start, 1);
        NlpSolver solver = new Fallback(failing, NlpSolvers.create(NlpSolvers.Engine.FAST), () -> false);
        assertThat(solver.solve(DISC, new double[2], NlpOptions.DEFAULT, Deadline.after(20))
                        .status())
                .isEqualTo(Status.FAILED);
    }

    private static NlpResult solve(NlpSolvers.Engine engine, Problem problem, NlpOptions options, double... start) {
        assumeTrue(engine != NlpSolvers.Engine.IPOPT || Natives.hasIpopt(), "Ipopt is not installed");
        return NlpSolvers.create(engine).solve(problem, start, options, Deadline.after(20));
    }
}
