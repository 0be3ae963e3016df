package dev.portfolio.internal.model.samples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.model.io.NlWriter;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PlanningFamilyTest {
    private static byte[] file(PlanningFamily family, long seed) {
        return new NlWriter(family.generate(1000, seed)).toSource("model.nl").bytes();
    }

    @ParameterizedTest
    @EnumSource(PlanningFamily.class)
    void aModelHasAboutTheSizeAskedForAndDependsOnItsSeedAlone(PlanningFamily family) {
        assertThat(family.generate(10_000, 0).variableCount()).isBetween(9_500, 10_500);
        assertThat(file(family, 1)).isEqualTo(file(family, 1)).isNotEqualTo(file(family, 2));
    }
}
