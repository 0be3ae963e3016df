package dev.portfolio.internal.heuristics.integerize;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Examples;
import dev.portfolio.internal.heuristics.Trial;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.io.NlSource;
import dev.portfolio.internal.solvers.tableau.Tableau;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;

class IntegerizeTest {

    /** With {@code y = 2.8 + p + 4q}, a unit of {@code y} costs 3 by way of {@code p} and 2 by way of {@code q}. */
    @Test
    void theCheapestColumnIsReleasedAndWhenItMeetsItsBoundTheNext() {
        Expression y = Expression.variable(0);
        Expression p = Expression.variable(1);
        Expression q = Expression.variable(2);
        Problem problem = Problem.of(
                new double[3],
                new double[] {9, 5, 0.025},
                new boolean[] {true, false, false},
                List.of(Row.equal(Formula.of(y.minus(p).minus(q.times(4))), 2.8)),
                Formula.of(p.times(3).plus(q.times(8))));
        Tableau tableau = new Tableau(problem, new double[] {2.8, 0, 0}, Trial.ample());
        SplittableRandom noise = new SplittableRandom(1);
        assertThat(tableau.price(0, -1, noise)).isEmpty();

        tableau.move(tableau.price(0, 1, noise).orElseThrow(), 0, 3);
        assertThat(tableau.point()).containsExactly(new double[] {2.9, 0, 0.025}, within(1e-9));
        assertThat(tableau.isBasic(0)).isTrue();

        tableau.move(tableau.price(0, 1, noise).orElseThrow(), 0, 3);
        assertThat(tableau.point()).containsExactly(new double[] {3, 0.1, 0.025}, within(1e-9));
        assertThat(tableau.isBasic(0)).isFalse();
        assertThat(tableau.isBasic(1)).isTrue();
    }

    @Test
    void onLinearRowsTheExchangesAloneReachAFeasiblePoint() {
        try (Trial trial = new Trial(Examples.plants())) {
            Context context = trial.context();
            double[] relaxed = context.relaxation().point(Trial.ample());
            Tableau tableau = new Tableau(context.problem(), relaxed, Trial.ample());
            new BasisSearch(context, relaxed, 0, 100).integerizeBatch(tableau, Trial.ample());

            assertThat(context.problem().fractionality(relaxed)).isGreaterThan(0.1);
            assertThat(context.problem().fractionality(tableau.point())).isLessThan(1e-4);
            assertThat(context.problem().violation(tableau.point())).isLessThan(1e-3);
        }
    }

    @Test
    void theLineSearchEndsWhereNoUnitStepHelps() {
        try (Trial trial = new Trial(Examples.rectangle())) {
            trial.receive(4, 30);
            LineSearch search = new LineSearch(
                    trial.context(), trial.context().board().incumbent().orElseThrow());
            long steps = Stream.generate(() -> search.advance(Trial.ample()))
                    .takeWhile(more -> more)
                    .count();

            assertThat(search.current().point()).containsExactly(4, 7);
            assertThat(steps).isGreaterThanOrEqualTo(23);
        }
    }

    @Test
    void reachesThePapersSolutionOfItsSynthesisProblem() {
        Path file = Path.of(System.getProperty("portfolio.root", "."), "../shared/minlplib/nl/synthes3.nl.gz");
        Assumptions.assumeTrue(Files.exists(file), "the benchmark instances are not beside this checkout");
        try (Trial trial = new Trial(NlSource.read(file).parse())) {
            trial.reach("integerize", 68.00974);
            assertThat(trial.context().board().relaxedOptima().get(0).objective())
                    .isCloseTo(15.08219, within(1e-4));
        }
    }
}
