package dev.portfolio.internal.solvers.bounds;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.analysis.Reformulation;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.highs.WarmLp;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ProbingAndReducedCostsTest {
    private static final int BINARIES = 8;

    @Test
    void probingFindsWhatFollowsFromBothValuesOfABinary() {
        ModelBuilder model = new ModelBuilder();
        Expression large = model.binary("large");
        Expression size = model.continuous("size", 0, 100);
        Expression rent = model.binary("rent");
        model.atMost("ifSmall", size.minus(large.times(90)), 10).atMost("ifLarge", size.plus(large.times(70)), 100);
        model.atMost("one", rent.minus(large), 0).atMost("other", rent.plus(large), 1);
        Problem problem = Reformulation.asProblem(model.build());

        Probing probing = new Probing(problem, problem.freeIntegers());
        assertThat(probing.resume(Deadline.after(10))).isTrue();
        assertThat(probing.tightened().orElseThrow().upper(1)).isBetween(30.0, 30.001);
        assertThat(probing.tightened().orElseThrow().upper(2)).isZero();
    }

    @Test
    void reducedCostsAndProbingKeepEverySolutionUpToTheLevel() {
        int fixed = 0;
        for (int seed = 0; seed < 100; seed++) {
            Problem problem = knapsacks(new SplittableRandom(seed));
            List<double[]> solutions = IntStream.range(0, 1 << BINARIES)
                    .mapToObj(bits -> IntStream.range(0, BINARIES)
                            .mapToDouble(j -> bits >> j & 1)
                            .toArray())
                    .filter(point -> problem.violation(point) == 0)
                    .sorted(Comparator.comparingDouble(problem.objective()::value))
                    .limit(3)
                    .toList();
            double level = problem.objective().value(solutions.get(solutions.size() - 1));
            try (WarmLp lp = new WarmLp(problem)) {
                lp.solveCore(Deadline.after(10));
                Problem narrowed = lp.reducedCosts().narrow(problem, level);
                fixed += BINARIES - narrowed.freeIntegers().length;
                Probing probing =
                        new Probing(narrowed.withRow(Row.atMost(problem.objective(), level)), problem.freeIntegers());
                probing.resume(Deadline.after(10));

                Problem box = probing.tightened().orElseThrow();
                assertThat(solutions).as("seed %d", seed).allMatch(point -> box.violation(point) == 0);
            }
        }
        assertThat(fixed).isGreaterThan(100);
    }

    private static Problem knapsacks(SplittableRandom random) {
        Supplier<Formula> sum = () -> {
            FormulaBuilder terms = Formula.builder();
            IntStream.range(0, BINARIES).forEach(j -> terms.linear(random.nextInt(-5, 20), j));
            return terms.build();
        };
        return Problem.EMPTY
                .withVariables(BINARIES, 0, 1, true)
                .withRows(List.of(Row.atMost(sum.get(), 30), Row.atMost(sum.get(), 30)))
                .minimising(sum.get().times(-1));
    }
}
