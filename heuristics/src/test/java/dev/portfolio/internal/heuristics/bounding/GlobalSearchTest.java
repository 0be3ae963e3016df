package dev.portfolio.internal.heuristics.bounding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.heuristics.Examples;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Trial;
import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.analysis.patch.Cover;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.solvers.presolve.Reduction;
import java.util.HashSet;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GlobalSearchTest {
    /** Cuts 24 pieces from rolls in two patterns, of at most 3 and 5 pieces. Five rolls are the fewest. */
    private static Model cutting() {
        ModelBuilder model = new ModelBuilder();
        Expression shortRolls = model.integer("short rolls", 0, 30);
        Expression longRolls = model.integer("long rolls", 0, 30);
        Expression pieces = shortRolls
                .times(model.integer("per short", 1, 3))
                .plus(longRolls.times(model.integer("per long", 1, 5)));
        return model.atLeast("order", pieces, 24)
                .minimise(shortRolls.plus(longRolls))
                .build();
    }

    @ParameterizedTest
    @ValueSource(strings = {"scip", "oa", "bound"})
    void provesTheOptimumOfAConvexModel(String name) {
        try (Trial trial = new Trial(Examples.plants())) {
            assertThat(trial.runOut(name)).isInstanceOfAny(Outcome.Exhausted.class, Outcome.Idle.class);
            assertThat(trial.best()).isCloseTo(Examples.plantsOptimum(), within(1e-4));
            assertThat(trial.sent(Note.Bound.class))
                    .last()
                    .matches(bound -> Math.abs(bound.value() - trial.best()) < 1e-4);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"scip", "oa", "bound"})
    void provesThatNoIntegerPointIsFeasible(String name) {
        try (Trial trial = new Trial(Examples.ballBetweenCorners())) {
            assertThat(trial.runOut(name)).isInstanceOf(Outcome.Infeasible.class);
        }
    }

    @Test
    void outerApproximationKeepsItsBoundValidOnANonconvexModel() {
        try (Trial trial = new Trial(Examples.rectangle())) {
            trial.runOut("oa");
            assertThat(trial.sent(Note.Bound.class))
                    .isNotEmpty()
                    .allMatch(bound -> bound.value() <= Examples.RECTANGLE_OPTIMUM + 1e-6);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"scip", "lns"})
    void oneSettingTurnsTheNonlinearSolverOff(String name) {
        try (Trial trial = new Trial(Examples.plants(), Settings.DEFAULTS.with("scip.nonlinear", "false"))) {
            assertThat(trial.runOut(name)).isEqualTo(new Outcome.Skipped("scip.nonlinear is off"));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"rens", "dive", "penalty", "branch"})
    void buildsTheOptimumFromTheRelaxation(String name) {
        try (Trial trial = new Trial(Examples.plants())) {
            trial.reach(name, Examples.plantsOptimum());
        }
    }

    @Test
    void scipIsSparedAProductThatItWouldMultiplyOut() {
        ModelBuilder model = new ModelBuilder();
        Expression product = model.integer("n", 0, 5);
        for (int k = 0; k < 30; k++) {
            product = product.times(model.continuous("x" + k, 0, 1).plus(1)).plus(1);
            product = product.times(model.continuous("y" + k, 0, 1).plus(2));
        }
        try (Trial trial = new Trial(model.minimise(product).build())) {
            assertThat(trial.runOut("scip")).isInstanceOf(Outcome.Skipped.class);
        }
    }

    @Test
    void coversLeaveAMilpAndTakeBothSides() {
        try (Trial trial = new Trial(cutting())) {
            Problem problem = trial.context().problem();
            Cover cover = new Cover(problem);
            SplittableRandom random = new SplittableRandom(2);
            Set<Integer> everFixed = new HashSet<>();
            for (int turn = 0; turn < 6; turn++) {
                int[] fixed = IntStream.range(0, problem.variableCount())
                        .filter(cover.next(j -> true, random))
                        .toArray();
                assertThat(fixed).hasSize(2);
                assertThat(Reduction.of(problem.fixing(fixed, new double[] {6, 6, 2, 2}))
                                .orElseThrow()
                                .problem()
                                .isLinear())
                        .isTrue();
                IntStream.of(fixed).forEach(everFixed::add);
            }
            assertThat(everFixed).containsExactlyInAnyOrder(0, 1, 2, 3);
        }
    }

    @Test
    void undercoverAlternatesItsWayToTheOptimumWithMilpsAlone() {
        try (Trial trial = new Trial(cutting(), Settings.DEFAULTS.with("scip.nonlinear", "false"))) {
            trial.receive(24, 0, 1, 1);
            trial.reach("undercover", 5);
        }
    }
}
