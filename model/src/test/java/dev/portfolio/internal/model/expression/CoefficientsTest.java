package dev.portfolio.internal.model.expression;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class CoefficientsTest {
    @Test
    void onlyArraysWithTheSameBitsAreShared() {
        double[] first = Coefficients.shared(new double[] {0.0, 17.25});

        assertThat(Coefficients.shared(new double[] {0.0, 17.25})).isSameAs(first);
        assertThat(Coefficients.shared(new double[] {-0.0, 17.25})).isNotSameAs(first);
    }
}
