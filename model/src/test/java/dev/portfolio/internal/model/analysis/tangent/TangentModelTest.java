package dev.portfolio.internal.model.analysis.tangent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.analysis.Reformulation;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Op;
import org.junit.jupiter.api.Test;

/** The variables are a flow, a fall in head, a diameter and three binaries. */
class TangentModelTest {
    private final ModelBuilder model = new ModelBuilder();
    private final Expression flow = model.continuous("flow", 0, 10);
    private final Expression fall = model.continuous("fall", 0, 100);
    private final Expression diameter = model.continuous("diameter", 1, 4);
    private final Expression[] binaries = {model.binary("a"), model.binary("b"), model.binary("c")};

    private TangentModel tangents() {
        return new TangentModel(Reformulation.asProblem(model.build()));
    }

    private void pickOneOfThreeSizes() {
        model.equal("one", Expression.sum(0, new double[] {1, 1, 1}, binaries), 1);
        model.equal("size", diameter.minus(Expression.sum(0, new double[] {1, 2, 4}, binaries)), 0);
    }

    @Test
    void anotherSizeIsExactEvenWhereItMultipliesTheFall() {
        model.equal("law", flow.pow(2).minus(diameter.pow(5).times(fall)), 0);
        pickOneOfThreeSizes();
        TangentModel tangents = tangents();
        Problem linear = tangents.at(new double[] {8, 2, 2, 0, 1, 0});
        assertThat(linear.isLinear()).isTrue();
        assertThat(linear.violation(new double[] {8, 64, 1, 1, 0, 0})).isLessThan(1e-9);
        assertThat(linear.violation(new double[] {8, 1.0 / 16, 4, 0, 0, 1})).isLessThan(1e-9);
        assertThat(linear.violation(new double[] {8, 2, 4, 0, 0, 1})).isGreaterThan(1);
        assertThat(tangents.sizingBinaries()).isEqualTo(3);
        assertThat(tangents.isApproximate(0)).isTrue();
        assertThat(tangents.isApproximate(2)).isFalse();
    }

    @Test
    void incrementsAreAChoiceToo() {
        model.atMost("b after a", binaries[1].minus(binaries[0]), 0);
        model.atLeast("c after b", binaries[1].minus(binaries[2]), 0);
        model.equal("size", diameter.minus(Expression.sum(1, new double[] {1, 1, 1}, binaries)), 0);
        model.minimise(diameter.pow(3).plus(flow.times(fall)));
        Problem linear = tangents().at(new double[] {2, 3, 1.5, 0.5, 0, 0});
        assertThat(linear.objective().value(new double[] {2, 3, 3, 1, 1, 0})).isCloseTo(33, within(1e-9));
        assertThat(linear.objective().value(new double[] {3, 3, 4, 1, 1, 1})).isCloseTo(73, within(1e-9));
    }

    @Test
    void onlyTheNeighbouringSizesAreNear() {
        model.equal("law", fall.minus(flow.dividedBy(diameter)), 0);
        pickOneOfThreeSizes();
        assertThat(tangents().sizesNear(new double[] {1, 1, 1, 1, 0, 0}, 1))
                .singleElement()
                .matches(row -> row.violation(new double[] {1, 1, 4, 0, 0, 1}) > 0);
    }

    @Test
    void aRootAtZeroGetsAFiniteSlope() {
        model.minimise(Expression.of(Op.SQRT, flow));
        assertThat(tangents().at(new double[] {0, 0, 1, 0, 0, 0}).objective().linear(0))
                .isBetween(1.0, 100.0);
    }
}
