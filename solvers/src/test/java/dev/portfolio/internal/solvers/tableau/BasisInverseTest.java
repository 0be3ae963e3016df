package dev.portfolio.internal.solvers.tableau;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class BasisInverseTest {
    @Test
    void theProductFormSolvesWithTheBasisAndWithItsTranspose() {
        double[][] columns = {{2, 1, 0}, {0, 3, 1}, {1, 0, 4}};
        BasisInverse inverse = new BasisInverse();
        for (int i = 0; i < columns.length; i++) {
            double[] alpha = columns[i].clone();
            inverse.solve(alpha);
            inverse.exchange(i, alpha);
        }
        double[] right = {5, 7, 14};
        double[] left = {4, 9, 13};
        inverse.solve(right);
        inverse.solveTransposed(left);

        assertThat(right).containsExactly(new double[] {1, 2, 3}, within(1e-12));
        assertThat(left).containsExactly(new double[] {1, 2, 3}, within(1e-12));
    }
}
