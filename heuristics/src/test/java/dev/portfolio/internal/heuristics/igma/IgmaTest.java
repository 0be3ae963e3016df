package dev.portfolio.internal.heuristics.igma;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Examples;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Trial;
import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.solvers.nlp.NlpOptions;
import dev.portfolio.internal.solvers.nlp.NlpResult;
import dev.portfolio.internal.solvers.nlp.NlpSolver;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class IgmaTest {
    private static DoubleStream limitsOfNonlinearRows(Problem nlp) {
        return nlp.rows().stream().filter(row -> !row.body().isLinear()).mapToDouble(Row::upper);
    }

    @Test
    void anIncumbentOfAnotherWorkerTightensTheCutAtTheNextSubSolve() {
        // This solver never gets anywhere, so every incumbent comes from outside.
        NlpSolver stuck = (problem, start, options, deadline) ->
                new NlpResult(NlpResult.Status.STOPPED, halves(problem), 0, 1, 0);
        try (Trial trial = new Trial(Examples.plants(), Settings.DEFAULTS, stuck)) {
            trial.runUntil("igma1", () -> trial.nlps().stream().anyMatch(IgmaTest::isGapProblem));
            assertThat(trial.nlps()).allMatch(Problem::hasLinearRows);

            for (int open : new int[] {0b000100, 0b000001}) {
                trial.receive(Examples.plantsPoint(open));
                trial.nlps().clear();
                trial.runUntil("igma1", () -> trial.nlps().stream().anyMatch(IgmaTest::isGapProblem));

                Problem next = trial.nlps().stream()
                        .filter(IgmaTest::isGapProblem)
                        .findFirst()
                        .orElseThrow();
                double cost = Examples.plantsCost(open);
                assertThat(limitsOfNonlinearRows(next))
                        .singleElement()
                        .satisfies(level -> assertThat(level).isStrictlyBetween(0.89 * cost, cost));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"best", "depth", "breadth"})
    void anExhaustedTreeProvesTheOptimumOfAConvexModel(String order) {
        assertProvesOptimum(
                "igma1", Settings.DEFAULTS.with("igma1.order", order).with("igma1.relative", "0.00001"));
    }

    @Test
    void theSecondVersionProvesItToo() {
        assertProvesOptimum("igma2", Settings.DEFAULTS);
    }

    @ParameterizedTest
    @ValueSource(strings = {"igma1", "igma2"})
    void anExhaustedTreeWithoutASolutionProvesInfeasibility(String name) {
        try (Trial trial = new Trial(Examples.ballBetweenCorners())) {
            assertThat(trial.runOut(name)).isInstanceOf(Outcome.Infeasible.class);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"ABANDONED", "STOPPED", "FAILED"})
    void aSolverThatGivesUpProvesNothing(NlpResult.Status status) {
        NlpSolver failing = (problem, start, options, deadline) -> new NlpResult(status, halves(problem), 0, 1, 0);
        for (String name : List.of("igma1", "igma2")) {
            try (Trial trial = new Trial(Examples.plants(), Settings.DEFAULTS, failing)) {
                trial.receive(Examples.plantsPoint(Examples.ALL_OPEN));
                assertThat(trial.runUntil(name, () -> trial.nlps().size() > 50)).isEqualTo(Outcome.PAUSED);
                assertThat(trial.sent(Note.Bound.class)).allMatch(bound -> bound.value() <= 0);
            }
        }
    }

    @Test
    void weightsStartFromPrioritiesAndGrowWithTheMeanGapWhileFree() {
        ModelBuilder model = new ModelBuilder();
        model.priority(model.binary("urgent"), 4).binary("other");
        try (Trial trial = new Trial(model.build())) {
            Problem problem = trial.context().problem();
            Gap gap = new Gap(trial.context());
            gap.learn(problem, new double[] {0, 0.5});
            gap.learn(problem, new double[] {1, 0.1});
            gap.learn(problem.fixing(new int[] {1}, new double[2]), new double[] {0, 0});

            assertThat(gap.weight(0)).isEqualTo(5);
            assertThat(gap.weight(1)).isCloseTo(1 + 10 * (0.25 + 0.09) / 2, within(1e-12));
        }
    }

    @Test
    void aGeneralIntegerHasItsGapInTheCellAroundItsValue() {
        try (Trial trial = new Trial(Examples.rectangle())) {
            Problem cells = new Gap(trial.context()).inCells(trial.context().problem(), new double[] {4.3, 40});

            assertThat(cells.lowerBounds()).containsExactly(4, 39);
            assertThat(cells.upperBounds()).containsExactly(5, 40);
            assertThat(cells.objective().value(new double[] {4.3, 40})).isCloseTo(0.21, within(1e-9));
        }
    }

    @Test
    void aGapSolveEndsEarlyNearIntegrality() {
        assertThat(gapIterations("0.05")).isLessThan(gapIterations("0"));
    }

    @Test
    void theSecondVersionKeepsTheContinuousVariablesInABall() {
        try (Trial trial = new Trial(Examples.plants())) {
            trial.runUntil("igma2", () -> trial.nlps().stream().anyMatch(IgmaTest::isGapProblem));
            Problem gap = trial.nlps().stream()
                    .filter(IgmaTest::isGapProblem)
                    .findFirst()
                    .orElseThrow();
            Row ball = gap.rows().stream()
                    .filter(row -> !row.body().isLinear())
                    .findFirst()
                    .orElseThrow();
            double[] relaxed = trial.context().board().relaxedOptima().get(0).point();

            assertThat(ball.body().size()).isEqualTo(Examples.PLANTS);
            assertThat(ball.body().variable(0)).isEqualTo(Examples.PLANTS);
            assertThat(ball.upper() - ball.body().value(relaxed))
                    .as("ω² for ω = 1 + ceil(0.05 * 12)")
                    .isCloseTo(4, within(1e-6));
        }
    }

    private static int gapIterations(String earlyExit) {
        try (Trial trial = new Trial(Examples.plants(), Settings.DEFAULTS.with("igma.early-exit", earlyExit))) {
            Context context = trial.context();
            double[] start = context.relaxation().point(Trial.ample());
            NlpResult result = trial.await((pending, then) ->
                    new Gap(context).minimise(pending, context.problem(), start, NlpOptions.DEFAULT, then));
            assertThat(context.problem().fractionality(result.point())).isLessThan(0.05);
            return result.iterations();
        }
    }

    private static void assertProvesOptimum(String name, Settings settings) {
        try (Trial trial = new Trial(Examples.plants(), settings)) {
            assertThat(trial.runOut(name)).isInstanceOf(Outcome.Exhausted.class);
            double optimum = Examples.plantsOptimum();
            double bound = trial.sent(Note.Bound.class).stream()
                    .mapToDouble(Note.Bound::value)
                    .max()
                    .orElseThrow();
            assertThat(trial.best()).isCloseTo(optimum, within(1e-4));
            assertThat(bound).isBetween(optimum * (1 - 2e-6), optimum);
        }
    }

    private static boolean isGapProblem(Problem nlp) {
        return nlp.objective().productCount() > 0 && nlp.objective().productCoefficient(0) < 0;
    }

    private static double[] halves(Problem problem) {
        return problem.clamp(
                DoubleStream.generate(() -> 0.5).limit(problem.variableCount()).toArray());
    }
}
