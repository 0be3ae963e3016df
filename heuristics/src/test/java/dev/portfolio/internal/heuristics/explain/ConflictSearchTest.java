package dev.portfolio.internal.heuristics.explain;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.model.Checker;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.conflict.Conflict;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.dispatch.NlpSolvers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ConflictSearchTest {
    private static final double FREE = Double.POSITIVE_INFINITY;

    private final ModelBuilder builder = new ModelBuilder();
    private final List<Conflict> conflicts = new ArrayList<>();
    private final List<double[]> points = new ArrayList<>();

    @Test
    void demandBeyondCapacityNamesOnlyThatHour() {
        for (int hour = 0; hour < 3; hour++) {
            List<Expression> outputs = new ArrayList<>();
            for (String unit : List.of("a", "b")) {
                Expression output = builder.continuous("p" + unit + hour, 0, FREE);
                builder.atMost(
                        "cap" + unit + hour,
                        output.minus(builder.binary("on" + unit + hour).times(50)),
                        0);
                outputs.add(output);
            }
            builder.equal("demand" + hour, Expression.sum(outputs), hour == 1 ? 115 : 70);
        }
        assertThat(minimalConflict()).containsExactly("capa1", "capb1", "demand1", "ona1 upper", "onb1 upper");
    }

    @Test
    void rowsThatPropagationCannotRefuteAreFoundByTheirMultipliers() {
        Expression x = builder.continuous("x", -FREE, FREE);
        Expression y = builder.continuous("y", -FREE, FREE);
        Expression z = builder.continuous("z", -FREE, FREE);
        builder.atLeast("xy", x.minus(y), 1).atMost("idle", x.plus(y).plus(z), 9);
        builder.atLeast("yz", y.minus(z), 1).atLeast("zx", z.minus(x), 1);
        assertThat(minimalConflict()).containsExactly("xy", "yz", "zx");
    }

    @Test
    void integralityCounts() {
        Expression a = builder.binary("a");
        Expression b = builder.binary("b");
        Expression c = builder.binary("c");
        builder.equal("ab", a.plus(b), 1)
                .equal("bc", b.plus(c), 1)
                .atMost("idle", a.plus(b).plus(c), 3)
                .equal("ca", c.plus(a), 1);
        assertThat(minimalConflict()).containsExactly("ab", "bc", "ca", "a integer", "b integer", "c integer");
    }

    @Test
    void aDiscAndALineThatMissEachOther() {
        Expression x = builder.continuous("x", -10, 10);
        Expression y = builder.continuous("y", -10, 10);
        builder.atMost("disc", x.pow(2).plus(y.pow(2)), 1)
                .atLeast("line", x.plus(y), 1.5)
                .atMost("idle", x.minus(y), 4);
        assertThat(minimalConflict()).containsExactly("disc", "line");
    }

    @Test
    void aVariableWithoutAWholeValueIsAConflictByItself() {
        builder.atMost("idle", builder.integer("n", 0.2, 0.8), 5);
        assertThat(minimalConflict()).containsExactly("n lower", "n upper", "n integer");
    }

    @Test
    void aRowWithoutVariablesCanBeTheConflict() {
        builder.atMost("idle", builder.binary("n"), 5).atLeast("never", Expression.constant(0), 1);
        assertThat(minimalConflict()).containsExactly("never");
    }

    @Test
    void anOrderedSetCanTakePart() {
        Expression x = builder.continuous("x", 0, 4);
        Expression y = builder.continuous("y", 0, 4);
        builder.orderedSet(1, List.of(x, y)).atLeast("both", x.plus(y), 5);
        assertThat(minimalConflict()).containsExactly("both", "set 0", "x upper", "y upper");
    }

    @Test
    void aMissWithinTheToleranceIsNoConflict() {
        Expression x = builder.continuous("x", 0, 100);
        Model model = builder.atLeast("least", x, 100.00001).build();
        search(model);
        assertThat(conflicts).isEmpty();
        assertThat(new Checker(model).check(points.get(0)).isFeasible()).isTrue();
    }

    @Test
    void conflictsOfRandomModelsAreTrueAndMinimalByEnumeration() {
        int infeasible = 0;
        for (int seed = 0; seed < 40; seed++) {
            Model model = randomModel(new SplittableRandom(seed));
            conflicts.clear();
            points.clear();
            search(model);
            boolean hasPoint = hasPoint(
                    model, IntStream.range(0, model.constraints().size()).toArray());
            assertThat(points.isEmpty()).as("seed %d", seed).isEqualTo(!hasPoint);
            conflicts.forEach(
                    conflict -> assertThat(hasPoint(model, conflict.rows())).isFalse());
            if (!hasPoint) {
                infeasible++;
                int[] rows = conflicts.get(conflicts.size() - 1).rows();
                for (int omitted : rows) {
                    assertThat(hasPoint(
                                    model,
                                    Arrays.stream(rows)
                                            .filter(i -> i != omitted)
                                            .toArray()))
                            .as("seed %d without row %d", seed, omitted)
                            .isTrue();
                }
            }
        }
        assertThat(infeasible).isBetween(10, 35);
    }

    private static Model randomModel(SplittableRandom random) {
        ModelBuilder model = new ModelBuilder();
        List<Expression> x =
                IntStream.range(0, 6).mapToObj(j -> model.binary("x" + j)).toList();
        for (int i = 0; i < 6; i++) {
            Expression body = Expression.sum(random.ints(3, 0, 6)
                    .mapToObj(j -> x.get(j).times(random.nextInt(1, 3)))
                    .toList());
            int limit = random.nextInt(1, 4);
            model.range("r" + i, random.nextBoolean() ? limit : -FREE, body, random.nextBoolean() ? limit : FREE);
        }
        return model.build();
    }

    private static boolean hasPoint(Model model, int[] rows) {
        Checker checker = new Checker(model);
        return IntStream.range(0, 64)
                .mapToObj(bits -> checker.activities(
                        IntStream.range(0, 6).mapToDouble(j -> (bits >> j) & 1).toArray()))
                .anyMatch(values -> Arrays.stream(rows)
                        .allMatch(i -> values[i] >= model.constraints().get(i).lower()
                                && values[i] <= model.constraints().get(i).upper()));
    }

    private List<String> minimalConflict() {
        Model model = builder.build();
        search(model);
        Conflict conflict = conflicts.get(conflicts.size() - 1);
        assertThat(conflict.proven()).isTrue();
        assertThat(conflict.minimal()).isTrue();
        List<String> names = new ArrayList<>();
        Arrays.stream(conflict.rows()).forEach(i -> names.add(model.rowName(i)));
        Arrays.stream(conflict.orderedSets()).forEach(s -> names.add("set " + s));
        Arrays.stream(conflict.lowerBounds()).forEach(j -> names.add(model.variableName(j) + " lower"));
        Arrays.stream(conflict.upperBounds()).forEach(j -> names.add(model.variableName(j) + " upper"));
        Arrays.stream(conflict.integers()).forEach(j -> names.add(model.variableName(j) + " integer"));
        return names;
    }

    private void search(Model model) {
        ConflictSearch.Listener listener = new ConflictSearch.Listener() {
            @Override
            public void conflict(Conflict conflict) {
                conflicts.add(conflict);
            }

            @Override
            public void feasible(double[] point) {
                points.add(point);
            }
        };
        new ConflictSearch(model, NlpSolvers.create(NlpSolvers.Engine.FAST), Optional::empty, listener)
                .run(Deadline.after(60));
    }
}
