package dev.portfolio.internal.heuristics.rounding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.heuristics.Examples;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Trial;
import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.solvers.dispatch.NlpSolvers;
import dev.portfolio.internal.solvers.nlp.NlpOptions;
import dev.portfolio.internal.solvers.nlp.NlpResult;
import dev.portfolio.internal.solvers.nlp.NlpSolver;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RoundingTest {
    private static Problem integers(int count, double upper) {
        return Problem.EMPTY.withVariables(count, 0, upper, true);
    }

    private static boolean allows(NoGoods cuts, double... point) {
        return cuts.rows().stream().allMatch(row -> row.violation(point) == 0);
    }

    @Test
    void onBinariesBothPapersCutsExcludeThePointAndNoOther() {
        Problem problem = integers(6, 1);
        for (NoGoods cuts :
                List.of(new TwoTypeNoGoods(problem, new SplittableRandom(1)), new ReverseLocalBranching(problem))) {
            cuts.exclude(bits(0b101100));
            assertThat(IntStream.range(0, 64).filter(k -> !allows(cuts, bits(k))))
                    .containsExactly(0b101100);
        }
    }

    @Test
    void theFirstTypeMovesIntegersOnABoundByTheirMeanRange() {
        NoGoods cuts = new TwoTypeNoGoods(integers(6, 4), new SplittableRandom(1));
        cuts.exclude(new double[] {0, 0, 4, 4, 0, 2});

        assertThat(allows(cuts, 1, 1, 3, 4, 0, 0)).isFalse();
        assertThat(allows(cuts, 1, 1, 3, 3, 0, 2)).isTrue();
        assertThat(cuts.retract()).isFalse();
    }

    @Test
    void theSecondTypeBranchesOnEachVariableOnceAndIsRetracted() {
        NoGoods cuts = new TwoTypeNoGoods(integers(4, 10), new SplittableRandom(1));
        double[] inside = {5, 3, 7, 2};
        IntStream.range(0, 3).forEach(k -> cuts.exclude(inside));
        List<Row> branches = new ArrayList<>(cuts.rows());

        assertThat(cuts.retract()).isTrue();
        assertThat(cuts.rows()).hasSize(1);
        branches.addAll(cuts.rows());
        assertThat(branches).allMatch(row -> row.violation(inside) > 0);
        assertThat(branches).map(row -> row.body().variable(0)).containsExactlyInAnyOrder(0, 1, 2, 3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"i-ir", "local-branching"})
    void anIncumbentOfAnotherWorkerIsTheCentreOfTheNextRound(String name) {
        try (Trial trial = new Trial(Examples.plants())) {
            assertThat(trial.runOut(name)).isEqualTo(Outcome.IDLE);
            for (int open : new int[] {0b000100, 0b101001}) {
                double[] incumbent = Examples.plantsPoint(open);
                trial.receive(incumbent);
                trial.nlps().clear();
                trial.runUntil(name, () -> localBranchingRow(trial).isPresent());

                Row near = localBranchingRow(trial).orElseThrow();
                int centre = IntStream.range(0, Examples.PLANTS)
                        .map(j -> (int) trial.context()
                                        .board()
                                        .incumbent()
                                        .orElseThrow()
                                        .point()[j]
                                << j)
                        .sum();
                for (int other = 1; other <= Examples.ALL_OPEN; other++) {
                    assertThat(near.violation(Examples.plantsPoint(other)) == 0)
                            .as("at most 6 / 2 flips")
                            .isEqualTo(Integer.bitCount(other ^ centre) <= 3);
                }
            }
        }
    }

    @Test
    void awayFromTheBoundsTheNeighbourhoodIsABoxThatReachesHalfWayToThem() {
        try (Trial trial = new Trial(Examples.rectangle())) {
            trial.receive(11, 20);
            trial.runUntil("i-ir", () -> !trial.nlps().isEmpty());

            assertThat(trial.nlps().get(0).lowerBounds()).containsExactly(6, 10);
            assertThat(trial.nlps().get(0).upperBounds()).containsExactly(26, 30);
            trial.reach("i-ir", Examples.RECTANGLE_OPTIMUM);
            assertThat(trial.runOut("local-branching")).isEqualTo(new Outcome.Skipped("no binary variables"));
        }
    }

    @Test
    void theBarrierRisesByOmegaFromPointToPoint() {
        List<Double> floors = new ArrayList<>();
        NlpSolver solver = NlpSolvers.create(NlpSolvers.Engine.AUTO);
        NlpSolver watching = (problem, start, options, deadline) -> {
            floors.add(options.barrierFloor());
            return solver.solve(problem, start, options, deadline);
        };
        try (Trial trial = new Trial(
                Examples.ballBetweenCorners(),
                Settings.DEFAULTS.with("f-ir.omega", "0.25").with("rounding.iterations", "1"),
                watching)) {
            trial.runUntil("f-ir", () -> floors.size() >= 6);
            assertThat(floors).startsWith(0.0, 0.25, 0.5, 0.75, 1.0, 0.25);
        }
    }

    @Test
    void thePointOfLargestSlackIsEquallyFarFromTheTightestRows() {
        ModelBuilder model = new ModelBuilder();
        Expression x = model.continuous("x", -50, 50);
        Expression y = model.integer("y", -50, 50);
        model.range("band", 2, x.plus(y), 10)
                .equal("line", x.minus(y.times(2)), 0)
                .minimise(x);
        try (Trial trial = new Trial(model.build())) {
            NlpResult result = trial.context()
                    .solvers()
                    .nlp(
                            SlackRounding.largestSlack(trial.context().problem()),
                            new double[0],
                            NlpOptions.DEFAULT,
                            Trial.ample());
            assertThat(result.point()).containsExactly(new double[] {4, 2, -4}, within(1e-4));
        }
    }

    private static double[] bits(int set) {
        return IntStream.range(0, 6).mapToDouble(j -> (set >> j) & 1).toArray();
    }

    private static Optional<Row> localBranchingRow(Trial trial) {
        return trial.nlps().stream()
                .flatMap(nlp -> nlp.rows().stream())
                .filter(row -> row.body().size() == Examples.PLANTS
                        && row.body().variable(0) == 0
                        && row.body().variable(Examples.PLANTS - 1) == Examples.PLANTS - 1)
                .findFirst();
    }
}
