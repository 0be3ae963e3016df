package dev.portfolio.internal.solvers.dense;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import dev.portfolio.internal.solvers.Deadline;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SmallMilpTest {
    private static final int VARIABLES = 6;
    private static final int VALUES = 4;

    static IntStream seeds() {
        return IntStream.range(0, 300);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void findsWhatEnumerationFindsWhenARowComesOnlyAsACut(int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Problem known = Problem.EMPTY
                .withVariables(VARIABLES, 0, VALUES - 1, true)
                .minimising(linear(random))
                .withRow(Row.atMost(linear(random), 3))
                .withRow(new Row(linear(random), -2, 5));
        Row hidden = Row.atMost(linear(random), 1);
        double[] best = {Double.POSITIVE_INFINITY};
        LazyConstraints callback = new LazyConstraints() {
            @Override
            public List<Row> cutsFor(double[] point) {
                return hidden.violation(point) > 1e-6 ? List.of(hidden) : List.of();
            }

            @Override
            public double integral(double[] point, double objective) {
                best[0] = Math.min(best[0], objective);
                return best[0] - 0.5;
            }
        };
        SmallMilp milp = new SmallMilp(known, callback, random);
        // What a search has learnt must still hold after a restart.
        for (int nodes = 1; nodes <= seed % 10; nodes++) {
            milp.search(best[0] - 0.5, nodes, Deadline.after(60));
        }
        assertThat(milp.search(best[0] - 0.5, Long.MAX_VALUE, Deadline.after(60)))
                .isTrue();
        assertThat(best[0]).isCloseTo(enumerate(known.withRow(hidden)), within(1e-4));
    }

    /** Going back one decision at a time would try every way to set the 40 switches, though they have no part in the conflict. */
    @Test
    void aConflictIsLearntOnceWhateverWasDecidedBeforeIt() {
        int switches = 40;
        FormulaBuilder cost = Formula.builder();
        Problem problem = Problem.EMPTY.withVariables(switches + 3, 0, 1, true).withVariables(switches, 0, 1, false);
        for (int j = 0; j < switches; j++) {
            // The distance of each switch from one half, which branching raises at once.
            int distance = switches + 3 + j;
            cost.linear(1, distance);
            problem = problem.withRow(Row.atMost(
                            Formula.builder().linear(1, j).linear(-1, distance).build(), 0.5))
                    .withRow(Row.atMost(
                            Formula.builder().linear(-1, j).linear(-1, distance).build(), -0.5));
        }
        Formula three = Formula.builder()
                .linear(2, switches)
                .linear(2, switches + 1)
                .linear(2, switches + 2)
                .build();
        LazyConstraints nothingIsIntegral = new LazyConstraints() {
            @Override
            public List<Row> cutsFor(double[] point) {
                return List.of();
            }

            @Override
            public double integral(double[] point, double objective) {
                throw new AssertionError("An even sum cannot be 3");
            }
        };
        SmallMilp milp = new SmallMilp(
                problem.withRow(new Row(three, 3, 3)).minimising(cost.build()),
                nothingIsIntegral,
                new SplittableRandom(1));
        assertThat(milp.search(Double.POSITIVE_INFINITY, 500, Deadline.after(60)))
                .isTrue();
    }

    private static Formula linear(SplittableRandom random) {
        FormulaBuilder body = Formula.builder();
        for (int j = 0; j < VARIABLES; j++) {
            body.linear(random.nextInt(-9, 10), j);
        }
        return body.build();
    }

    private static double enumerate(Problem problem) {
        double best = Double.POSITIVE_INFINITY;
        double[] point = new double[VARIABLES];
        for (int code = 0; code < 1 << (2 * VARIABLES); code++) {
            int digits = code;
            Arrays.setAll(point, j -> (digits >> (2 * j)) % VALUES);
            if (problem.violation(point) == 0) {
                best = Math.min(best, problem.objective().value(point));
            }
        }
        return best;
    }
}
