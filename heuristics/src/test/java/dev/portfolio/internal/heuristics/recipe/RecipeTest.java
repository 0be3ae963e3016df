package dev.portfolio.internal.heuristics.recipe;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.heuristics.Examples;
import dev.portfolio.internal.heuristics.Trial;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class RecipeTest {
    @Test
    void samplesLieInTheShellAndTheirGeneralIntegersAreIntegral() {
        Problem problem = Problem.EMPTY.withVariables(2, 0, 100, false).withVariables(1, 0, 100, true);
        SplittableRandom random = new SplittableRandom(1);
        for (int draw = 0; draw < 200; draw++) {
            double[] sample = new Neighbourhood(problem, new double[] {20, 20, 20}, 3, 10).sample(random);
            double reach = Arrays.stream(sample)
                    .map(value -> value > 20 ? (value - 20) / 80 : (20 - value) / 20)
                    .max()
                    .orElseThrow();

            assertThat(reach).isBetween(0.2 - 1e-9, 0.3 + 1e-9);
            assertThat(sample[2]).isEqualTo(Math.rint(sample[2]));
        }
    }

    @Test
    void theLocalBranchingRowGrowsWithKAndGeneralIntegersStayInTheBox() {
        Problem problem = Problem.EMPTY.withVariables(1, 0, 100, true).withVariables(50, 0, 1, true);
        double[] centre = problem.clamp(new double[] {20, 1, 1});
        Problem subproblem = new Neighbourhood(problem, centre, 5, 10).subproblem(20);
        Row flips = subproblem.rows().get(0);

        assertThat(flips.upper() - flips.body().value(centre)).isEqualTo(10);
        assertThat(flips.body().size()).isEqualTo(50);
        assertThat(List.of(subproblem.lower(0), subproblem.upper(0))).containsExactly(10.0, 60.0);
    }

    @Test
    void anIncumbentOfAnotherWorkerBecomesTheCentreOfTheSmallestNeighbourhood() {
        try (Trial trial = new Trial(Examples.rectangle())) {
            trial.context().board().offer(new double[] {31, 31});
            trial.runUntil("recipe", () -> !trial.nlps().isEmpty());
            assertThat(trial.nlps().get(0).lowerBounds()).containsExactly(28, 28);

            trial.receive(21, 11);
            trial.nlps().clear();
            trial.runUntil("recipe", () -> !trial.nlps().isEmpty());
            assertThat(trial.nlps().get(0).lowerBounds()).containsExactly(19, 10);
            assertThat(trial.nlps().get(0).upperBounds()).containsExactly(23, 14);
        }
    }

    @Test
    void withoutScipTheSubProblemsGoToNlpBranchAndBound() {
        try (Trial trial = new Trial(Examples.plants(), Settings.DEFAULTS.with("scip.nonlinear", "false"))) {
            trial.receive(Examples.plantsPoint(0b000100));
            trial.reach("recipe", Examples.plantsOptimum());
        }
    }
}
