package dev.portfolio.internal.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.model.expression.Expression;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class IncrementalCheckerTest {
    private static final int VARIABLES = 60;
    private static final double[] VALUES = {0, -0.0, 1, 2, 1.4, 3, -1, 1e-7, 9, Double.NaN};

    @Test
    void onARandomWalkItAcceptsJustWhatTheFullCheckDoes() {
        Model model = chain();
        Checker full = new Checker(model);
        IncrementalChecker incremental = new IncrementalChecker(model, full);
        SplittableRandom random = new SplittableRandom(1);
        double[] last = new double[VARIABLES];
        int accepted = 0;
        for (int step = 0; step < 5000; step++) {
            double[] point = last.clone();
            random.ints(1 + random.nextInt(3), 0, VARIABLES)
                    .forEach(j -> point[j] = VALUES[random.nextInt(VALUES.length)]);

            Verdict expected = full.check(point);
            Verdict verdict = incremental.check(point);

            assertThat(verdict.isFeasible()).isEqualTo(expected.isFeasible());
            if (expected.isFeasible()) {
                assertThat(Arrays.equals(verdict.point(), expected.point())).isTrue();
                assertThat(verdict.objective()).isEqualTo(expected.objective());
                last = verdict.point();
                accepted++;
            }
        }
        assertThat(accepted).isBetween(500, 4500);
    }

    private static Model chain() {
        ModelBuilder builder = new ModelBuilder();
        List<Expression> x = new ArrayList<>();
        for (int j = 0; j < VARIABLES; j++) {
            x.add(j % 2 == 0 ? builder.integer("n" + j, 0, 5) : builder.continuous("x" + j, 0, 5));
        }
        for (int j = 2; j < VARIABLES; j++) {
            Expression body =
                    switch (j % 3) {
                        case 0 -> x.get(j).plus(x.get(j - 1));
                        case 1 -> x.get(j).times(x.get(j - 2));
                        default -> x.get(j);
                    };
            builder.atMost("row" + j, body, 2.5);
        }
        return builder.minimise(Expression.sum(x)).build();
    }
}
