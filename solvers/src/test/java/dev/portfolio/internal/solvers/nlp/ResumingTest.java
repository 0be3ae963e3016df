package dev.portfolio.internal.solvers.nlp;

import static dev.portfolio.internal.model.expression.Expression.variable;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.dispatch.NlpSolvers;
import dev.portfolio.internal.solvers.dispatch.NlpSolvers.Engine;
import dev.portfolio.internal.solvers.natives.Natives;
import dev.portfolio.internal.solvers.nlp.NlpResult.Status;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** Pauses, multipliers and warm starts. */
class ResumingTest {
    private static final Deadline AMPLE = Deadline.after(600);

    /** A deadline that comes at a given look at it, whatever the speed of the machine. */
    private static Deadline afterLooks(int looks) {
        AtomicInteger seen = new AtomicInteger();
        return Deadline.after(600, () -> seen.incrementAndGet() > looks);
    }

    private static double[] origin(Problem problem) {
        return new double[problem.variableCount()];
    }

    private static NlpResult solve(Problem problem, double[] start, NlpOptions options) {
        return NlpSolvers.create(Engine.FAST).solve(problem, start, options, AMPLE);
    }

    @Test
    void solvesThatTakeTurnsEndExactlyWhereUnbrokenOnesDo() {
        Problem network = Generated.network(300);
        Problem needsRestoration = network.withRow(
                Row.atMost(Formula.of(variable(0).pow(2).plus(variable(1).pow(2))), -1));
        List<Problem> problems =
                List.of(Generated.grid(12, 12, 12), network, needsRestoration, Generated.location(10, 100));
        NlpSolver solver = NlpSolvers.create(Engine.AUTO);
        List<NlpSolve> solves = problems.stream()
                .map(problem -> solver.begin(problem, origin(problem), NlpOptions.DEFAULT))
                .toList();
        int rounds = 0;
        for (; !solves.stream().allMatch(NlpSolve::isFinished); rounds++) {
            for (NlpSolve solve : solves) {
                NlpResult result = solve.resume(afterLooks(1));
                assertThat(solve.isFinished()).isEqualTo(result.status() != Status.STOPPED);
            }
        }
        for (int k = 0; k < problems.size(); k++) {
            NlpResult unbroken = solve(problems.get(k), origin(problems.get(k)), NlpOptions.DEFAULT);
            NlpResult paused = solves.get(k).resume(AMPLE);
            assertThat(paused.status()).isEqualTo(k == 2 ? Status.INFEASIBLE : Status.OPTIMAL);
            assertThat(paused.iterations()).isEqualTo(unbroken.iterations()).isLessThan(rounds);
            assertThat(paused.point()).isEqualTo(unbroken.point());
        }
    }

    @Test
    void theIterationLimitFinishesASolveAndADeadlineDoesNot() {
        Problem problem = Generated.network(50);
        NlpSolve solve =
                NlpSolvers.create(Engine.AUTO).begin(problem, origin(problem), NlpOptions.DEFAULT.withIterations(3));
        assertThat(solve.resume(Deadline.after(0)).status()).isEqualTo(Status.STOPPED);
        assertThat(solve.isFinished()).isFalse();
        assertThat(solve.resume(AMPLE).iterations()).isEqualTo(3);
        assertThat(solve.isFinished()).isTrue();
    }

    @Test
    void ipoptGoesOnFromWhereItWas() {
        assumeTrue(Natives.hasIpopt(), "Ipopt is not installed");
        Problem problem = Generated.location(3, 10);
        NlpSolve solve = NlpSolvers.create(Engine.IPOPT).begin(problem, origin(problem), NlpOptions.DEFAULT);
        int before = solve.resume(afterLooks(5)).iterations();
        assertThat(solve.isFinished()).isFalse();
        NlpResult result = solve.resume(AMPLE);
        assertThat(result.iterations()).isGreaterThan(before);
        assertThat(result.objective())
                .isCloseTo(solve(problem, origin(problem), NlpOptions.DEFAULT).objective(), within(1e-3));
    }

    @Test
    void multipliersAreTheSlopesOfTheMinimumInTheLimits() {
        // Minimises 500 x² - 3 y + 7 z, with a free row, 200 x + 200 z >= 600, y <= 4 and z fixed at 1.
        Problem problem = Problem.EMPTY
                .withVariables(2, -9, 4, false)
                .withVariables(1, 1, 1, false)
                .withRow(Row.atMost(Formula.of(variable(0)), Double.POSITIVE_INFINITY))
                .withRow(Row.atLeast(
                        Formula.builder().linear(200, 0).linear(200, 2).build(), 600))
                .minimising(Formula.builder()
                        .product(500, 0, 0)
                        .linear(-3, 1)
                        .linear(7, 2)
                        .build());
        Multipliers found = solve(problem, origin(problem), NlpOptions.DEFAULT)
                .multipliers()
                .orElseThrow();
        assertThat(found.rows()).containsExactly(new double[] {0, 10}, within(1e-3));
        assertThat(found.bounds()).containsExactly(new double[] {0, -3, 7 - 2000}, within(1e-2));
    }

    @Test
    void knownMultipliersSaveIterations() {
        Problem problem = Generated.network(300);
        NlpResult cold = solve(problem, origin(problem), NlpOptions.DEFAULT);
        NlpResult fromPoint = solve(problem, cold.point(), NlpOptions.DEFAULT.warmStarted());
        NlpResult warm = solve(
                problem,
                cold.point(),
                NlpOptions.DEFAULT.warmStarted(cold.multipliers().orElseThrow()));
        assertThat(warm.objective()).isCloseTo(cold.objective(), within(1e-3));
        assertThat(warm.iterations()).isLessThan(fromPoint.iterations()).isLessThan(cold.iterations());
    }

    @Test
    void aLargeFailureIsNotHandedOn() {
        NlpSolver failing = (problem, start, options, deadline) -> NlpResult.of(Status.FAILED, problem, start, 1);
        Problem large = Problem.EMPTY.withVariables(Fallback.LARGEST_FOR_REFERENCE + 1, 0, 1, false);
        NlpSolver solver = new Fallback(failing, NlpSolvers.create(Engine.FAST), () -> true);
        assertThat(solver.solve(large, origin(large), NlpOptions.DEFAULT, AMPLE).status())
                .isEqualTo(Status.FAILED);
    }
}
