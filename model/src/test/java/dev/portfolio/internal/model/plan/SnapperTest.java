package dev.portfolio.internal.model.plan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.model.Checker;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.Verdict;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Op;
import org.junit.jupiter.api.Test;

class SnapperTest {
    private final ModelBuilder builder = new ModelBuilder();
    private final Expression x = builder.continuous("x", 0, 100);
    private final Expression y = builder.continuous("y", -100, 80);
    private final Expression z = builder.continuous("z", -100, 100);

    @Test
    void noiseGoesToBoundsZeroAndShortDecimals() {
        builder.equal("sum", x.plus(y).plus(z), 80.25).minimise(x.minus(y));
        assertThat(snapped(3.4e-7, 79.99999975, 0.2499999999)).containsExactly(0, 80, 0.25);
    }

    @Test
    void valuesThatAreNotNoiseStay() {
        assertThat(snapped(1e-4, 100.0 / 3, -2e-9)).containsExactly(1e-4, 100.0 / 3, 0);
        assertThat(Snapper.shortened(123456789.4)).isEqualTo(123456789.4);
        assertThat(Snapper.shortened(3e-30)).isEqualTo(3e-30);
    }

    @Test
    void aMoveThatBreaksARowIsTakenBackAndTheOthersStay() {
        builder.atLeast("dose", x.times(1e6), 0.34);
        assertThat(snapped(3.4e-7, 79.99999975, 1e-9)).containsExactly(3.4e-7, 80, 0);
    }

    @Test
    void aMoveThatHarmsTheObjectiveIsTakenBack() {
        builder.maximise(x.times(1e6).plus(y));
        assertThat(snapped(3.4e-7, 79.99999975, 1e-9)).containsExactly(3.4e-7, 80, 0);
    }

    @Test
    void theObjectiveStaysDefined() {
        builder.minimise(Expression.of(Op.LOG, x));
        assertThat(snapped(3.4e-7, 79.99999975, 1e-9)).containsExactly(3.4e-7, 80, 0);
    }

    @Test
    void aVariableOfTinyRangeKeepsItsValue() {
        builder.continuous("trace", 0, 1e-6);
        assertThat(snapped(0, 0, 0, 3.4e-7)).containsExactly(0, 0, 0, 3.4e-7);
    }

    private double[] snapped(double... point) {
        Model model = builder.build();
        Checker checker = new Checker(model);
        Verdict noisy = checker.check(point);
        assertThat(noisy.isFeasible()).isTrue();
        return Snapper.snap(model, checker, noisy, noisy.objective() + 1e-9).point();
    }
}
