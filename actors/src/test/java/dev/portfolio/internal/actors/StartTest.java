package dev.portfolio.internal.actors;

import static dev.portfolio.internal.actors.Fixtures.next;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.actors.context.LiveRun;
import dev.portfolio.internal.actors.pool.WorkerLink;
import dev.portfolio.internal.engine.Event;
import dev.portfolio.internal.engine.Incumbent;
import dev.portfolio.internal.engine.Reason;
import dev.portfolio.internal.engine.Request;
import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.io.NlSource;
import dev.portfolio.internal.model.io.solution.SavedPoint;
import dev.portfolio.internal.worker.wire.Order;
import dev.portfolio.internal.worker.wire.Report;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What becomes of a start, and of limits that are none, with scripted workers. */
@Timeout(60)
class StartTest {
    private final BlockingQueue<ScriptedWorker> launched = new LinkedBlockingQueue<>();
    private final Coordinator engine = new Coordinator(this::launch, 0, Duration.ofMinutes(1));

    /** Minimise x = 1 + n / 2. The values are lines of an index and a number, parted by bars. */
    static Request withValuesInTheFile(String values, String... settings) {
        ModelBuilder builder = new ModelBuilder();
        Expression x = builder.continuous("x", 0, 10);
        Expression n = builder.integer("n", 0, 10);
        Request plain =
                Fixtures.request(builder.equal("link", x.minus(n.times(0.5)), 1).minimise(x), settings);
        String text = new String(plain.source().bytes(), UTF_8) + "x" + values.split("\\|").length + "\n"
                + values.replace('|', '\n') + "\n";
        return Request.of(NlSource.of("plan.nl", text.getBytes(UTF_8)), plain.settings());
    }

    @AfterEach
    void close() {
        engine.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"0 3|1 4", "0 1"})
    void feasibleValuesInTheFileAreTheFirstIncumbentEvenWithoutTheirZeros(String values) {
        LiveRun run = engine.submit(withValuesInTheFile(values, "preset=papers"));

        assertThat(run.best().orElseThrow().heuristic()).isEqualTo(Incumbent.START);
        awaitRemark(run, "is the first incumbent");
    }

    @Test
    void aNamedStartTakesThePlaceOfTheFilesValues() {
        LiveRun run = engine.submit(withValuesInTheFile("0 3|1 4").withStart(new double[] {4, 6}));

        assertThat(run.best().orElseThrow().objective()).isEqualTo(4);
    }

    @Test
    void defaultsAreNotHandedToAWorker() throws Exception {
        LiveRun run = engine.submit(withValuesInTheFile("0 0|1 0"));

        assertThat(launched.take().await(Order.Open.class, open -> true).start())
                .isEmpty();
        awaitRemark(run, "look like defaults");
    }

    @ParameterizedTest
    @ValueSource(strings = {"first=true", "stall=1ms"})
    void anotherWorkersEarlyFindDoesNotEndTheRunBeforeTheStartIsCompleted(String rule) throws Exception {
        LiveRun run =
                engine.submit(withValuesInTheFile("0 9|1 2", "cores=2", "duals=false", "prefer-start=false", rule));
        ScriptedWorker completing = launched.take();
        ScriptedWorker other = launched.take().begin();

        other.share(found(6, 10));
        Fixtures.incumbent(run, 6);
        // Long enough for a run that wrongly stopped to have given up on its workers.
        Thread.sleep(300);
        completing.share(found(2, 2)).begin();

        assertThat(run.await().best().orElseThrow().objective()).isEqualTo(2);
        assertThat(run.await().reason()).isIn(Reason.TARGET, Reason.STALL);
    }

    @Test
    void aLostWorkerDoesNotKeepTheRunWaitingForTheStart() throws Exception {
        LiveRun run = engine.submit(withValuesInTheFile("0 9|1 2", "cores=2", "duals=false", "first=true"));

        launched.take().kill();
        launched.take().begin().share(found(6, 10));

        assertThat(run.await().reason()).isEqualTo(Reason.TARGET);
        awaitRemark(run, "its worker was lost");
    }

    @Test
    void warningsAboutTheInputReachTheLog() {
        Request request = withValuesInTheFile("0 0");
        LiveRun run = engine.submit(Request.of(request.source().withNames("x\n", ""), request.settings())
                .withStart(new SavedPoint(new double[] {3, 4}, List.of("A name is unknown."))));

        awaitRemark(run, "plan.col has 1 name,");
        awaitRemark(run, "A name is unknown.");
    }

    @Test
    void hugeLimitsAreNone() throws Exception {
        LiveRun run = engine.submit(Fixtures.ladder("time=99999999", "stall=1e9", "target=7"));

        launched.take().begin().share(ScriptedWorker.found(9)).share(ScriptedWorker.found(7));

        assertThat(run.await().reason()).isEqualTo(Reason.TARGET);
    }

    private static Note found(double x, double n) {
        return new Note.Found(new Solution(new double[] {x, n}, x));
    }

    private static void awaitRemark(LiveRun run, String words) {
        next(run, Event.Remark.class, remark -> remark.text().contains(words));
    }

    private WorkerLink launch(Consumer<Report> reports) {
        ScriptedWorker worker = new ScriptedWorker(reports);
        launched.add(worker);
        return worker;
    }
}
