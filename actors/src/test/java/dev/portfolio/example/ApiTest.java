package dev.portfolio.example;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.portfolio.api.Explanation;
import dev.portfolio.api.Expression;
import dev.portfolio.api.Heuristic;
import dev.portfolio.api.Model;
import dev.portfolio.api.ModelBuilder;
import dev.portfolio.api.Options;
import dev.portfolio.api.Portfolio;
import dev.portfolio.api.Result;
import dev.portfolio.api.Run;
import dev.portfolio.api.Search;
import dev.portfolio.api.Solution;
import dev.portfolio.api.Status;
import dev.portfolio.api.Variable;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The public API, from outside its package. */
@Timeout(120)
class ApiTest {
    private static Portfolio portfolio;

    @BeforeAll
    static void start() {
        portfolio = Portfolio.start(1);
    }

    @AfterAll
    static void close() {
        portfolio.close();
    }

    @Test
    void theExampleOpensTheTwoCheapWarehouses() {
        Solution best = Warehouses.plan(portfolio, Options.defaults().target(400.001))
                .best()
                .orElseThrow();

        assertThat(best.objective()).isCloseTo(400, within(1e-3));
        assertThat(best.values())
                .containsEntry("open0", 1.0)
                .containsEntry("open1", 1.0)
                .containsEntry("open2", 0.0);
        assertThat(best.value("load0")).isCloseTo(30, within(0.1));
    }

    @Test
    void aResultHasPricesAndTheValueOfAnyExpression(@TempDir Path folder) {
        ModelBuilder builder = new ModelBuilder();
        Variable idle = builder.binary("idle");
        Variable p = builder.continuous("p", 0, 100);
        Variable q = builder.continuous("q", 0, 100);
        builder.equal("demand", p.plus(q), 60)
                .minimise(p.pow(2).plus(q.pow(2).times(2)).plus(idle));

        Run run = portfolio.submit(builder.build(), Options.defaults());
        Result result = run.future().join();
        result.writeSol(folder.resolve("plan.sol"));

        assertThat(result.duals()).isEqualTo(Map.of("demand", 80.0));
        assertThat(result.reducedCosts()).isEqualTo(Map.of("p", 0.0, "q", 0.0, "idle", 1.0));
        assertThat(result.best().orElseThrow().value(p.dividedBy(q).plus(idle))).isEqualTo(2);
        assertThat(run.bound().orElseThrow()).isCloseTo(2400, within(0.01));
        assertThat(run.gap()).isEqualTo(result.gap());
        assertThat(folder.resolve("plan.sol")).content().contains("\n80\n40\n20\n0\nobjno 0 0\n");
    }

    @Test
    void aTimeoutLeavesTheSearchRunningAndCancellingStopsIt() {
        ModelBuilder builder = new ModelBuilder();
        Expression either = builder.binary("x").plus(builder.binary("y"));
        Run run = portfolio.submit(
                builder.atLeast("one", either, 1).minimise(either).build(),
                Options.defaults().heuristics("coin-toss"));

        assertThat(run.await(Duration.ofMillis(20))).isEmpty();
        run.future().cancel(true);
        assertThat(run.await(ChronoUnit.FOREVER.getDuration()).orElseThrow().reason())
                .isEqualTo("interrupted");
    }

    @Test
    void anExplanationNamesTheConflictAndWhatMustGive() {
        ModelBuilder builder = new ModelBuilder();
        Variable trucks = builder.integer("trucks", 0, 9);
        builder.atLeast("orders", trucks.times(20), 55).atMost("budget", trucks.times(100), 250);
        Model tight = builder.atMost("yard", trucks, 8).build();

        Explanation explanation = portfolio.explain(tight, Options.defaults());

        assertThat(explanation.status()).isEqualTo(Status.INFEASIBLE);
        assertThat(explanation.rows()).containsExactly("orders", "budget");
        assertThat(explanation.bounds()).isEmpty();
        assertThat(explanation.isMinimal()).isTrue();
        assertThat(explanation.violations()).isEqualTo(Map.of("budget", 50.0));
        assertThat(explanation.plan()).isEqualTo(Map.of("trucks", 3.0));
    }

    @Test
    void softRowsGiveFirstAndHardOnesNever() {
        ModelBuilder builder = new ModelBuilder();
        var x = builder.continuous("x", 0, 100);
        builder.atLeast("orders[1]", x, 50);
        builder.atMost("budget", x, 40);
        Model model = builder.build();

        for (Options options : List.of(
                Options.defaults().set("explain.soft", "budget"),
                Options.defaults().set("explain.hard", "orders*"))) {
            assertThat(portfolio.explain(model, options).violationsByFamily()).containsOnlyKeys("budget");
        }
    }

    @Test
    void aFeasibleModelIsExplainedByASolution() {
        ModelBuilder builder = new ModelBuilder();
        builder.equal("half", builder.integer("n", 0, 9).times(2), 6);

        Explanation explanation = portfolio.explain(builder.build(), Options.defaults());

        assertThat(explanation.status()).isEqualTo(Status.FEASIBLE);
        assertThat(explanation.rows()).isEmpty();
        assertThat(explanation.plan()).isEqualTo(Map.of("n", 3.0));
    }

    @Test
    void aHeuristicOfOnesOwnRunsInTheWorkers() {
        Result result = Warehouses.plan(
                portfolio, Options.defaults().heuristics("coin-toss").target(400.001));

        assertThat(result.reason()).isEqualTo("target");
        assertThat(result.best().orElseThrow().heuristic()).isEqualTo("coin-toss");
    }

    @Test
    void aWrittenModelKeepsItsNamesAndFormulas(@TempDir Path folder) {
        ModelBuilder builder = new ModelBuilder();
        Variable n = builder.integer("n", 0, 5);
        Variable x = builder.continuous("x", 1, 9);
        Expression mixed = x.sqrt()
                .plus(x.log().exp())
                .minus(n.minus(5).abs())
                .plus(x.dividedBy(n).max(n.min(x)));
        builder.maximise(mixed.plus(x.sin().times(x.cos())).plus(n.pow(x).tanh()))
                .build()
                .write(folder.resolve("m.nl"));
        List<Solution> heard = new ArrayList<>();

        Run run = portfolio.submit(
                Model.read(folder.resolve("m.nl")),
                Options.defaults()
                        .start(Map.of("n", 1.0, "x", 4.0, "gone", 2.0))
                        .time(ChronoUnit.FOREVER.getDuration())
                        .set("first", "true"));
        run.onIncumbent(heard::add);

        assertThat(run.await().status()).isEqualTo(Status.FEASIBLE);
        assertThat(heard.get(0).value(x)).isEqualTo(4);
        assertThat(heard.get(0).objective()).isCloseTo(6 + Math.sin(4) * Math.cos(4) + Math.tanh(1), within(1e-9));
    }

    @Test
    void mistakesAreNamed() {
        ModelBuilder builder = new ModelBuilder();
        Variable load = builder.binary("load");
        Model model = builder.build();

        assertThatIllegalArgumentException()
                .isThrownBy(() -> portfolio.submit(model, Options.defaults().heuristics("coin-tos")))
                .withMessageContaining("Did you mean \"coin-toss\"?");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> portfolio.submit(model, Options.defaults().start(Map.of("laod", 1.0))))
                .withMessageContaining("Did you mean \"load\"?");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> builder.binary("load"))
                .withMessageContaining("taken");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new ModelBuilder().minimise(load))
                .withMessageContaining("another ModelBuilder");
    }

    @Test
    void noSignatureShowsAnInternalType() {
        for (Class<?> type : List.of(
                Portfolio.class,
                Model.class,
                ModelBuilder.class,
                Expression.class,
                Variable.class,
                Options.class,
                Run.class,
                Result.class,
                Solution.class,
                Heuristic.class,
                Search.class)) {
            assertThat(type.getMethods())
                    .extracting(Method::toGenericString)
                    .noneMatch(text -> text.contains(".internal."));
        }
    }
}
