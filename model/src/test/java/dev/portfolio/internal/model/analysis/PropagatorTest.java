package dev.portfolio.internal.model.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Op;
import dev.portfolio.internal.model.util.Work;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PropagatorTest {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    private final ModelBuilder model = new ModelBuilder();

    private Propagator propagated() {
        Propagator propagator = new Propagator(RandomModels.plain(model.build()));
        assertThat(propagator.propagate()).isTrue();
        return propagator;
    }

    @Test
    void aBigMRowFixesExactlyAndUndoRestores() {
        Expression flow = model.continuous("flow", 0, INFINITY);
        model.atMost("link", flow.minus(model.binary("open").times(1e9)), 0);
        Propagator propagator = propagated();
        int mark = propagator.mark();
        assertThat(propagator.tighten(1, 0, 0) && propagator.propagate()).isTrue();
        assertThat(propagator.upper(0)).isZero();
        propagator.undo(mark);
        assertThat(propagator.tighten(0, 1, INFINITY) && propagator.propagate()).isTrue();
        assertThat(propagator.lower(1)).isOne();
    }

    @Test
    void aConflictNamesItsRowAndCanBeUndone() {
        Expression a = model.binary("a");
        Expression b = model.binary("b");
        model.atMost("loose", a, 5).atMost("either", a.plus(b), 1);
        Propagator propagator = propagated();
        int mark = propagator.mark();
        propagator.tighten(0, 1, 1);
        propagator.tighten(1, 1, 1);
        assertThat(propagator.propagate()).isFalse();
        assertThat(propagator.conflictRow()).isOne();
        propagator.undo(mark);
        assertThat(propagator.propagate()).isTrue();
        assertThat(propagator.lowerBounds()).containsExactly(0, 0);
    }

    @Test
    void anIntegerKeepsAValueThatMissesItsRowWithinTheTolerance() {
        model.atLeast("thirds", model.integer("n", 0, 9).times(0.3333333), 1);
        assertThat(propagated().lower(0)).isEqualTo(3);
    }

    @Test
    void aHugeSummandDoesNotSwallowASmallOne() {
        Expression small = model.continuous("small", 0, 1);
        model.atMost("sum", small.plus(model.continuous("huge", 1, 1).times(1e17)), 1e17);
        assertThat(propagated().upper(0)).isOne();
    }

    @Test
    void aSquareAndItsLinearPartAreInvertedTogether() {
        Expression x = model.continuous("x", -INFINITY, INFINITY);
        model.atMost("disc", x.pow(2).minus(x.times(4)), -3);
        Propagator propagator = propagated();
        assertThat(propagator.lower(0)).isCloseTo(1, within(1e-9));
        assertThat(propagator.upper(0)).isCloseTo(3, within(1e-9));
    }

    @Test
    void aDomainBoundsItsOperandUnlessItsBranchMayBeUntaken() {
        Expression x = model.continuous("x", -5, 5);
        Expression y = model.continuous("y", -5, 5);
        Expression zero = Expression.constant(0);
        model.atMost("always", Expression.of(Op.SQRT, x), 9);
        model.atMost(
                "sometimes",
                Expression.ifThenElse(Expression.of(Op.LESS, zero, y), Expression.of(Op.SQRT, y), zero),
                9);
        assertThat(propagated().lowerBounds()).containsExactly(0, -5);
    }

    @Test
    void boundsThatChaseEachOtherStop() {
        Expression a = model.integer("a", 0, INFINITY);
        Expression b = model.integer("b", 0, INFINITY);
        model.atLeast("ahead", a.minus(b), 1).atLeast("behind", b.minus(a), 1);
        assertThat(propagated().lower(0)).isBetween(1.0, 1e6);
    }

    @Test
    void fixingEveryItemOfAVeryLongRowTakesLinearWork() {
        int count = 20_000;
        List<Expression> items = IntStream.range(0, count)
                .mapToObj(j -> model.binary("item" + j))
                .toList();
        model.atMost("few", Expression.sum(items), 2);
        model.atMost("wide", Expression.sum(items).minus(model.continuous("extra", 0, count)), 0);
        Propagator propagator = propagated();
        boolean wasExact = Work.isExact();
        Work.setExact(true);
        long before = Work.ticks();
        for (int j = 3; j < count; j++) {
            int mark = propagator.mark();
            propagator.attempt(j, 0, 0);
            propagator.undo(mark);
            propagator.attempt(j, 0, 0);
        }
        long ticks = Work.ticks() - before;
        Work.setExact(wasExact);
        assertThat(ticks).isLessThan(2000L * count);
        assertThat(propagator.attempt(0, 1, 1) && propagator.attempt(1, 1, 1)).isTrue();
        assertThat(propagator.upper(2)).isZero();
    }

    @Test
    void manySmallChangesToALongRowAddUpToADeduction() {
        List<Expression> items =
                IntStream.range(0, 500).mapToObj(j -> model.binary("item" + j)).toList();
        model.atMost("room", Expression.sum(items), 300);
        Propagator propagator = propagated();
        for (int j = 0; j < 300; j++) {
            assertThat(propagator.upper(499)).isOne();
            assertThat(propagator.attempt(j, 1, 1)).isTrue();
        }
        assertThat(propagator.upper(499)).isZero();
    }
}
