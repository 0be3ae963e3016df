package dev.portfolio.internal.heuristics.bounding;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.heuristics.Trial;
import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.analysis.Convexity;
import dev.portfolio.internal.model.analysis.Reformulation;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Op;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each kind of model has a bound at the root that McCormick's envelopes and plain tangents are far from. */
class RootBoundTest {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    private final ModelBuilder model = new ModelBuilder();

    private static List<Expression> list(int count, IntFunction<Expression> item) {
        return IntStream.range(0, count).mapToObj(item).toList();
    }

    private static Expression sum(int count, IntFunction<Expression> item) {
        return Expression.sum(list(count, item));
    }

    private void assertRootBound(double least, double optimum) {
        try (Trial trial = new Trial(model.build())) {
            RootBound root = new RootBound(trial.context(), trial.context().problem());
            assertThat(root.run(Slice.of(30, Trial.ample()))).isInstanceOf(Outcome.Exhausted.class);
            root.close();
            assertThat(root.proven()).isBetween(least, optimum + 1e-6 * Math.abs(optimum));
        }
    }

    /** Eight like units share a load of 6, at 4 for running and x² each: three run, at a cost of 24. */
    @ParameterizedTest
    @ValueSource(strings = {"switched", "rotated", "turned", "by equations", "not binary"})
    void anOnOffQuadraticGetsItsPerspective(String form) {
        List<Expression> output = list(8, i -> model.continuous("x" + i, 0, 50));
        model.equal("load", Expression.sum(output), 6);
        model.minimise(sum(8, i -> {
            Expression x = output.get(i);
            Expression on = form.equals("not binary") ? model.continuous("on" + i, 0, 1) : model.binary("on" + i);
            Expression cost = model.continuous("cost" + i, 0, INFINITY);
            switch (form) {
                case "switched" ->
                    model.atMost("a" + i, x.pow(2).minus(cost), 0).atMost("b" + i, x.minus(on.times(50)), 0);
                case "turned" ->
                    model.atLeast(
                            "a" + i,
                            cost.plus(on)
                                    .pow(2)
                                    .minus(cost.minus(on).pow(2))
                                    .minus(x.pow(2).times(4)),
                            0);
                case "by equations" -> {
                    Expression u = model.continuous("u" + i, -INFINITY, INFINITY);
                    Expression t = model.continuous("t" + i, 0, INFINITY);
                    model.equal("a" + i, cost.minus(on).minus(u.times(2)), 0)
                            .equal("b" + i, cost.plus(on).minus(t.times(2)), 0);
                    model.atMost("c" + i, x.pow(2).plus(u.pow(2)).minus(t.pow(2)), 0);
                }
                default -> model.atMost("a" + i, x.pow(2).minus(cost.times(on)), 0);
            }
            return cost.plus(on.times(4));
        }));

        assertRootBound(23.9, 24);
        try (Trial trial = new Trial(model.build())) {
            trial.reach("bound", 24);
        }
    }

    /** Seven shifts for five people: two work twice, so the squares add up to 11, where 9.8 would be possible in fractions. */
    @ParameterizedTest
    @ValueSource(strings = {"squares", "multiplied out", "loads"})
    void aFairnessCostIsExactAtWholeNumbersOfShifts(String form) {
        List<List<Expression>> works = IntStream.range(0, 5)
                .mapToObj(p -> list(7, s -> model.binary(p + "_" + s)))
                .toList();
        IntStream.range(0, 7)
                .forEach(s -> model.equal("shift" + s, sum(5, p -> works.get(p).get(s)), 1));
        model.minimise(sum(5, p -> {
            List<Expression> own = works.get(p);
            if (form.equals("loads")) {
                Expression load = model.continuous("load" + p, 0, INFINITY);
                model.equal("hours" + p, load.minus(Expression.sum(own).times(7.5)), 0);
                return load.pow(2).times(1 / (7.5 * 7.5));
            }
            return form.equals("squares")
                    ? Expression.sum(own).pow(2)
                    : sum(49, k -> own.get(k / 7).times(own.get(k % 7)));
        }));

        assertRootBound(10.999, 11);
    }

    @Test
    void aVarianceIsConvexThoughItsPartsAreNot() {
        List<Expression> load = list(4, i -> model.continuous("load" + i, 0, INFINITY));
        model.atLeast("spread", load.get(0).minus(load.get(1)), 2);
        model.minimise(sum(4, i -> load.get(i).pow(2))
                .minus(Expression.sum(load).pow(2).times(0.25))
                .plus(Expression.sum(load)));

        assertThat(Convexity.of(Reformulation.of(model.build()).problem()).isConvex())
                .isTrue();
        assertRootBound(4.99, 5);
    }

    /** The way from (0, 0) to (6, 8) by a free point. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void distancesAreConesAsSquaresOrUnderARoot(boolean squared) {
        Expression x = model.continuous("x", -20, 20);
        Expression y = model.continuous("y", -20, 20);
        model.minimise(sum(2, i -> {
            Expression square = x.pow(2)
                    .plus(y.pow(2))
                    .minus(x.times(12 * i))
                    .minus(y.times(16 * i))
                    .plus(100 * i);
            Expression distance = model.continuous("distance" + i, 0, INFINITY);
            model.atMost(
                    "leg" + i,
                    squared
                            ? square.minus(distance.pow(2))
                            : Expression.of(Op.SQRT, square).minus(distance),
                    0);
            return distance;
        }));

        assertRootBound(9.98, 10);
    }

    @Test
    void aHyperbolaIsACone() {
        Expression x = model.continuous("x", 0, INFINITY);
        Expression y = model.continuous("y", 0, INFINITY);
        model.atLeast("area", x.times(y), 36).minimise(x.plus(y.times(4)));

        assertRootBound(23.95, 24);
    }

    /** Whatever the shares of a pool are, its parts add up to its flow. */
    @Test
    void anEquationTimesAVariableTiesProductsTogether() {
        List<Expression> share = list(3, i -> model.continuous("share" + i, 0, 1));
        Expression flow = model.continuous("flow", 0, 10);
        model.equal("whole", Expression.sum(share), 1)
                .minimise(sum(3, i -> share.get(i).times(flow).times(2 + i)).minus(flow));

        assertRootBound(-1e-6, 0);
    }

    /** A load of 1 behind a line with the admittance 2 - 20i, which loses 0.0041. The envelopes alone let the line make the power. */
    @ParameterizedTest
    @CsvSource({"true, true", "true, false", "false, true", "false, false"})
    void aLineOfAnAcNetworkMakesNoPower(boolean polar, boolean switched) {
        List<Expression> first = list(2, i -> model.continuous("first" + i, polar ? 0.9 : -1.1, 1.1));
        List<Expression> second = list(2, i -> model.continuous("second" + i, -1.1, 1.1));
        Expression closed = switched ? model.binary("closed") : Expression.constant(1);
        List<Expression> into = list(2, i -> {
            Expression square = polar
                    ? first.get(i).pow(2)
                    : first.get(i).pow(2).plus(second.get(i).pow(2));
            Expression sizes = first.get(0).times(first.get(1));
            Expression angle = second.get(i).minus(second.get(1 - i));
            Expression real = polar
                    ? sizes.times(Expression.of(Op.COS, angle))
                    : sizes.plus(second.get(0).times(second.get(1)));
            Expression imaginary = polar
                    ? sizes.times(Expression.of(Op.SIN, angle))
                    : second.get(i).times(first.get(1 - i)).minus(first.get(i).times(second.get(1 - i)));
            Expression flow = model.continuous("flow" + i, -5, 5);
            model.atMost("voltage" + i, square, 1.21);
            model.equal(
                    "law" + i,
                    flow.minus(closed.times(square.minus(real).times(2).plus(imaginary.times(20)))),
                    0);
            return flow;
        });
        model.atMost("load", into.get(1), -1).minimise(into.get(0));

        assertRootBound(0.999, 1.0042);
    }
}
