package dev.portfolio.internal.solvers.duals;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.portfolio.internal.model.Checker;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.Op;
import dev.portfolio.internal.model.plan.PricedPlan;
import dev.portfolio.internal.model.plan.Prices;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.dispatch.NlpSolvers;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class PricerTest {
    private static final double FREE = Double.POSITIVE_INFINITY;

    private final ModelBuilder builder = new ModelBuilder();
    private final Expression p = builder.continuous("p", 0, 100);
    private final Expression q = builder.continuous("q", 0, 100);

    @Test
    void theDualOfDemandIsTheMarginalCost() {
        builder.equal("demand", p.plus(q), 60).minimise(p.pow(2).plus(q.pow(2).times(2)));
        PricedPlan priced = price(30, 30).orElseThrow();
        assertThat(priced.point()).containsExactly(new double[] {40, 20}, within(1e-7));
        assertThat(priced.prices().duals()).containsExactly(80);
        assertThat(priced.prices().reducedCosts()).containsExactly(0, 0);
    }

    @Test
    void signsFollowTheModelsOwnSense() {
        builder.atMost("hours", p.plus(q), 130)
                .atLeast("idle", p.plus(q), 10)
                .maximise(p.times(3).plus(q.times(2)));
        Prices prices = price(10, 10).orElseThrow().prices();
        assertThat(prices.duals()).containsExactly(2, 0);
        assertThat(prices.reducedCosts()).containsExactly(1, 0);
    }

    @Test
    void aUnitThatIsOffHasTheValueOfItsCapacityAsItsDual() {
        Expression on = builder.binary("on");
        builder.equal("demand", p.plus(q), 60)
                .atMost("capacity", p.minus(on.times(50)), 0)
                .minimise(p.times(10).plus(q.pow(2)).plus(on.times(7)));
        Prices prices = price(0, 60, 0).orElseThrow().prices();
        assertThat(prices.duals()).containsExactly(120, -110);
        assertThat(prices.reducedCosts()).containsExactly(0, 0, 7 - 110 * 50);
    }

    @Test
    void aRowThatForcesItsVariablesGetsTheSmallestDual() {
        Expression r = builder.continuous("r", 0, 100);
        builder.atMost("closed", p.plus(q.times(2)), 0)
                .equal("demand", p.plus(q).plus(r), 5)
                .minimise(p.times(4).plus(q).plus(r.pow(2)));
        Prices prices = price(0, 0, 5).orElseThrow().prices();
        assertThat(prices.duals()).containsExactly(-6, 10);
        assertThat(prices.reducedCosts()).containsExactly(0, 3, 0);
    }

    @Test
    void aRowThatDefinesTheObjectiveKeepsItsDual() {
        Expression cost = builder.continuous("cost", -FREE, FREE);
        builder.equal("defines", cost.minus(p.pow(2)), 0).atLeast("least", p, 3).minimise(cost);
        assertThat(price(4, 0, 16).orElseThrow().prices().duals()).containsExactly(1, 6);
    }

    @Test
    void aKinkIsPricedOnThePlansSide() {
        builder.atLeast("least", p, 70)
                .minimise(Expression.of(Op.ABS, p.plus(-50)).times(3));
        assertThat(price(75, 0).orElseThrow().prices().duals()).containsExactly(3);
    }

    @Test
    void aPlanThatIsFeasibleOnlyWithinTheToleranceIsPriced() {
        builder.atLeast("least", p.plus(q.times(2)), 60.00003)
                .atMost("most", p.plus(q.times(2)), 60)
                .minimise(p.times(3).plus(q.times(4)));
        double[] duals = price(0, 30.000008).orElseThrow().prices().duals();
        assertThat(duals[0] + duals[1]).isEqualTo(2);
    }

    @Test
    void thereAreNoPricesWithoutTime() {
        builder.equal("demand", p.plus(q), 60).minimise(p.pow(2).plus(q.pow(2)));
        assertThat(price(builder.build(), new double[] {10, 50}, 0)).isEmpty();
    }

    @Test
    void pricesOfRandomModelsSatisfyTheOptimalityConditions() {
        for (int seed = 0; seed < 60; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            double[] plan = random.ints(8, 0, 3).asDoubleStream().toArray();
            Model model = randomModel(random, plan, seed % 2 == 0);
            PricedPlan priced = price(model, plan, 60).orElseThrow();
            double[] x = priced.point();
            double[] activities = new Checker(model).activities(x);
            double[] residual = new double[x.length];
            Formula.of(model.objective()).addGradient(x, 1, residual);
            for (int i = 0; i < activities.length; i++) {
                Model.Constraint row = model.constraints().get(i);
                double dual = priced.prices().duals()[i];
                Formula.of(row.body()).addGradient(x, -dual, residual);
                assertThat(dual == 0 ? activities[i] : dual > 0 ? row.lower() : row.upper())
                        .as("seed %d, row %d", seed, i)
                        .isCloseTo(activities[i], within(1e-4));
            }
            assertThat(priced.prices().reducedCosts()).as("seed %d", seed).containsExactly(residual, within(1e-3));
        }
    }

    /** Short rows that are tight at a point with many variables at their bounds, so that all reductions occur. */
    private static Model randomModel(SplittableRandom random, double[] plan, boolean linear) {
        ModelBuilder model = new ModelBuilder();
        List<Expression> x = new ArrayList<>();
        Expression objective = Expression.constant(0);
        for (int j = 0; j < plan.length; j++) {
            x.add(j < 2 ? model.integer("x" + j, 0, 2) : model.continuous("x" + j, 0, 2));
            objective = objective.plus(
                    x.get(j).times(random.nextInt(-9, 10)).plus(x.get(j).pow(linear ? 1 : 2)));
        }
        for (int i = 0; i < 6; i++) {
            Expression body = Expression.constant(0);
            for (int k = random.nextInt(1, 4); k > 0; k--) {
                body = body.plus(x.get(random.nextInt(plan.length)).times(random.nextInt(-2, 3)));
            }
            double value = Formula.of(body).value(plan);
            model.range("r" + i, random.nextInt(3) == 0 ? value : -FREE, body, value);
        }
        return model.minimise(objective).build();
    }

    private Optional<PricedPlan> price(double... plan) {
        return price(builder.build(), plan, 60);
    }

    private static Optional<PricedPlan> price(Model model, double[] plan, double seconds) {
        return Pricer.price(model, plan, NlpSolvers.create(NlpSolvers.Engine.FAST), Deadline.after(seconds));
    }
}
