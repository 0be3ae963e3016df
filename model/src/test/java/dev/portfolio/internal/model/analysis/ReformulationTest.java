package dev.portfolio.internal.model.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Op;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReformulationTest {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    private final ModelBuilder model = new ModelBuilder();
    private final Expression x = model.continuous("x", -4, 4);

    /** As a worker gets it. */
    private Reformulation reformulated() {
        return Reformulation.unpack(Reformulation.of(model.build()).pack());
    }

    @Test
    void anObjectiveVariableGivesWayToItsDefinition() {
        Expression cost = model.continuous("cost", -INFINITY, INFINITY);
        model.equal("define", cost.times(3).minus(x.pow(2)), 6).minimise(cost);
        Reformulation reformulation = reformulated();
        assertThat(reformulation.problem().rows()).isEmpty();
        assertThat(reformulation.problem().isFixed(1)).isTrue();
        assertThat(reformulation.problem().objective().value(new double[] {3, 0}))
                .isCloseTo(5, within(1e-12));
        assertThat(reformulation.project(new double[] {3, 0})).containsExactly(3, 5);
    }

    @Test
    void anObjectiveVariableLeavesItsBoundsBehind() {
        Expression cost = model.continuous("cost", 1, INFINITY);
        model.equal("define", cost.minus(x.pow(2)), 0).minimise(cost);
        Problem problem = reformulated().problem();
        assertThat(problem.violation(new double[] {0, 1})).isPositive();
        assertThat(problem.violation(new double[] {2, 1})).isZero();
    }

    @Test
    void aFloorUnderAnEpigraphIsKept() {
        Expression cost = model.continuous("cost", 1, INFINITY);
        model.atLeast("above", cost.minus(x.pow(2)), 0).minimise(cost);
        Reformulation reformulation = reformulated();
        double[] point = reformulation.lift(new double[] {0, 1});
        assertThat(reformulation.problem().violation(point)).isZero();
        assertThat(reformulation.problem().objective().value(point)).isOne();
    }

    @Test
    void infeasibilityNamesTheRow() {
        model.atLeast("demand", x.pow(2), 17);
        assertThat(reformulated().infeasibility().orElseThrow()).contains("demand");
    }

    @Test
    void infeasibilityNamesTheVariable() {
        model.integer("shifts", 0.2, 0.8);
        assertThat(reformulated().infeasibility().orElseThrow()).contains("shifts");
    }

    @Test
    void aMissWithinTheToleranceProvesNothing() {
        model.atMost("none", x, 0).atLeast("some", x.times(1000), 1e-4);
        assertThat(reformulated().infeasibility()).isEmpty();
    }

    @Test
    void aDerivedBoundIsAHairLoose() {
        model.atMost("cap", x.times(2), 3);
        assertThat(reformulated().problem().upper(0)).isStrictlyBetween(1.5, 1.5001);
    }

    @Test
    void aConvexMagnitudeNeedsNoBinary() {
        model.minimise(Expression.of(Op.ABS, x.plus(-1)));
        Reformulation reformulation = reformulated();
        assertThat(reformulation.problem().isLinear()).isTrue();
        assertThat(reformulation.problem().freeIntegers()).isEmpty();
        assertThat(reformulation.isExact()).isTrue();
    }

    @Test
    void headLossBecomesASignedPower() {
        Expression diameter = model.continuous("diameter", 1, 2);
        model.equal(
                "loss", Expression.of(Op.ABS, x).pow(0.852).times(x.times(3)).dividedBy(diameter), -1);
        Problem problem = reformulated().problem();
        assertThat(problem.variableCount()).isEqualTo(2);
        assertThat(problem.rows().get(0).body().term(0).tape().isSmooth()).isTrue();
        assertThat(problem.rows().get(0).body().value(new double[] {-2, 2}))
                .isCloseTo(-1.5 * Math.pow(2, 1.852), within(1e-12));
    }

    @Test
    void aFactorInsideTheMagnitudeCostsNoBinary() {
        model.equal("loss", Expression.of(Op.ABS, x.times(-0.25)).times(x), -1);
        Problem problem = reformulated().problem();
        assertThat(problem.variableCount()).isEqualTo(1);
        assertThat(problem.rows().get(0).body().value(new double[] {-2})).isCloseTo(-1, within(1e-12));
    }

    @Test
    void aPointAHairBelowAStepIsMovedOntoIt() {
        model.equal("step", Expression.of(Op.FLOOR, x.times(0.7)), 2);
        Reformulation reformulation = reformulated();
        double[] point = reformulation.lift(new double[] {3});
        point[0] = 2 / 0.7 - 1e-8;
        assertThat(Math.floor(0.7 * reformulation.project(point)[0])).isEqualTo(2);
        assertThat(reformulation.isExact()).isFalse();
    }

    @Test
    void anOrderedSetAllowsOnlyNeighbours() {
        model.orderedSet(2, List.of(x, model.continuous("y", 0, INFINITY), model.continuous("z", 0, 1)));
        Reformulation reformulation = reformulated();
        assertThat(violation(reformulation, -1, 50, 0)).isZero();
        assertThat(violation(reformulation, 0, 50, 1)).isZero();
        assertThat(violation(reformulation, -1, 0, 1)).isPositive();
        assertThat(reformulation.lift(new double[] {Double.NaN, 0, 0})[3]).isNaN();
    }

    @Test
    void aComplementTiesTheSignOfItsBodyToABound() {
        model.complement("pair", model.continuous("body", -INFINITY, 9), x);
        Reformulation reformulation = reformulated();
        assertThat(violation(reformulation, -4, 3)).isZero();
        assertThat(violation(reformulation, 4, -3)).isZero();
        assertThat(violation(reformulation, 1, 0)).isZero();
        assertThat(violation(reformulation, 1, 3)).isPositive();
        assertThat(violation(reformulation, -4, -3)).isPositive();
    }

    @Test
    void aVeryDeepExpressionIsAnalysedWithoutRecursion() {
        Expression deep = x;
        for (int level = 0; level < 20_000; level++) {
            deep = Expression.of(level % 100 == 0 ? Op.ABS : Op.TANH, deep.plus(-0.01));
        }
        model.atMost("deep", deep, 1);
        Reformulation reformulation = reformulated();
        LinearRelaxation relaxation = LinearRelaxation.of(reformulation.problem());
        assertThat(relaxation.problem().violation(relaxation.lift(reformulation.lift(new double[] {1}))))
                .isLessThan(1e-6);
    }

    private static double violation(Reformulation reformulation, double... point) {
        return reformulation.problem().violation(reformulation.lift(point));
    }
}
