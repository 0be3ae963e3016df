package dev.portfolio.internal.heuristics.bounding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Heuristic;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.heuristics.Trial;
import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.analysis.Reformulation;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Op;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The bounds of each method against the optima of random models that are small enough to enumerate. */
class EnumeratedBoundsTest {
    private static final int SEEDS = Integer.getInteger("enumerated.seeds", 12);
    private static final int GROUPS = 3;
    private static final int CHOICES = 3;

    private static Expression form(List<Expression> variables, SplittableRandom random) {
        return Expression.sum(variables.stream()
                .map(x -> x.times(random.nextInt(3) == 0 ? 0 : random.nextInt(-4, 5) / 2.0))
                .toList());
    }

    /** One choice in each group, with costs of either sign for pairs, a knapsack row and a quadratic one. */
    private static Model assignment(int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        ModelBuilder model = new ModelBuilder();
        List<Expression> x = IntStream.range(0, GROUPS * CHOICES)
                .mapToObj(j -> model.binary("x" + j))
                .toList();
        IntStream.range(0, GROUPS)
                .forEach(g -> model.equal("one" + g, Expression.sum(x.subList(g * CHOICES, (g + 1) * CHOICES)), 1));
        model.atMost("weight", form(x, random), 3).atMost("pairs", x.get(0).times(form(x, random)), 1);
        return model.minimise(Expression.sum(x.stream()
                        .map(own -> own.times(form(x, random).plus(random.nextDouble())))
                        .toList()))
                .build();
    }

    /** Least squares in general integers, under a linear row and an exponential one. */
    private static Model convex(int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        ModelBuilder model = new ModelBuilder();
        List<Expression> x = IntStream.range(0, 5)
                .mapToObj(j -> model.integer("x" + j, -1, 2))
                .toList();
        model.atLeast("sum", form(x, random), -1).atMost("growth", Expression.of(Op.EXP, form(x, random)), 5);
        Expression shared = form(x, random);
        return model.minimise(Expression.sum(IntStream.range(0, 6)
                                .mapToObj(k -> form(x, random)
                                        .plus(random.nextDouble(-5, 5))
                                        .pow(2))
                                .toList())
                        .plus(shared.times(shared)))
                .build();
    }

    private static double optimum(Problem problem, double[] point, int j) {
        if (j == point.length) {
            return problem.violation(point) <= 1e-9 ? problem.objective().value(point) : Double.POSITIVE_INFINITY;
        }
        double least = Double.POSITIVE_INFINITY;
        for (point[j] = problem.lower(j); point[j] <= problem.upper(j); point[j]++) {
            least = Math.min(least, optimum(problem, point, j + 1));
        }
        return least;
    }

    /** Returns on how many models the bound came within a part of the optimum. It may exceed none. */
    private static long countClose(IntFunction<Model> models, Function<Context, Heuristic> method, double part) {
        return IntStream.range(0, SEEDS)
                .filter(seed -> {
                    Model model = models.apply(seed);
                    double optimum = optimum(Reformulation.asProblem(model), new double[model.variableCount()], 0);
                    try (Trial trial = new Trial(model)) {
                        Heuristic search = method.apply(trial.context());
                        search.run(Slice.of(0.05, Trial.ample()));
                        search.close();
                        double bound = trial.context().board().bound();
                        assertThat(trial.sent(Note.Bound.class))
                                .as("seed %d", seed)
                                .allMatch(sent -> sent.value() <= optimum + 1e-7);
                        return bound >= optimum - part * Math.max(1, Math.abs(optimum));
                    }
                })
                .count();
    }

    @Test
    void theSemidefiniteBoundIsValidAndMostlyTight() {
        assertThat(countClose(EnumeratedBoundsTest::assignment, QuadraticBounds::semidefinite, 0.02))
                .isGreaterThan(SEEDS / 2);
    }

    @Test
    void theGilmoreLawlerBoundIsValidAndNear() {
        assertThat(countClose(EnumeratedBoundsTest::assignment, QuadraticBounds::gilmoreLawler, 0.5))
                .isGreaterThan(SEEDS / 2);
    }

    @Test
    void theRootWithProductsOfRowsIsValidAndMostlyTight() {
        assertThat(countClose(
                        EnumeratedBoundsTest::assignment, context -> new RootBound(context, context.problem()), 0.02))
                .isGreaterThan(SEEDS / 2);
    }

    @Test
    void theDenseTreeProvesEveryConvexOptimum() {
        assertThat(countClose(EnumeratedBoundsTest::convex, DenseTree::of, 1e-6))
                .isEqualTo(SEEDS);
    }

    @Test
    void tighteningBoundsVariablesThatOnlyRowsTogetherBoundAndSharesThat() {
        ModelBuilder model = new ModelBuilder();
        Expression x = model.continuous("x", Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        Expression y = model.continuous("y", Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        model.range("sum", -2, x.plus(y), 2)
                .range("difference", -2, x.minus(y), 2)
                .minimise(x.times(y));
        try (Trial trial = new Trial(model.build())) {
            trial.runOut("bound");

            assertThat(trial.best()).isCloseTo(-1, within(1e-5));
            assertThat(trial.context().board().bound()).isCloseTo(-1, within(1e-5));
            assertThat(trial.sent(Note.Tightened.class)).last().satisfies(bounds -> {
                assertThat(Arrays.stream(bounds.upper())).hasSize(2).allMatch(upper -> upper >= 1 && upper < 2.1);
                assertThat(Arrays.stream(bounds.lower())).hasSize(2).allMatch(lower -> lower <= -1 && lower > -2.1);
            });
        }
    }
}
