package dev.portfolio.internal.actors;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.actors.context.LiveRun;
import dev.portfolio.internal.actors.pool.WorkerCommand;
import dev.portfolio.internal.actors.pool.WorkerProcess;
import dev.portfolio.internal.config.MemoryBudget;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.engine.Reason;
import dev.portfolio.internal.engine.Request;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.model.io.NlWriter;
import dev.portfolio.internal.model.samples.PlanningFamily;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs with counted work, on real worker processes that have served other runs before. */
@Tag("crowd")
@Timeout(240)
class RepeatabilityTest {
    private static Coordinator engine;

    @BeforeAll
    static void start() {
        engine = Coordinator.start(
                8, WorkerProcess.launcher(new WorkerCommand(8, MemoryBudget.of(Settings.DEFAULTS)).forOneSearchOf(1)));
    }

    @AfterAll
    static void close() {
        engine.close();
    }

    /** Between them, these use the interior point, Ipopt, HiGHS, SCIP, CP-SAT and the small MILP solver. */
    @ParameterizedTest
    @CsvSource({
        "BLENDING, 100, cores=1 work=1",
        "BLENDING, 200, cores=2 work=0.6 heuristics=dive;f-ir;fp1;alns",
        "SUPPLY, 600, cores=2 work=0.8 heuristics=guess;lp-dive;bound;alns",
        "SUPPLY, 30, cores=1 work=0.4 heuristics=guess;dive nlp.engine=ipopt",
        "SUPPLY, 200, cores=8 work=0.15"
    })
    void aRunRepeatsToTheLastBitOnACrowdedMachine(PlanningFamily family, int variables, String settings) {
        Result idle = engine.submit(request(family, variables, settings)).await();
        Result crowded = underLoad(engine.submit(request(family, variables, settings)));

        assertRepeats(idle, crowded);
    }

    @Test
    void soDoesARunOfThirtyTwoWorkers() {
        try (Coordinator many = Coordinator.start(
                32,
                WorkerProcess.launcher(new WorkerCommand(32, MemoryBudget.of(Settings.DEFAULTS)).forOneSearchOf(1)))) {
            String settings = "cores=32 work=0.04 heuristics=guess;dive";
            Result cold =
                    many.submit(request(PlanningFamily.SUPPLY, 100, settings)).await();
            assertRepeats(
                    cold,
                    many.submit(request(PlanningFamily.SUPPLY, 100, settings)).await());
        }
    }

    @Test
    void theWorkEndsARunAndStallCountsInIt() {
        Result spent = engine.submit(Fixtures.ladder("cores=2", "heuristics=finder", "work=0.01"))
                .await();
        Result stalled = engine.submit(Fixtures.ladder("heuristics=finder", "work=1000", "stall=0.005"))
                .await();

        assertThat(spent.reason()).isEqualTo(Reason.WORK);
        assertThat(spent.work()).isEqualTo(0.01);
        assertThat(stalled.reason()).isEqualTo(Reason.STALL);
        assertThat(stalled.work()).isEqualTo(stalled.best().orElseThrow().work() + 0.005);
        assertThat(stalled.repeatable()).isTrue();
    }

    @Test
    void aRunThatIsCutOffKeepsItsSolutionAndSaysThatItDoesNotRepeat() {
        LiveRun stopped = engine.submit(Fixtures.ladder("cores=2", "heuristics=finder", "work=1000"));
        Fixtures.incumbent(stopped, 100);
        stopped.stop();
        Result late = engine.submit(Fixtures.ladder("heuristics=finder", "work=1000", "time=0.5"))
                .await();
        Result crashed = engine.submit(Fixtures.ladder("heuristics=killer,finder", "work=1000", "first=true"))
                .await();

        assertThat(stopped.await().best()).isPresent();
        assertThat(late.reason()).isEqualTo(Reason.TIME);
        assertThat(crashed.reason()).isEqualTo(Reason.TARGET);
        assertThat(List.of(stopped.await(), late, crashed)).noneMatch(Result::repeatable);
    }

    private static void assertRepeats(Result first, Result second) {
        assertThat(List.of(first, second)).allMatch(Result::repeatable);
        assertThat(first.trace()).isNotEmpty();
        assertThat(second.trace())
                .usingRecursiveFieldByFieldElementComparatorIgnoringFields("seconds")
                .isEqualTo(first.trace());
        assertThat(second.best().orElseThrow().point())
                .containsExactly(first.best().orElseThrow().point());
        assertThat(second.bound()).isEqualTo(first.bound());
        assertThat(second.work()).isEqualTo(first.work());
    }

    private static Request request(PlanningFamily family, int variables, String assignments) {
        Settings settings = Settings.DEFAULTS.with("oversubscribe", "true");
        for (String assignment : assignments.replace(';', ',').split(" ", -1)) {
            settings = settings.withAssignment(assignment);
        }
        return Request.of(new NlWriter(family.generate(variables, 1)).toSource("plan.nl"), settings);
    }

    /** Takes a processor away in fits and starts, so that the workers drift apart. */
    private static Result underLoad(LiveRun run) {
        CompletableFuture<Result> result = run.result().toCompletableFuture();
        while (!result.isDone()) {
            long until = System.nanoTime() + 50_000_000;
            while (System.nanoTime() < until) {
                Thread.onSpinWait();
            }
            LockSupport.parkNanos(50_000_000);
        }
        return result.join();
    }
}
