package dev.portfolio.internal.solvers.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.analysis.Reformulation;
import dev.portfolio.internal.model.analysis.structure.Dependents;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.Op;
import dev.portfolio.internal.solvers.Deadline;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WalkerTest {
    @Test
    void pricesAndActivitiesMatchAFullEvaluation() {
        List<Expression> x =
                IntStream.range(0, 5).mapToObj(Expression::variable).toList();
        Formula row = Formula.of(x.get(0)
                .times(x.get(1))
                .times(x.get(2))
                .times(x.get(3))
                .times(2)
                .plus(x.get(4).pow(2)));
        Formula objective = Formula.of(Expression.of(Op.SIN, x.get(0).plus(x.get(4)))
                .minus(x.get(1).times(x.get(4)))
                .plus(x.get(2).times(3))
                .plus(x.get(2).times(x.get(2)).times(x.get(3))));
        Activities state = new Activities(Problem.EMPTY
                .withVariables(5, -2, 2, true)
                .withRow(Row.atMost(row, 0))
                .minimising(objective));
        state.reset(new double[] {1, 0, 2, -1, 1});
        Random random = new Random(3);
        for (int move = 0; move < 500; move++) {
            int j = random.nextInt(5);
            double to = random.nextInt(5) - 2;
            double[] predicted = state.activity.clone();
            for (int entry : state.column[j]) {
                predicted[state.entryRow[entry]] += state.change(entry, to);
            }
            state.move(j, to);
            double[] exact = {row.value(state.x), objective.value(state.x)};
            assertThat(predicted).containsExactly(exact, within(1e-9));
            assertThat(state.activity).containsExactly(exact, within(1e-9));
        }
    }

    /** The nodes' equations are written with either sign. The cheap way lies along the opposite rim from the first path. */
    @Test
    void annealingReroutesAPathAcrossAGrid() {
        int side = 6;
        ModelBuilder model = new ModelBuilder();
        Expression[] balance = new Expression[side * side];
        Arrays.fill(balance, Expression.constant(0));
        Expression cost = Expression.constant(0);
        double[] start = new double[2 * side * (side - 1)];
        for (int from = 0; from < balance.length; from++) {
            for (int to : new int[] {from % side < side - 1 ? from + 1 : balance.length, from + side}) {
                if (to < balance.length) {
                    Expression arc = model.binary(from + "-" + to);
                    balance[from] = balance[from].plus(arc);
                    balance[to] = balance[to].minus(arc);
                    cost = cost.plus(arc.times(to % side == 0 || from >= balance.length - side ? 1 : 3));
                    start[arc.index()] = to < side || from % side == side - 1 ? 1 : 0;
                }
            }
        }
        for (int node = 0; node < balance.length; node++) {
            int sign = node % 3 == 0 ? -1 : 1;
            model.equal(
                    "node" + node,
                    balance[node].times(sign),
                    sign * (node == 0 ? 1 : node == balance.length - 1 ? -1 : 0));
        }
        Problem problem = Reformulation.asProblem(model.minimise(cost).build());
        assertThat(problem.violation(start)).isZero();
        assertThat(new Detours(new Walker(problem, new Dependents(problem)), new SplittableRandom(1)).suit())
                .isTrue();
        double[] best = new Annealing(problem, new Dependents(problem), new SplittableRandom(1))
                .search(Optional.of(new Solution(start, problem.objective().value(start))), Deadline.after(5))
                .orElseThrow();
        assertThat(problem.violation(best)).isZero();
        assertThat(problem.objective().value(best)).isEqualTo(2 * (side - 1));
    }

    @Test
    void loadsPeaksAndDeviationsFollowTheIntegers() {
        ModelBuilder model = new ModelBuilder();
        Expression a = model.integer("a", 0, 6);
        Expression b = model.integer("b", 0, 6);
        Expression load = model.continuous("load", 0, 100);
        Expression peak = model.continuous("peak", 2, 100);
        Expression worst = model.continuous("worst", -100, 100);
        Expression over = model.continuous("over", 0, 100);
        Expression under = model.continuous("under", 0, 100);
        model.equal("load", load.times(2).minus(a.times(b)), 0)
                .atLeast("peakOfLoad", peak.minus(load), 0)
                .atMost("peakOfA", a.minus(peak), 0)
                .atMost("worstOfA", worst.minus(a), 0)
                .atMost("worstOfB", worst.minus(b), 1)
                .equal("goal", a.plus(b).minus(over).plus(under.times(2)), 5)
                .minimise(peak.minus(worst).plus(over.pow(2)).plus(under.times(3)));
        Problem problem = Reformulation.asProblem(model.build());
        Dependents dependents = new Dependents(problem);
        assertThat(dependents.leaveLittleOpen()).isTrue();
        Walker walker = new Walker(problem, dependents);
        walker.reset(problem.clamp(new double[] {0, 0, 9, 9, 9, 9, 9}));
        Random random = new Random(1);
        for (int move = 0; move < 200; move++) {
            int j = random.nextInt(2);
            int to = random.nextInt(7);
            double before = walker.objective();
            walker.price(j, to, new double[] {1, 1, 1, 1, 1, 1});
            walker.move(j, to);
            double first = walker.state.x[0];
            double second = walker.state.x[1];
            double expected = Math.max(2, Math.max(first, first * second / 2))
                    - Math.min(first, second + 1)
                    + Math.pow(Math.max(0, first + second - 5), 2)
                    + 1.5 * Math.max(0, 5 - first - second);
            assertThat(walker.isFeasible()).isTrue();
            assertThat(walker.objective()).isCloseTo(expected, within(1e-9));
            assertThat(walker.cost).isCloseTo(expected - before, within(1e-9));
            assertThat(walker.damage).isZero();
        }
    }
}
