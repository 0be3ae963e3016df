package dev.portfolio.internal.heuristics.toolkit.repair;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.heuristics.Trial;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.samples.PlanningFamily;
import org.junit.jupiter.api.Test;

class ElasticCompletionTest {
    @Test
    void leavesFewRowsViolated() {
        try (Trial trial = new Trial(PlanningFamily.LOTS.generate(2000, 1))) {
            Problem problem = trial.context().problem();
            double[] allOn = problem.upperBounds();

            double[] eased = ElasticCompletion.begin(trial.context(), allOn)
                    .orElseThrow()
                    .resume(Trial.ample())
                    .point();

            assertThat(violatedRows(problem, eased)).isLessThan(violatedRows(problem, allOn) / 2);
            for (int j : problem.freeIntegers()) {
                assertThat(eased[j]).isEqualTo(allOn[j]);
            }
        }
    }

    private static long violatedRows(Problem problem, double[] point) {
        return problem.rows().stream()
                .filter(row -> row.violation(point) > 1e-6)
                .count();
    }
}
