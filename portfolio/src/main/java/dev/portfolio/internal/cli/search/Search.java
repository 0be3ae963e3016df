package dev.portfolio.internal.cli.search;

import dev.portfolio.internal.actors.Catalog;
import dev.portfolio.internal.actors.Coordinator;
import dev.portfolio.internal.cli.log.RunLog;
import dev.portfolio.internal.cli.process.Exit;
import dev.portfolio.internal.cluster.Hub;
import dev.portfolio.internal.config.Durations;
import dev.portfolio.internal.config.MemoryBudget;
import dev.portfolio.internal.config.PlanningSettings;
import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.engine.Event;
import dev.portfolio.internal.engine.Provenance;
import dev.portfolio.internal.engine.Reason;
import dev.portfolio.internal.engine.Request;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.engine.ResultBuilder;
import dev.portfolio.internal.engine.RunHandle;
import dev.portfolio.internal.engine.Status;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.io.NlSource;
import dev.portfolio.internal.model.io.PointFiles;
import dev.portfolio.internal.model.util.Daemons;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One search, from the model's file to the files of its result. Another thread does the loading, and the caller's
 * only watches the clock and the signals, so the end comes on time whatever the others are busy with.
 */
public final class Search {
    /** How long the engine may take to report once it should have stopped. */
    private static final double GRACE_SECONDS = 0.5;

    /** How long the engine may take to end its workers. After that they notice by themselves that we are gone. */
    private static final double CLOSING_SECONDS = 0.2;

    /** About what it costs to write one value of a point. On a huge model the search ends that much sooner. */
    private static final double SECONDS_PER_VALUE = 1e-6;

    private static final double NANOS_PER_SECOND = 1e9;

    private final SearchOrder order;
    private final Launch launch;
    private final double budget;
    private final long origin;
    private final Outputs outputs;
    private final RunLog log;
    private final Recorder recorder;
    private final CompletableFuture<Result> finished = new CompletableFuture<>();
    private volatile int workers;
    private volatile @Nullable RunHandle run;
    private Optional<Hub> hub = Optional.empty();

    public Search(SearchOrder order, Launch launch) {
        this.order = order;
        this.launch = launch;
        budget = RunSettings.timeLimit(order.settings());
        workers = RunSettings.workers(order.settings());
        outputs = new Outputs(order);
        outputs.requireUsable();
        origin = launch.origin();
        log = new RunLog(order.log(), System.out, budget, order.settings().get(RunSettings.WORK), this::elapsed);
        recorder = new Recorder(order, outputs, log);
    }

    /** Adds a sentence to the log, from any thread. */
    public void remark(String text) {
        log.show(new Event.Remark(elapsed(), text));
    }

    /** Lets the search use the nodes of a hub, which it closes at its end. */
    public void borrowFrom(Hub nodes) {
        hub = Optional.of(nodes);
    }

    /** Searches, and returns when the files and the log are written and the workers are gone. */
    public Ending complete() {
        try (log) {
            try {
                Thread loader = Daemons.factory("loader").newThread(this::load);
                loader.setUncaughtExceptionHandler((thread, failure) -> finished.completeExceptionally(failure));
                loader.start();
                Result result = awaitResultOrRecordFailure();
                if (result.reason() == Reason.FAILED) {
                    Exit.complain(result.detail());
                }
                return recorder.end(withUsersSettings(result));
            } finally {
                boolean answered = finished.isDone();
                await(CompletableFuture.runAsync(() -> launch.engines().release(answered)), CLOSING_SECONDS);
                hub.ifPresent(Hub::close);
            }
        }
    }

    private void load() {
        NlSource source = NlSource.read(order.model())
                .withObjective(PlanningSettings.objective(order.settings()).orElse(1));
        recorder.read(source);
        double length = RunSettings.countsWork(order.settings())
                ? Math.min(budget, order.settings().get(RunSettings.WORK))
                : budget;
        workers = MemoryBudget.of(order.settings())
                .forModel(source.bytes().length)
                .affordable(workers);
        Engines.Needs needs =
                new Engines.Needs(workers, order.settings().get(RunSettings.MEMORY), length, source.bytes().length);
        Coordinator started = launch.engines()
                .meeting(needs, () -> Coordinator.start(workers, source, order.settings(), length, launch.actors()));
        hub.ifPresent(nodes -> started.onSubmit(nodes::serve));
        Catalog.validate(order.settings());
        Model model = source.parse();
        Request cold = Request.of(source, model, withTimeToWrite(model)).withOrigin(origin);
        Request request = order.start()
                .map(file -> cold.withStart(PointFiles.read(file, model)))
                .orElse(cold);
        RunHandle submitted = started.submit(request);
        recorder.begin(source, model, workers);
        run = submitted;
        launch.observe(submitted);

        submitted.listen(event -> {
            recorder.accept(event, submitted.best());
            if (event instanceof Event.Finished end) {
                finished.complete(end.result());
            }
        });
    }

    private Result withUsersSettings(Result result) {
        Provenance run = result.provenance()
                .orElseGet(() -> new Provenance(
                        Provenance.RELEASE, order.settings(), "", Instant.now().truncatedTo(ChronoUnit.SECONDS)));
        return result.toBuilder()
                .provenance(Optional.of(run.withSettings(order.settings())))
                .build();
    }

    private Settings withTimeToWrite(Model model) {
        if (Durations.isUnlimited(budget)) {
            return order.settings();
        }
        double writing = SECONDS_PER_VALUE * outputs.numbersWritten(model);
        return order.settings().with(RunSettings.TIME.key(), Double.toString(Math.max(budget / 2, budget - writing)));
    }

    /** Bad input leaves an earlier run's files alone. After a failure of ours they would pass for this run's. */
    private Result awaitResultOrRecordFailure() {
        try {
            return awaitResult();
        } catch (CompletionException e) {
            if (!Exit.isBadInput(e)) {
                recorder.end(cutShort(run, Reason.FAILED));
            }
            throw e;
        }
    }

    private Result awaitResult() {
        await(CompletableFuture.anyOf(finished, launch.interrupted()), budget - elapsed());
        boolean interrupted = launch.interrupted().isDone();
        RunHandle current = run;
        if (current != null) {
            if (interrupted) {
                current.stop();
            }
            await(finished, GRACE_SECONDS);
        }
        return finished.isDone() ? finished.join() : cutShort(current, interrupted ? Reason.INTERRUPTED : Reason.TIME);
    }

    /** Stands in for the result of an engine that has not started or has not answered. */
    private Result cutShort(@Nullable RunHandle current, Reason reason) {
        ResultBuilder known = current == null
                ? Result.builder(Status.UNKNOWN, reason).seconds(elapsed()).detail("The model was still being loaded.")
                : current.soFar(reason, elapsed());
        return known.workers(workers).build();
    }

    private double elapsed() {
        return (System.nanoTime() - origin) / NANOS_PER_SECOND;
    }

    private static void await(CompletableFuture<?> event, double seconds) {
        event.thenAccept(value -> {})
                .completeOnTimeout(null, (long) (seconds * NANOS_PER_SECOND), TimeUnit.NANOSECONDS)
                .join();
    }
}
