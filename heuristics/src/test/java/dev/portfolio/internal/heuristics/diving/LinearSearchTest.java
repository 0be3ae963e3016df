package dev.portfolio.internal.heuristics.diving;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.heuristics.Examples;
import dev.portfolio.internal.heuristics.Trial;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.analysis.patch.Chain;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.samples.PlanningFamily;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LinearSearchTest {
    @Test
    void theLpGivesAValidBoundAndItsDivesASolution() {
        try (Trial trial = new Trial(Examples.plants())) {
            trial.reach("lp-dive", 1.1 * Examples.plantsOptimum());
            trial.runUntil("lp-dive", () -> trial.context().board().bound() > 0.5 * Examples.plantsOptimum());

            assertThat(trial.context().board().bound())
                    .isBetween(0.5 * Examples.plantsOptimum(), Examples.plantsOptimum() + 1e-6);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"lp-dive", "relax-fix"})
    void aSupplyChainGetsAPlanThatBeatsOpeningEverything(String heuristic) {
        Model model = PlanningFamily.SUPPLY.generate(2000, 1);
        try (Trial blind = new Trial(model);
                Trial trial = new Trial(model)) {
            blind.runOut("guess");
            trial.runUntil(heuristic, () -> trial.best() < 0.85 * blind.best());

            assertThat(trial.best())
                    .isLessThan(0.85 * blind.best())
                    .isGreaterThanOrEqualTo(trial.context().board().bound());
        }
    }

    @Test
    void periodsAreLinedUpHoweverTheModelNumbersThem() {
        int periods = 41;
        ModelBuilder model = new ModelBuilder();
        Expression[] on = new Expression[periods];
        for (int j = 0; j < periods; j++) {
            on[j * 17 % periods] = model.binary("on" + j);
        }
        for (int t = 1; t < periods; t++) {
            model.atLeast("cover" + t, on[t - 1].plus(on[t]), 1);
        }
        try (Trial trial = new Trial(model.minimise(Expression.sum(List.of(on))).build())) {
            int[] line = Chain.linesOf(trial.context().structure()).get(0);

            assertThat(line).hasSize(periods);
            for (int k = 1; k < periods; k++) {
                assertThat(Math.abs(line[k] * 17 % periods - line[k - 1] * 17 % periods))
                        .isOne();
            }
        }
    }
}
