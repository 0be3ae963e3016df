package dev.portfolio.internal.solvers.duals;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.solvers.Deadline;
import org.junit.jupiter.api.Test;

class CrossoverTest {
    @Test
    void onlyAStationaryPointHasMultipliers() {
        Problem problem = Problem.EMPTY
                .withVariables(2, 0, 100, false)
                .withRow(Row.equal(Formula.builder().linear(1, 0).linear(1, 1).build(), 60))
                .minimising(Formula.builder().product(1, 0, 0).product(2, 1, 1).build());

        assertThat(Crossover.multipliersAt(problem, new double[] {40, 20}, Deadline.after(60))
                        .orElseThrow()
                        .row(0))
                .isBetween(79.999, 80.001);
        assertThat(Crossover.multipliersAt(problem, new double[] {41, 19}, Deadline.after(60)))
                .isEmpty();
    }

    @Test
    void aValueThatARowHoldsOffItsBoundGoesThereAndTheOthersMakeUp() {
        Formula mix = Formula.builder().linear(3, 0).product(1, 1, 2).build();
        Problem problem = Problem.EMPTY.withVariables(3, 0, 10, false).withRow(Row.equal(mix, 6 + 1.5e-5));

        double[] clean = Crossover.of(problem, new double[] {5e-6, 2, 3}, Deadline.after(60))
                .orElseThrow();

        assertThat(clean[0]).isZero();
        assertThat(problem.violation(clean)).isLessThan(1e-7);
    }
}
