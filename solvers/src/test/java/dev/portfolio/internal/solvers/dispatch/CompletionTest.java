package dev.portfolio.internal.solvers.dispatch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.dispatch.SolveListener.Kind;
import dev.portfolio.internal.solvers.nlp.NlpResult;
import dev.portfolio.internal.solvers.presolve.Reduction;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class CompletionTest {
    private static final double INFINITY = Double.POSITIVE_INFINITY;
    private static final Expression OPEN = Expression.variable(0);
    private static final Expression X = Expression.variable(1);
    private static final Expression Y = Expression.variable(2);

    /** Two flows that need an open gate. */
    private static final Problem GATE = Problem.EMPTY
            .withVariables(1, 0, 1, true)
            .withVariables(2, 0, 10, false)
            .withRow(Row.atMost(Formula.of(X.plus(Y).minus(OPEN.times(6))), 0));

    private final List<Kind> solved = new ArrayList<>();
    private final Solvers solvers =
            new Solvers(NlpSolvers.create(NlpSolvers.Engine.AUTO), (kind, nanos) -> solved.add(kind));

    private NlpResult complete(Problem problem, double... point) {
        return new Completion(problem, solvers, problem::violation).complete(point, INFINITY, Deadline.after(60));
    }

    @Test
    void whatPropagationFixesNeedsNoSolve() {
        NlpResult result = complete(GATE.minimising(Formula.of(X.times(Y).times(-1))), 0.2, 3, 3);
        assertThat(result.point()).containsExactly(0, 0, 0);
        assertThat(result.isFeasible()).isTrue();
        assertThat(solved).isEmpty();
    }

    @Test
    void whatPropagationRefutesNeedsNoSolve() {
        NlpResult result = complete(GATE.withRow(Row.atLeast(Formula.of(X.times(Y)), 1)), 0, 3, 3);
        assertThat(result.status()).isEqualTo(NlpResult.Status.INFEASIBLE);
        assertThat(solved).isEmpty();
    }

    @Test
    void aProductWithAnIntegerLeavesAnLp() {
        NlpResult result =
                complete(GATE.minimising(Formula.of(OPEN.times(X).times(-2).minus(Y))), 0.9, 0, 0);
        assertThat(result.point()).containsExactly(1, 6, 0);
        assertThat(solved).containsExactly(Kind.LP);
    }

    @Test
    void aProductOfFlowsLeavesAnNlp() {
        NlpResult result = complete(GATE.minimising(Formula.of(X.times(Y).times(-1))), 1, 1, 2);
        assertThat(result.point()).containsExactly(new double[] {1, 3, 3}, within(1e-5));
        assertThat(solved).containsExactly(Kind.NLP);
    }

    @Test
    void independentPartsGoEachToItsSolver() {
        Expression z = Expression.variable(3);
        Problem problem = GATE.withVariables(1, -5, 5, false)
                .minimising(Formula.of(z.plus(-2).pow(2).minus(X)));
        assertThat(complete(problem, 1, 0, 0, 0).point()).containsExactly(new double[] {1, 6, 0, 2}, within(1e-5));
        assertThat(solved).containsExactly(Kind.LP, Kind.NLP);
    }

    @Test
    void aNarrowMissIsSolvedAgain() {
        Problem problem = GATE.minimising(Formula.of(X.times(Y).times(-1)));
        NlpResult result = new Completion(problem, solvers, x -> solved.size() < 2 ? 1e-5 : 0)
                .complete(new double[] {1, 1, 2}, INFINITY, Deadline.after(60));
        assertThat(solved).containsExactly(Kind.NLP, Kind.NLP);
        assertThat(result.isFeasible()).isTrue();
    }

    @Test
    void anUnboundedRestComesWithAFeasiblePoint() {
        Expression z = Expression.variable(3);
        Problem problem = GATE.withVariables(1, 0, INFINITY, false)
                .withRow(Row.atLeast(Formula.of(z.minus(X)), 1))
                .minimising(Formula.of(z.times(-1)));
        NlpResult result = complete(problem, 1, 0, 0, 0);
        assertThat(result.status()).isEqualTo(NlpResult.Status.UNBOUNDED);
        assertThat(result.isFeasible()).isTrue();
    }

    @Test
    void twoBigMRowsBecomeOneEquation() {
        Problem linked = GATE.withOnlyRows(List.of(
                Row.atMost(Formula.of(X.minus(Y).plus(OPEN.times(50))), 51),
                Row.atMost(Formula.of(Y.minus(X).plus(OPEN.times(50))), 49)));
        Problem reduced = Reduction.of(linked.fixing(new int[] {0}, new double[] {1}))
                .orElseThrow()
                .problem();
        assertThat(reduced.rows()).singleElement().matches(Row::isEquation);
        assertThat(reduced.violation(new double[] {4, 3})).isZero();
    }
}
