package dev.portfolio.internal.heuristics.diving;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.heuristics.Trial;
import dev.portfolio.internal.model.samples.PlanningFamily;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PenaltyTest {
    /** The best design that any formulation has given. */
    private static final double BEST_KNOWN = 1638.8;

    @ParameterizedTest
    @EnumSource(PipeGrid.class)
    void pipesAreSizedWellInEveryFormulation(PipeGrid formulation) {
        try (Trial trial = new Trial(formulation.build(3, 1))) {
            trial.reach("penalty", 1.06 * BEST_KNOWN);
        }
    }

    @Test
    void pumpsThatMustRunHardOrNotAtAllGetASchedule() {
        try (Trial trial = new Trial(PlanningFamily.WATER.generate(240, 0))) {
            trial.runUntil("penalty", () -> Double.isFinite(trial.best()));
            assertThat(trial.best()).isFinite();
        }
    }
}
