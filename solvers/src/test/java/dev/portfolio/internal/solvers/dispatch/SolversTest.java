package dev.portfolio.internal.solvers.dispatch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import dev.portfolio.internal.model.expression.Op;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.dispatch.SolveListener.Kind;
import dev.portfolio.internal.solvers.mip.MipOptions;
import dev.portfolio.internal.solvers.mip.MipResult;
import dev.portfolio.internal.solvers.mip.MipResult.Status;
import dev.portfolio.internal.solvers.scip.Effort;
import dev.portfolio.internal.solvers.scip.Scip;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SolversTest {
    private static final double INFINITY = Double.POSITIVE_INFINITY;
    private static final Expression X = Expression.variable(0);
    private static final Expression Y = Expression.variable(1);

    private final List<Kind> solved = new ArrayList<>();
    private final Solvers solvers =
            new Solvers(NlpSolvers.create(NlpSolvers.Engine.AUTO), (kind, nanos) -> solved.add(kind));

    /** The relaxed optimum is 81.8 at (2.2, 1.8), and the integer one 82 at (2, 2). */
    static Problem knapsack(boolean integral) {
        return Problem.EMPTY
                .withVariables(2, 0, 10, integral)
                .withRow(Row.atMost(Formula.of(X.plus(Y)), 4))
                .withRow(Row.atMost(Formula.of(X.times(6).plus(Y)), 15))
                .withRow(Row.atLeast(Formula.of(Y.minus(X.times(0.5))), 0.1))
                .withRow(Row.atMost(Formula.of(X.times(1.5).plus(Y.times(0.5))), 4.2))
                .minimising(Formula.of(X.times(-5).minus(Y.times(4)).plus(100)));
    }

    /** Equations in binaries with large random coefficients, which no branch and bound finishes. */
    static Problem marketSplit() {
        int items = 50;
        int markets = 6;
        Random random = new Random(5);
        Problem problem = Problem.EMPTY.withVariables(items, 0, 1, true).withVariables(markets, 0, INFINITY, false);
        FormulaBuilder shortfall = Formula.builder();
        for (int i = 0; i < markets; i++) {
            FormulaBuilder body = Formula.builder().linear(1, items + i);
            for (int j = 0; j < items; j++) {
                body.linear(1 + random.nextInt(99), j);
            }
            problem = problem.withRow(Row.equal(body.build(), 1250));
            shortfall.linear(1, items + i);
        }
        return problem.minimising(shortfall.build());
    }

    private MipResult solve(Problem problem, MipOptions options) {
        return solvers.mip(problem, options, Deadline.after(60));
    }

    @Test
    void anLpEndsAtItsOptimalVertex() {
        MipResult result = solve(knapsack(false), MipOptions.DEFAULT);
        assertThat(result.best().orElseThrow()).containsExactly(new double[] {2.2, 1.8}, within(1e-9));
        assertThat(result.bound()).isCloseTo(81.8, within(1e-9));
        assertThat(solved).containsExactly(Kind.LP);
    }

    @Test
    void anLpCanBeUnbounded() {
        Problem open = Problem.EMPTY
                .withVariables(2, 0, INFINITY, false)
                .withRow(Row.atMost(Formula.of(X.minus(Y)), 1))
                .minimising(Formula.of(X.times(-1)));
        assertThat(solve(open, MipOptions.DEFAULT).status()).isEqualTo(Status.UNBOUNDED);
    }

    @Test
    void aMilpReportsItsSolutionsAndItsBound() {
        List<double[]> heard = new ArrayList<>();
        MipResult result = solve(knapsack(true), MipOptions.DEFAULT.withListener(heard::add));
        assertThat(result.status()).isEqualTo(Status.OPTIMAL);
        assertThat(result.best().orElseThrow()).containsExactly(new double[] {2, 2}, within(1e-6));
        assertThat(result.bound()).isCloseTo(82, within(1e-6));
        assertThat(heard).last().isEqualTo(result.best().orElseThrow());
    }

    @Test
    void nothingLiesBelowACutoffAtTheOptimum() {
        MipResult result = solve(knapsack(true), MipOptions.DEFAULT.withCutoff(81.9));
        assertThat(result.status()).isEqualTo(Status.INFEASIBLE);
        assertThat(result.points()).isEmpty();
    }

    @Test
    void aMiqpHonoursItsQuadraticObjective() {
        Problem nearest = knapsack(true)
                .minimising(Formula.of(X.plus(-0.9).pow(2).plus(Y.plus(-1.2).pow(2))));
        assertThat(solve(nearest, MipOptions.DEFAULT).best().orElseThrow())
                .containsExactly(new double[] {1, 1}, within(1e-6));
        assertThat(solved).containsExactly(Kind.MILP);
    }

    @ParameterizedTest
    @EnumSource(names = {"SQRT", "EXP", "LOG", "LOG10", "LOGISTIC", "SIN", "COS", "TAN", "SINH", "COSH", "TANH", "ABS"})
    void scipGetsTheSameFunctionAsWeHave(Op op) {
        Problem problem = Problem.EMPTY
                .withVariables(1, 1, 7, true)
                .minimising(Formula.of(Expression.of(op, X.times(0.2))
                        .plus(-op.apply(0.83, 0))
                        .pow(2)
                        .times(1000)));
        MipResult result = solve(problem, MipOptions.DEFAULT);
        assertThat(result.best().orElseThrow()[0]).isCloseTo(4, within(1e-6));
        assertThat(result.bound()).isCloseTo(problem.objective().value(new double[] {4}), within(1e-3));
    }

    @Test
    void anOperatorThatScipLacksFailsTheSolve() {
        Problem problem = knapsack(true).minimising(Formula.of(Expression.of(Op.ATAN, X)));
        assertThat(solve(problem, MipOptions.DEFAULT).status()).isEqualTo(Status.FAILED);
    }

    @Test
    void aHintIsTheFirstSolution() {
        Problem problem = marketSplit();
        double[] hint = new double[problem.variableCount()];
        Arrays.fill(hint, 0, 15, 1);
        for (int i = 0; i < problem.rows().size(); i++) {
            hint[50 + i] = 1250 - problem.rows().get(i).body().value(hint);
        }
        List<double[]> heard = new ArrayList<>();
        solvers.mip(
                problem,
                MipOptions.DEFAULT.withHint(hint).withListener(heard::add),
                Deadline.after(60, () -> !heard.isEmpty()));
        assertThat(problem.objective().value(heard.get(0)))
                .isLessThanOrEqualTo(problem.objective().value(hint) + 1e-6);
    }

    @Test
    @Timeout(30)
    void aStopFlagInterruptsASolveAndKeepsItsIncumbent() {
        AtomicBoolean stop = new AtomicBoolean();
        MipResult result = solvers.mip(
                marketSplit(), MipOptions.DEFAULT.withListener(x -> stop.set(true)), Deadline.after(3600, stop::get));
        assertThat(result.status()).isEqualTo(Status.STOPPED);
        assertThat(marketSplit().violation(result.best().orElseThrow())).isLessThan(1e-6);
    }

    @Test
    @Timeout(30)
    void aPausedSearchGoesOnWhereItWas() {
        Problem problem = marketSplit();
        try (Scip scip = new Scip(problem, MipOptions.DEFAULT, Effort.THOROUGH)) {
            double first = problem.objective()
                    .value(scip.solve(Deadline.after(0), Deadline.after(20))
                            .best()
                            .orElseThrow());
            double later = first;
            while (later >= first) {
                MipResult result = scip.solve(Deadline.after(0.01), Deadline.after(20));
                assertThat(result.status()).isEqualTo(Status.STOPPED);
                later = problem.objective().value(result.best().orElseThrow());
                assertThat(later).isLessThanOrEqualTo(first);
            }
        }
    }

    /** Its root LP alone takes SoPlex minutes. */
    @Test
    @Timeout(30)
    void aStopFlagReachesAnLpInsideScip() {
        int size = 20_000;
        Random random = new Random(2);
        List<Row> rows = new ArrayList<>();
        FormulaBuilder gain = Formula.builder();
        for (int i = 0; i < size; i++) {
            FormulaBuilder body = Formula.builder();
            random.ints(8, 0, size).forEach(j -> body.linear(random.nextDouble(1, 9), j));
            rows.add(Row.atMost(body.build(), 12));
            gain.linear(-random.nextDouble(1, 9), i);
        }
        Problem packing = Problem.EMPTY
                .withVariables(10, 0, 1, true)
                .withVariables(size - 10, 0, 1, false)
                .withRows(rows)
                .minimising(gain.build());
        try (Scip scip = new Scip(packing, MipOptions.DEFAULT, Effort.BRIEF)) {
            Deadline stop = Deadline.after(3600, Deadline.onTheWall(1, () -> false)::cutOff);
            assertThat(scip.solve(stop, stop).status()).isEqualTo(Status.STOPPED);
        }
    }
}
