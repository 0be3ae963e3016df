package dev.portfolio.internal.actors;

import static dev.portfolio.internal.actors.Fixtures.incumbent;
import static dev.portfolio.internal.actors.Fixtures.ladder;
import static dev.portfolio.internal.actors.Fixtures.next;
import static dev.portfolio.internal.actors.Fixtures.statistics;
import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.actors.context.LiveRun;
import dev.portfolio.internal.actors.pool.WorkerCommand;
import dev.portfolio.internal.actors.pool.WorkerProcess;
import dev.portfolio.internal.config.MemoryBudget;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.engine.Event;
import dev.portfolio.internal.engine.Incumbent;
import dev.portfolio.internal.engine.Reason;
import dev.portfolio.internal.engine.Request;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.engine.Status;
import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.expression.Expression;
import java.io.BufferedReader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The engine with real worker processes. */
@Timeout(120)
class EngineProcessTest {
    private static Coordinator engine;

    @BeforeAll
    static void start() {
        engine = Coordinator.start(2);
    }

    @AfterAll
    static void close() {
        engine.close();
        assertThat(workers()).isEmpty();
    }

    @Test
    void solvesANonlinearModelWithTheBuiltInHeuristics() {
        ModelBuilder builder = new ModelBuilder();
        Expression x = builder.continuous("x", 0, 10);
        Expression n = builder.integer("n", 0, 10);
        builder.atMost("disc", x.pow(2).plus(n.pow(2)), 13).maximise(x.times(2).plus(n.times(3)));

        Result result = engine.submit(Fixtures.request(builder, "cores=2", "target=12.9999"))
                .await();

        assertThat(result.best().orElseThrow().objective()).isBetween(12.9999, 13.0001);
        assertThat(result.workersLost()).isZero();
    }

    @Test
    void presolveProvesInfeasibilityAndNamesTheRow() {
        ModelBuilder builder = new ModelBuilder();
        builder.atLeast("impossible", builder.continuous("x", 0, 1).pow(2), 4);

        Result result = engine.submit(Fixtures.request(builder)).await();

        assertThat(result.status()).isEqualTo(Status.INFEASIBLE);
        assertThat(result.detail()).contains("impossible");
    }

    @Test
    void anIncumbentReachesAnotherWorkerAndStopKeepsIt() {
        LiveRun run = engine.submit(ladder("cores=2", "heuristics=finder,follower"));
        assertThat(incumbent(run, 99).heuristic()).isEqualTo("follower");

        run.stop();
        Result result = run.await();

        assertThat(result.reason()).isEqualTo(Reason.INTERRUPTED);
        assertThat(result.status()).isEqualTo(Status.FEASIBLE);
        assertThat(result.best().orElseThrow().objective()).isEqualTo(99);
        assertThat(result.timeline())
                .extracting(span -> span.worker() + " " + span.heuristic())
                .containsOnly("0 finder", "1 follower");
    }

    @Test
    void withoutSharingAHeuristicSeesNothingOfItsNeighbour() {
        LiveRun run = engine.submit(ladder("heuristics=finder,follower", "sharing=false", "stall=1.5"));

        Result result = run.await();

        assertThat(result.reason()).isEqualTo(Reason.STALL);
        assertThat(result.best().orElseThrow().objective()).isEqualTo(100);
        assertThat(statistics(result, "follower").found()).isZero();
    }

    @Test
    void aKilledWorkersReplacementGoesOnFromTheIncumbent() {
        LiveRun run = engine.submit(ladder("heuristics=follower").withStart(new double[] {100}));
        incumbent(run, 99);

        workers().forEach(ProcessHandle::destroyForcibly);

        assertThat(next(run, Event.WorkerLost.class, lost -> true).cause()).contains("was killed");
        incumbent(run, 98);
        run.stop();
        assertThat(run.await().trace())
                .extracting(Result.Improvement::objective)
                .startsWith(100.0, 99.0, 98.0);
    }

    @Test
    void aPartialStartIsCompleted() {
        ModelBuilder builder = new ModelBuilder();
        Expression x = builder.continuous("x", 0, 10);
        Expression n = builder.integer("n", 0, 10);
        builder.equal("link", x.minus(n.times(0.5)), 1).minimise(x);
        Request request = Fixtures.request(builder, "heuristics=improver");

        LiveRun run = engine.submit(request.withStart(new double[] {Double.NaN, 4}));

        assertThat(run.await().best().orElseThrow().point()).containsExactly(3, 4);
        assertThat(run.best().orElseThrow().heuristic()).isEqualTo(Incumbent.START);
        assertThat(next(run, Event.Remark.class, remark -> true).text()).containsIgnoringCase("start");
    }

    @Test
    void staleValuesInTheModelsFileAreCompletedEvenWithoutSharing() {
        LiveRun run = engine.submit(StartTest.withValuesInTheFile("0 9|1 4", "heuristics=improver", "sharing=false"));

        assertThat(run.await().best().orElseThrow().point()).containsExactly(3, 4);
        assertThat(run.best().orElseThrow().heuristic()).isEqualTo(Incumbent.START);
        next(run, Event.Remark.class, remark -> remark.text().endsWith("a solution with objective 3."));
    }

    @Test
    void heuristicsThatKeepFailingAreRetiredAndTheRunGoesOn() {
        LiveRun run = engine.submit(ladder("heuristics=killer,thrower,finder"));

        next(run, Event.Retired.class, retired -> retired.heuristic().equals("killer"));
        next(run, Event.Retired.class, retired -> retired.heuristic().equals("thrower"));
        incumbent(run, 100);
        run.stop();
        Result result = run.await();

        assertThat(result.workersLost()).isEqualTo(3);
        assertThat(statistics(result, "killer").note()).contains("code 42");
        assertThat(statistics(result, "thrower").note()).contains("out of ideas");
        assertThat(statistics(result, "thrower").state()).isEqualTo(Result.State.RETIRED);
    }

    @Test
    void runningOutOfMemoryIsReportedAsThat() {
        try (LiveRun run = engine.submit(ladder("heuristics=glutton"))) {
            assertThat(next(run, Event.WorkerLost.class, lost -> true).cause())
                    .isEqualTo("ran out of memory, while running glutton");
        }
    }

    @Test
    void aStuckWorkerDelaysNeitherTheResultNorTheNextRun() {
        LiveRun stuck = engine.submit(ladder("cores=2", "heuristics=sleeper"));
        incumbent(stuck, 200);

        stuck.stop();

        assertThat(stuck.await().best().orElseThrow().objective()).isEqualTo(200);
        assertThat(stuck.await().workersLost()).isZero();
        Result after = engine.submit(ladder("cores=2", "heuristics=finder", "first=true"))
                .await();
        assertThat(after.reason()).isEqualTo(Reason.TARGET);
        assertThat(after.workersLost()).isZero();
    }

    @Test
    void aHungWorkerIsReplaced() {
        try (Coordinator impatient = new Coordinator(
                WorkerProcess.launcher(new WorkerCommand(1, MemoryBudget.of(Settings.DEFAULTS))),
                1,
                Duration.ofSeconds(2))) {
            LiveRun run = impatient.submit(ladder("heuristics=sleeper,finder"));

            assertThat(next(run, Event.WorkerLost.class, lost -> true).cause()).startsWith("stopped responding");
            assertThat(incumbent(run, 100).heuristic()).isEqualTo("finder");
        }
    }

    @Test
    void eightOversubscribedWorkersAllSearch() {
        try (Coordinator eight = Coordinator.start(8)) {
            LiveRun run = eight.submit(ladder("cores=8", "heuristics=sleeper", "sharing=false"));
            while (run.statistics().stream().noneMatch(sleeper -> sleeper.found() == 8)) {
                assertThat(run.result()
                                .toCompletableFuture()
                                .completeOnTimeout(null, 50, TimeUnit.MILLISECONDS)
                                .join())
                        .isNull();
            }
            run.stop();

            assertThat(run.await().timeline()).extracting(Result.Span::worker).contains(0, 1, 2, 3, 4, 5, 6, 7);
        }
    }

    @Test
    void warmWorkersServeRunAfterRunAndForgetEach() {
        Request request = ladder("heuristics=finder", "first=true");
        engine.submit(request).await();
        for (int repeat = 0; repeat < 20; repeat++) {
            Result result = engine.submit(request).await();

            assertThat(result.trace()).extracting(Result.Improvement::objective).containsExactly(100.0);
            assertThat(result.workersLost()).isZero();
            assertThat(workers()).hasSizeLessThanOrEqualTo(2);
        }
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void workersLeaveNothingBehindAKilledCoordinator(@TempDir Path temporary) throws Exception {
        Process coordinator = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-XX:-UsePerfData",
                        "-Djava.io.tmpdir=" + temporary,
                        "-cp",
                        System.getProperty("java.class.path"),
                        StuckCoordinator.class.getName())
                .start();
        List<ProcessHandle> orphans;
        try (BufferedReader output = coordinator.inputReader()) {
            assertThat(output.readLine()).isEqualTo("stuck");
            orphans = coordinator.children().toList();
        } finally {
            coordinator.destroyForcibly();
        }

        assertThat(orphans).hasSize(1);
        // Where nothing reaps orphans, a dead one stays listed, but without its command.
        while (orphans.get(0).info().command().isPresent()) {
            orphans.get(0)
                    .onExit()
                    .completeOnTimeout(null, 50, TimeUnit.MILLISECONDS)
                    .join();
        }
        assertThat(temporary).isEmptyDirectory();
    }

    private static List<ProcessHandle> workers() {
        return ProcessHandle.current().children().toList();
    }

    static final class StuckCoordinator {
        public static void main(String[] arguments) {
            // However slowly this starts, the silent worker must not be taken for hung.
            LiveRun run = new Coordinator(
                            WorkerProcess.launcher(new WorkerCommand(1, MemoryBudget.of(Settings.DEFAULTS))),
                            1,
                            Duration.ofMinutes(5))
                    .submit(ladder("heuristics=sleeper"));
            incumbent(run, 200);
            System.out.println("stuck");
            run.await();
        }
    }
}
