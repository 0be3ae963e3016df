package dev.portfolio.internal.solvers.cpsat;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.analysis.Reformulation;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Op;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.cpsat.CpSat.Style;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CpSatTest {
    private final ModelBuilder model = new ModelBuilder();

    private Problem problem() {
        return Reformulation.asProblem(model.build());
    }

    @ParameterizedTest
    @EnumSource
    void statesProductsTablesAndAPeak(Style style) {
        Expression on = model.binary("on");
        Expression a = model.integer("a", -3, 9);
        Expression b = model.integer("b", 0, 9);
        Expression peak = model.continuous("peak", 0, 100);
        model.atLeast("area", a.times(b).times(on), 10)
                .atMost("peakOfA", a.times(1.25).minus(peak), 0)
                .atMost("peakOfB", b.minus(peak), 0)
                .minimise(peak.plus(Expression.of(Op.LOG, a)).plus(on.times(b).times(Math.PI / 100)));
        Problem problem = problem();
        assertThat(CpSat.objection(problem)).isEmpty();
        CpSat.Result result =
                CpSat.improve(problem, new double[4], Double.POSITIVE_INFINITY, style, 1, Deadline.after(20));
        assertThat(result.finished()).isTrue();
        double[] best = result.point().orElseThrow();
        assertThat(best).containsExactly(new double[] {1, 3, 4, 4}, within(1e-9));
        CpSat.Result below =
                CpSat.improve(problem, best, problem.objective().value(best), style, 1, Deadline.after(20));
        assertThat(below.point()).isEmpty();
        assertThat(below.finished()).isTrue();
    }

    @Test
    void objectsToContinuousDecisions() {
        model.atLeast(
                "flow",
                model.continuous("x", 0, 9).plus(model.continuous("y", 0, 9)).plus(model.binary("on")),
                3);
        assertThat(CpSat.objection(problem())).isPresent();
    }

    /** A market split, which no solver ends soon. */
    private Problem hard() {
        Random random = new Random(1);
        Expression[] items =
                IntStream.range(0, 70).mapToObj(j -> model.binary("item" + j)).toArray(Expression[]::new);
        for (int i = 0; i < 8; i++) {
            model.equal(
                    "half" + i,
                    Expression.sum(0, random.ints(70, 0, 100).asDoubleStream().toArray(), items),
                    1700);
        }
        return problem();
    }

    @Test
    void stopsAfterTheSameWorkEveryTime() {
        Problem problem = hard();
        boolean wasExact = Work.isExact();
        Work.setExact(true);
        double[] seconds = new double[2];
        for (int run = 0; run < 2; run++) {
            long begun = Work.ticks();
            assertThat(CpSat.satisfy(problem, Style.LEARNING, 1, Deadline.after(0.1))
                            .finished())
                    .isFalse();
            seconds[run] = Work.secondsSince(begun);
        }
        Work.setExact(wasExact);
        assertThat(seconds[0]).isEqualTo(seconds[1]).isBetween(0.05, 0.2);
    }

    @Test
    void stopsWhenTheRunIsCutOff() {
        long begun = System.nanoTime();
        CpSat.satisfy(hard(), Style.LEARNING, 1, Deadline.after(100, () -> System.nanoTime() - begun > 2e8));
        assertThat((System.nanoTime() - begun) * 1e-9).isLessThan(20);
    }
}
