package dev.portfolio.internal.solvers.choice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.analysis.structure.Choices;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import dev.portfolio.internal.solvers.Deadline;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ChoiceSearchTest {
    private static final int SIDE = 4;
    private static final int COUNT = SIDE * SIDE;

    enum Kind {
        FREE,
        SELECTION,
        KNAPSACK,
        ONE_HOT,
        PERMUTATION,
        CAPACITIES,
        AT_MOST_ONE
    }

    private static Formula sum(int first, int step, int count, IntToDoubleFunction weight) {
        FormulaBuilder sum = Formula.builder();
        IntStream.range(0, count).forEach(k -> sum.linear(weight.applyAsDouble(k), first + k * step));
        return sum.build();
    }

    private static Problem problem(Kind kind) {
        List<Row> rows = new ArrayList<>();
        for (int line = 0; line < SIDE; line++) {
            Row oneHot = Row.equal(sum(line * SIDE, 1, SIDE, k -> -2), -2);
            rows.addAll(
                    switch (kind) {
                        case FREE, SELECTION, KNAPSACK -> List.of();
                        case ONE_HOT -> List.of(oneHot);
                        case PERMUTATION -> List.of(oneHot, Row.equal(sum(line, SIDE, SIDE, k -> 1), 1));
                        case CAPACITIES -> List.of(oneHot, Row.atMost(sum(line, SIDE, SIDE, k -> 1 + k), 4));
                        case AT_MOST_ONE ->
                            List.of(
                                    Row.atMost(sum(line * SIDE, 1, SIDE, k -> 1), 1),
                                    Row.atLeast(sum(line, SIDE, SIDE, k -> 1), line % 2));
                    });
        }
        if (kind == Kind.SELECTION) {
            rows.add(Row.equal(sum(0, 1, COUNT, k -> 1), 5));
        } else if (kind == Kind.KNAPSACK) {
            rows.add(Row.atMost(sum(0, 1, COUNT, k -> 1 + k), 30.5));
        }
        Random random = new Random(7);
        FormulaBuilder cost = Formula.builder().constant(3);
        for (int j = 0; j < COUNT; j++) {
            for (int other = 0; other <= j; other++) {
                cost.product(kind == Kind.ONE_HOT ? 1 + random.nextInt(9) : random.nextInt(19) - 10, j, other);
            }
        }
        double[] fixed = new double[COUNT];
        fixed[0] = 1;
        return Problem.EMPTY
                .withVariables(COUNT, 0, 1, true)
                .fixing(kind == Kind.PERMUTATION ? new int[] {6} : new int[] {0, 6}, fixed)
                .withRows(rows)
                .minimising(cost.build());
    }

    @ParameterizedTest
    @EnumSource
    void findsTheOptimumThatEnumerationDoes(Kind kind) {
        Problem problem = problem(kind);
        double optimum = IntStream.range(0, 1 << COUNT)
                .mapToObj(bits -> IntStream.range(0, COUNT)
                        .mapToDouble(j -> bits >> j & 1)
                        .toArray())
                .filter(point -> problem.violation(point) == 0)
                .mapToDouble(problem.objective()::value)
                .min()
                .orElseThrow();
        ChoiceSearch search =
                new ChoiceSearch(problem, ChoiceSearch.choicesOf(problem).orElseThrow(), new SplittableRandom(1));
        Optional<Solution> best = Optional.empty();
        for (int turn = 0; turn < 30; turn++) {
            Optional<double[]> found = search.search(best, Deadline.after(1e-3));
            if (found.isPresent()) {
                assertThat(problem.violation(found.get())).isZero();
                best = Optional.of(new Solution(found.get(), problem.objective().value(found.get())));
            }
        }
        assertThat(best.orElseThrow().objective()).isCloseTo(optimum, within(1e-9));
    }

    @Test
    void aPermutationIsKeptBySwapsAlone() {
        Problem problem = problem(Kind.PERMUTATION)
                .withBounds(
                        new double[COUNT],
                        Problem.EMPTY.withVariables(COUNT, 0, 1, true).upperBounds());
        Choices choices = ChoiceSearch.choicesOf(problem).orElseThrow();
        assertThat(choices.groups()).hasSize(SIDE);
        assertThat(new Options(problem, choices).rigid).isTrue();
    }

    @Test
    void leavesVariablesInManyEquationsToChainsOfMoves() {
        Problem problem = problem(Kind.PERMUTATION).withRow(Row.equal(sum(0, 1, COUNT, k -> k % 3), 4));
        assertThat(ChoiceSearch.choicesOf(problem)).isEmpty();
    }
}
