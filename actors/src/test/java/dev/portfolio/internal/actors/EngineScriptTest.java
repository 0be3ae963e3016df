package dev.portfolio.internal.actors;

import static dev.portfolio.internal.actors.Fixtures.incumbent;
import static dev.portfolio.internal.actors.Fixtures.ladder;
import static dev.portfolio.internal.actors.Fixtures.statistics;
import static dev.portfolio.internal.actors.ScriptedWorker.found;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.portfolio.internal.actors.context.Checkpoint;
import dev.portfolio.internal.actors.context.CheckpointFormat;
import dev.portfolio.internal.actors.context.LiveRun;
import dev.portfolio.internal.actors.pool.WorkerLink;
import dev.portfolio.internal.config.Hardware;
import dev.portfolio.internal.engine.Event;
import dev.portfolio.internal.engine.Incumbent;
import dev.portfolio.internal.engine.Latency;
import dev.portfolio.internal.engine.Reason;
import dev.portfolio.internal.engine.Request;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.engine.ResultJson;
import dev.portfolio.internal.engine.Status;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.worker.wire.Latencies;
import dev.portfolio.internal.worker.wire.Order;
import dev.portfolio.internal.worker.wire.Report;
import java.io.StringWriter;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The actors, with workers whose every word the test chooses. */
@Timeout(60)
class EngineScriptTest {
    private static final String ONE = "heuristics=finder";

    private final BlockingQueue<ScriptedWorker> launched = new LinkedBlockingQueue<>();
    private final Coordinator engine = new Coordinator(this::launch, 0, Duration.ofMinutes(1));

    @AfterEach
    void close() {
        engine.close();
    }

    @Test
    void aRunResumesWithThePoolTheCutsTheBoundAndTheExperienceOfAnother() throws Exception {
        LiveRun first = engine.submit(ladder(ONE));
        Note cut = new Note.Cut(new int[] {0}, new double[] {-1}, -5);
        launched.take()
                .begin()
                .share(found(50), found(40), cut, new Note.Bound(7), new Note.Claim("first start", 1))
                .end(new Outcome.Exhausted());
        first.await();
        byte[] checkpoint = first.checkpoint().orElseThrow();
        Checkpoint.Lesson learnt = lesson(checkpoint);
        assertThat(learnt.reward()).isPositive();

        LiveRun second;
        try (Coordinator other = new Coordinator(this::launch, 0, Duration.ofMinutes(1))) {
            launched.clear();
            second = other.submit(ladder(ONE, "pool=2").resuming(checkpoint));
            ScriptedWorker worker = launched.take();
            assertThat(worker.awaitNotes())
                    .usingRecursiveFieldByFieldElementComparator()
                    .containsExactlyInAnyOrder(cut, found(40), found(50), new Note.Bound(7));
            worker.begin().end(new Outcome.Exhausted());
            assertThat(second.await().pool()).map(Incumbent::objective).containsExactly(40.0, 50.0);
        }
        assertThat(second.await().bound()).hasValue(7);
        assertThat(statistics(second.await(), "finder").found()).isZero();
        assertThat(lesson(second.checkpoint().orElseThrow()).reward()).isPositive();
    }

    @Test
    void eachReplacementOfAWorkerThatWasTooSlowToStartGetsLonger() {
        try (Coordinator impatient = new Coordinator(this::launch, 0, Duration.ofMillis(50))) {
            LiveRun run = impatient.submit(ladder(ONE));
            Result result = run.await();

            assertThat(result.detail()).contains("stopped responding");
            assertThat(result.workersLost()).isEqualTo(3);
            assertThat(result.seconds()).isGreaterThan(0.3 + 0.6 + 0.9);
        }
    }

    private static Checkpoint.Lesson lesson(byte[] checkpoint) {
        return CheckpointFormat.read(checkpoint)
                .orElseThrow()
                .experience()
                .lessons()
                .get(0);
    }

    @Test
    void aCheckpointThatCannotBeReadIsPassedOverWithARemark() throws Exception {
        LiveRun run = engine.submit(ladder(ONE).resuming(new byte[] {1, 2, 3}));
        launched.take().begin().share(found(50)).end(new Outcome.Exhausted());
        Fixtures.next(run, Event.Remark.class, remark -> remark.text().contains("goes on without it"));
        assertThat(run.await().best()).isPresent();
    }

    @Test
    void aLyingWorkersPointsAreRefusedAndItsObjectivesRecomputed() throws Exception {
        LiveRun run = engine.submit(ladder(ONE));

        launched.take()
                .begin()
                .share(found(2), found(Double.NaN), new Note.Found(new Solution(new double[] {7, 7}, 7)))
                .share(new Note.Found(new Solution(new double[] {50.2}, -1)))
                .end(new Outcome.Exhausted());
        Result result = run.await();

        assertThat(result.reason()).isEqualTo(Reason.EXHAUSTED);
        assertThat(result.best().orElseThrow().objective()).isEqualTo(50);
        assertThat(result.best().orElseThrow().point()).containsExactly(50);
        assertThat(statistics(result, "finder").refused()).isEqualTo(3);
    }

    @Test
    void aBoundThatMeetsTheIncumbentProvesItOptimalInTheUsersSense() throws Exception {
        LiveRun run = engine.submit(ladder(true, ONE));

        launched.take().begin().share(found(5), new Note.Bound(5));
        Result result = run.await();

        assertThat(result.status()).isEqualTo(Status.OPTIMAL);
        assertThat(result.best().orElseThrow().objective()).isEqualTo(-5);
        assertThat(result.bound()).hasValue(-5);
    }

    @Test
    void theGapSettingStopsEarlyWithoutClaimingOptimality() throws Exception {
        LiveRun run = engine.submit(ladder(ONE, "gap=0.2"));

        launched.take().begin().share(new Note.Bound(5), found(6));

        assertThat(run.await().reason()).isEqualTo(Reason.GAP);
        assertThat(run.await().status()).isEqualTo(Status.FEASIBLE);
    }

    @Test
    void aVerifiedSolutionOutweighsEveryProofAgainstIt() throws Exception {
        LiveRun run = engine.submit(ladder(ONE));

        launched.take()
                .begin()
                .share(new Note.Bound(80))
                .share(found(50))
                .share(new Note.Bound(60))
                .end(new Outcome.Infeasible("wrong"));
        Result result = run.await();

        assertThat(result.status()).isEqualTo(Status.FEASIBLE);
        assertThat(result.bound()).isEmpty();
    }

    @Test
    void aRunsHandleWithdrawsARefutedBoundAndItsFallbackKeepsTheBoundAndTheHistory() throws Exception {
        LiveRun run = engine.submit(ladder(ONE));
        ScriptedWorker worker = launched.take().begin().share(found(90), new Note.Bound(80));
        Fixtures.next(run, Event.Bound.class, bound -> bound.value() == 80);
        assertThat(run.soFar(Reason.TIME, 1).build().bound()).hasValue(80);

        worker.share(found(50));
        incumbent(run, 50);

        assertThat(run.bound()).isEmpty();
        assertThat(run.soFar(Reason.TIME, 1).build().trace())
                .extracting(Result.Improvement::objective)
                .containsExactly(90.0, 50.0);
    }

    @Test
    void unboundedNeedsAVerifiedSolution() throws Exception {
        LiveRun unfounded = engine.submit(ladder(ONE));
        LiveRun founded = engine.submit(ladder(ONE));

        launched.take().begin().end(new Outcome.Unbounded());
        launched.take().begin().share(found(9)).end(new Outcome.Unbounded());

        assertThat(unfounded.await().status()).isEqualTo(Status.UNKNOWN);
        assertThat(founded.await().status()).isEqualTo(Status.UNBOUNDED);
    }

    @Test
    void theResultComesAtTheDeadlineFromAWorkerThatNeverAnswers() throws Exception {
        LiveRun run = engine.submit(ladder(ONE, "time=3"));

        launched.take().begin().share(new Note.NearMiss(new double[] {1}), new Note.NearMiss(new double[] {4}));
        Result result = run.await();

        assertThat(result.reason()).isEqualTo(Reason.TIME);
        assertThat(result.status()).isEqualTo(Status.UNKNOWN);
        assertThat(result.seconds()).isGreaterThanOrEqualTo(3.0);
        assertThat(result.leastViolating().orElseThrow()).containsExactly(4);
    }

    @Test
    void aWorkerThatJoinsLateHearsAllThatIsKnownAndHasItsOwnSeed() throws Exception {
        LiveRun run = engine.submit(ladder(ONE));
        ScriptedWorker first = launched.take();
        long seed = first.await(Order.Open.class, open -> true).seed();
        Note cut = new Note.Cut(new int[] {0}, new double[] {-1}, -5);
        Note relaxed = new Note.RelaxedOptimum(new Solution(new double[] {5}, 5));
        List<Note> notes = List.of(relaxed, cut, new Note.Completed(77), found(40), new Note.Bound(5));
        first.begin().share(notes.toArray(Note[]::new));
        incumbent(run, 40);

        run.join(this::launch);
        ScriptedWorker late = launched.take();

        assertThat(late.await(Order.Open.class, open -> true).seed()).isNotEqualTo(seed);
        assertThat(late.awaitNotes()).usingRecursiveComparison().isEqualTo(notes);
        late.begin().share(found(30));
        assertThat(first.awaitNotes()).usingRecursiveComparison().isEqualTo(List.of(found(30)));
    }

    @Test
    void theCoreOfAnIdleWorkerIsLentToTheOneThatSearches() throws Exception {
        assumeTrue(Hardware.processors() > 1, "there is one processor");
        engine.submit(ladder(ONE, "cores=2"));
        ScriptedWorker busy = launched.take().begin();
        launched.take().begin().end(new Outcome.Exhausted());

        assertThat(busy.await(Order.Spare.class, spare -> true).cores()).isEqualTo(1);
    }

    @Test
    void workersThatCannotStartFailTheRunWithTheirCause() throws Exception {
        LiveRun run = engine.submit(ladder(ONE));

        for (int attempt = 0; attempt < 3; attempt++) {
            launched.take().report(new Report.Lost("ran out of memory"));
        }

        assertThat(run.await().reason()).isEqualTo(Reason.FAILED);
        assertThat(run.await().detail()).contains("ran out of memory");
    }

    @Test
    void aBlockedListenerHoldsUpNobodyAndMissesNothing() throws Exception {
        LiveRun run = engine.submit(ladder(ONE, "target=10"));
        CompletableFuture<Void> gate = new CompletableFuture<>();
        List<Event> heard = new CopyOnWriteArrayList<>();
        CompletionStage<Void> delivered = run.listen(event -> {
            gate.join();
            heard.add(event);
        });

        launched.take().begin().share(found(30)).share(found(20)).share(found(10));

        assertThat(run.await().reason()).isEqualTo(Reason.TARGET);
        gate.complete(null);
        delivered.toCompletableFuture().join();
        assertThat(heard).hasSize(4).last().isInstanceOf(Event.Finished.class);
    }

    @Test
    void theJsonHasThePoolByNameAndAllWorkersLatencies() throws Exception {
        Request request = ladder(ONE, "cores=2", "pool=2");
        LiveRun run = engine.submit(request);
        for (ScriptedWorker worker :
                List.of(launched.take().begin(), launched.take().begin())) {
            Latencies latencies = new Latencies();
            latencies.record(Latency.NLP, 100_000);
            worker.report(new Report.Measured(latencies.drain(), 1000));
            worker.share(found(9), found(8), found(7));
        }
        incumbent(run, 7);
        run.stop();
        StringWriter text = new StringWriter();

        ResultJson.write(run.await(), "ladder", request.model(), text);

        JsonNode json = new ObjectMapper().readTree(text.toString());
        assertThat(json.at("/version").asInt()).isEqualTo(1);
        assertThat(json.at("/solution/rung").asDouble()).isEqualTo(7);
        assertThat(json.at("/alternatives").findValues("rung"))
                .extracting(JsonNode::asDouble)
                .containsExactly(8.0);
        assertThat(json.at("/latencyMillis/nlp/count").asInt()).isEqualTo(2);
        assertThat(json.at("/latencyMillis/nlp/p50").asDouble()).isEqualTo(0.1);
        assertThat(ResultJson.line(new Event.Finished(run.await())))
                .startsWith("{\"event\":\"finished\"")
                .contains("\"status\":\"feasible\",\"reason\":\"interrupted\",\"objective\":7.0");
    }

    private WorkerLink launch(Consumer<Report> reports) {
        ScriptedWorker worker = new ScriptedWorker(reports);
        launched.add(worker);
        return worker;
    }
}
