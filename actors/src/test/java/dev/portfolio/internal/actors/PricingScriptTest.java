package dev.portfolio.internal.actors;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.actors.context.LiveRun;
import dev.portfolio.internal.actors.context.PricingBudget;
import dev.portfolio.internal.engine.Reason;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.engine.ResultSol;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.plan.PricedPlan;
import dev.portfolio.internal.model.plan.Prices;
import dev.portfolio.internal.worker.wire.Order;
import dev.portfolio.internal.worker.wire.Report;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The end of a run on "minimise x, which is at least 5", with a scripted worker. */
@Timeout(60)
class PricingScriptTest {
    private final BlockingQueue<ScriptedWorker> launched = new LinkedBlockingQueue<>();
    private final Coordinator engine = new Coordinator(this::launch, 1, Duration.ofMinutes(1));
    private LiveRun run;

    @AfterEach
    void close() {
        engine.close();
    }

    @Test
    void aBetterPricedPlanBecomesTheIncumbent() throws Exception {
        answer(askedToPrice(7, "first=true"), 5.0000000001);
        Result result = run.await();

        assertThat(result.best().orElseThrow().point()).containsExactly(5);
        assertThat(result.trace()).map(Result.Improvement::objective).containsExactly(7.0, 5.0);
        assertThat(result.prices().orElseThrow().duals()).containsExactly(1);
    }

    @Test
    void cleaningMayCostAHair() throws Exception {
        answer(askedToPrice(4.99999999, "first=true"), 5);
        assertThat(run.await().trace()).map(Result.Improvement::objective).containsExactly(5.0);
    }

    @Test
    void aPlanThatWouldMissTheTargetIsNotCleaned() throws Exception {
        answer(askedToPrice(4.99999999, "target=4.999999995"), 5);
        assertThat(run.await().best().orElseThrow().objective()).isEqualTo(4.99999999);
    }

    @Test
    void anInfeasiblePricedPlanIsRefused() throws Exception {
        answer(askedToPrice(7, "first=true"), 4);
        assertThat(run.await().best().orElseThrow().point()).containsExactly(7);
    }

    @Test
    void aWorkerThatNeverAnswersCostsOnlyTheDuals() throws Exception {
        askedToPrice(7.00000001, "first=true");
        run.stop();
        Result result = run.await();

        assertThat(result.reason()).isEqualTo(Reason.TARGET);
        assertThat(result.best().orElseThrow().point()).containsExactly(7);
        assertThat(new ResultSol("Portfolio", result).message()).contains("No dual values: there was no time");
    }

    @Test
    void aWorkerThatDiesCostsOnlyTheDuals() throws Exception {
        askedToPrice(7, "first=true").report(new Report.Lost("ran out of memory"));

        assertThat(run.await().best()).isPresent();
        assertThat(run.await().whyNoPrices()).endsWith("its worker ran out of memory");
    }

    @Test
    void theSearchGivesUpLittleTimeAndNoneInVain() {
        assertThat(new PricingBudget(60, 25_000, OptionalDouble.empty()).reserve())
                .isBetween(0.5, 3.0);
        assertThat(new PricingBudget(1, 10, OptionalDouble.empty()).reserve()).isEqualTo(0.1);
        assertThat(new PricingBudget(10, 250_000, OptionalDouble.empty()).reserve())
                .isZero();
        assertThat(new PricingBudget(10, 10, OptionalDouble.empty()).allowance(10.1, false))
                .isZero();
    }

    @Test
    void aSolveThatWasTimedOnTheWaySetsTheReserve() {
        assertThat(new PricingBudget(10, 5000, OptionalDouble.of(0.6)).reserve())
                .isBetween(1.2, 1.5);
        assertThat(new PricingBudget(10, 5000, OptionalDouble.of(4)).reserve()).isLessThan(0.5);
    }

    @Test
    void anIncumbentThatWasPricedOnTheWayNeedsNoSolveAtTheEnd() throws Exception {
        ScriptedWorker worker = searching("first=true");
        worker.report(new Report.PricedEarly(Optional.of(planAt(5)), 5, 0.01));
        worker.share(ScriptedWorker.found(5)).await(Order.Close.class, close -> true);
        worker.report(new Report.Closed());

        assertThat(run.await().prices().orElseThrow().duals()).containsExactly(1);
    }

    @Test
    void thePricesOfAnEarlierSolutionAreNotThoseOfTheLast() throws Exception {
        ScriptedWorker worker = searching("first=true");
        worker.report(new Report.PricedEarly(Optional.of(planAt(8)), 8, 0.01));
        worker.share(ScriptedWorker.found(7)).await(Order.Close.class, close -> true);
        worker.report(new Report.Closed());
        worker.await(Order.Price.class, price -> true);
        worker.end(new Outcome.Exhausted());

        assertThat(run.await().prices()).isEmpty();
    }

    private static PricedPlan planAt(double value) {
        return new PricedPlan(new double[] {value}, new Prices(new double[] {1}, new double[1]));
    }

    private ScriptedWorker searching(String stopRule) throws InterruptedException {
        ModelBuilder builder = new ModelBuilder();
        Expression x = builder.continuous("x", 0, 10);
        run = engine.submit(
                Fixtures.request(builder.atLeast("least", x, 5).minimise(x), "heuristics=finder", stopRule));
        return launched.take().begin();
    }

    private ScriptedWorker askedToPrice(double found, String stopRule) throws InterruptedException {
        ScriptedWorker worker = searching(stopRule).share(ScriptedWorker.found(found));
        worker.await(Order.Close.class, close -> true);
        worker.report(new Report.Closed());
        assertThat(worker.await(Order.Price.class, price -> true).plan()).containsExactly(found);
        return worker;
    }

    private static void answer(ScriptedWorker worker, double value) {
        worker.report(new Report.Priced(planAt(value)));
        worker.end(new Outcome.Exhausted());
    }

    private ScriptedWorker launch(Consumer<Report> reports) {
        ScriptedWorker worker = new ScriptedWorker(reports);
        launched.add(worker);
        return worker;
    }
}
