package dev.portfolio.internal.model.analysis;

import static dev.portfolio.internal.model.analysis.convexity.Curvature.CONCAVE;
import static dev.portfolio.internal.model.analysis.convexity.Curvature.CONVEX;
import static dev.portfolio.internal.model.analysis.convexity.Curvature.LINEAR;
import static dev.portfolio.internal.model.analysis.convexity.Curvature.UNKNOWN;
import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.analysis.convexity.Curvature;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.Op;
import org.junit.jupiter.api.Test;

class ConvexityTest {
    private final ModelBuilder model = new ModelBuilder();
    private final Expression x = model.continuous("x", 0, 9);
    private final Expression y = model.continuous("y", 0, 9);
    private final Expression signed = model.continuous("signed", -9, 9);
    private final Expression fixed = model.continuous("fixed", 2, 2);

    private Convexity convexity() {
        return Convexity.of(RandomModels.plain(model.build()));
    }

    private Curvature curvature(Expression expression) {
        return convexity().of(Formula.of(expression));
    }

    @Test
    void quadraticsAreJudgedByDefiniteness() {
        Expression squares = x.pow(2).plus(y.pow(2).times(9));
        assertThat(curvature(squares.plus(x.times(y).times(6)))).isEqualTo(CONVEX);
        assertThat(curvature(squares.plus(x.times(y).times(6.000001)))).isEqualTo(UNKNOWN);
        assertThat(curvature(squares.times(-1))).isEqualTo(CONCAVE);
        assertThat(curvature(x.times(fixed))).isEqualTo(LINEAR);
    }

    @Test
    void signsDecideForReciprocalsAndOddPowers() {
        assertThat(curvature(Expression.constant(3).dividedBy(x))).isEqualTo(CONVEX);
        assertThat(curvature(Expression.constant(3).dividedBy(signed))).isEqualTo(UNKNOWN);
        assertThat(curvature(x.pow(3))).isEqualTo(CONVEX);
        assertThat(curvature(signed.pow(3))).isEqualTo(UNKNOWN);
    }

    @Test
    void monomialsAreJudgedByTheirExponents() {
        assertThat(curvature(Expression.of(Op.SQRT, x.times(y)))).isEqualTo(CONCAVE);
        assertThat(curvature(x.pow(0.6).times(y.pow(0.6)))).isEqualTo(UNKNOWN);
        assertThat(curvature(x.times(y).pow(-1))).isEqualTo(CONVEX);
        assertThat(curvature(signed.pow(2).dividedBy(y))).isEqualTo(CONVEX);
        assertThat(curvature(x.dividedBy(y))).isEqualTo(UNKNOWN);
    }

    @Test
    void theUsualSpecialFormsAreKnown() {
        Expression scale = y.plus(1e-6);
        assertThat(curvature(Expression.of(
                        Op.SQRT, signed.pow(2).plus(x.minus(y).pow(2)).plus(1))))
                .isEqualTo(CONVEX);
        assertThat(curvature(Expression.of(Op.LOG, Expression.of(Op.EXP, x).plus(Expression.of(Op.EXP, signed)))))
                .isEqualTo(CONVEX);
        assertThat(curvature(x.times(Expression.of(Op.LOG, x)))).isEqualTo(CONVEX);
        assertThat(curvature(x.dividedBy(x.plus(1)))).isEqualTo(CONCAVE);
        assertThat(curvature(
                        scale.times(Expression.of(Op.LOG, x.dividedBy(scale).plus(1)))))
                .isEqualTo(CONCAVE);
    }

    @Test
    void aDomainWithAHoleIsNotConvex() {
        assertThat(curvature(signed.pow(2).plus(-1).pow(1.5))).isEqualTo(UNKNOWN);
    }

    @Test
    void aConvexBodyMayBeLimitedOnlyFromAbove() {
        model.atMost("inside", x.pow(2).plus(y.pow(2)), 4);
        assertThat(convexity().isConvex()).isTrue();
        model.atLeast("outside", x.pow(2).plus(y.pow(2)), 1);
        assertThat(convexity().isConvex()).isFalse();
        assertThat(convexity().row(1)).isEqualTo(CONVEX);
    }
}
