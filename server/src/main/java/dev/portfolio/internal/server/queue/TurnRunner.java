package dev.portfolio.internal.server.queue;

import dev.portfolio.internal.config.SettingException;
import dev.portfolio.internal.engine.Event;
import dev.portfolio.internal.engine.Reason;
import dev.portfolio.internal.engine.Request;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.engine.RunHandle;
import dev.portfolio.internal.engine.Status;
import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.server.metrics.Metrics;
import dev.portfolio.internal.server.store.JobOutcome;
import dev.portfolio.internal.server.store.JobSnapshot;
import dev.portfolio.internal.server.store.JobState;
import dev.portfolio.internal.server.store.StoreException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/**
 * One stretch of a job's search, from its best solution and its last checkpoint. It runs on a thread of its own, which alone changes the
 * job meanwhile, so a slow disk holds up neither the search nor the queue.
 */
final class TurnRunner {
    /** A crash forgets at most this much of the time that a job has used. */
    private static final Duration BETWEEN_COMMITS = Duration.ofSeconds(1);

    /** With less of the job's time left, its explanation comes after its end. */
    private static final Duration WORTH_EXPLAINING = Duration.ofSeconds(3);

    /** For stopping an explanation, and storing it. */
    private static final Duration CLOSING = Duration.ofMillis(500);

    private final JobSnapshot before;
    private final int cores;
    private final TurnTools tools;
    private final TurnLedger ledger;
    private final CheckpointKeeper checkpoints;
    private final Instant began = Instant.now();
    private final long origin = System.nanoTime();

    private final CompletableFuture<Void> interruption = new CompletableFuture<>();
    private final CompletableFuture<Void> over = new CompletableFuture<>();
    private volatile boolean stopped;

    TurnRunner(JobSnapshot job, int cores, TurnTools tools) {
        before = job;
        this.cores = cores;
        this.tools = tools;
        ledger = new TurnLedger(job, tools);
        checkpoints = new CheckpointKeeper(tools.registry().store(), job.id());
    }

    int cores() {
        return cores;
    }

    Instant began() {
        return began;
    }

    /** The job's running time over all turns. */
    Duration used() {
        return before.usage().time().plusNanos(System.nanoTime() - origin);
    }

    /** Whether a pause would cost the job its repeatability. */
    boolean isRepeatable() {
        return before.spec().countsWork() && before.usage().turns() == 0;
    }

    /** Whether the job has ended, and left its explanation for later. Ask only once {@link #run} has returned. */
    boolean leftExplaining() {
        return ledger.job().facts().explaining();
    }

    /** Asks for the job to go back into the queue. */
    void pause() {
        interruption.complete(null);
    }

    /** Asks for the job to end. */
    void stop() {
        stopped = true;
        pause();
    }

    /** Completes when the cores are free and the job's new state is visible. */
    CompletableFuture<Void> over() {
        return over;
    }

    void run() {
        JobRegistry registry = tools.registry();
        try {
            take();
        } catch (StoreException e) {
            registry.fail(before.id(), "storage", String.valueOf(e.getMessage()));
        } catch (InputException | SettingException e) {
            registry.fail(before.id(), Reason.FAILED.label(), String.valueOf(e.getMessage()));
        } catch (OutOfMemoryError e) {
            registry.fail(
                    before.id(),
                    Reason.FAILED.label(),
                    "The daemon ran out of memory for this job. Give it a larger heap.");
        } catch (RuntimeException | InterruptedException | StackOverflowError e) {
            tools.log().bug("running job " + before.id(), e);
            registry.fail(
                    before.id(), Reason.FAILED.label(), "An internal error, of which the daemon's log has more: " + e);
        } finally {
            over.complete(null);
        }
    }

    private void take() throws InterruptedException {
        ledger.change(job -> job.starting(began));
        int turn = ledger.job().usage().turns();
        ledger.tell("Turn " + turn + " begins on " + cores + " of the cores.");
        if (before.spec().countsWork() && turn > 1) {
            ledger.warn("The result is not repeatable, because the daemon was restarted during the job.");
        }
        ledger.commit();
        tools.log().note("Job " + before.id() + " begins turn " + turn + " on " + cores + " of the cores");
        Duration time = before.spec().timing().left(before.usage().time(), began);
        Request fresh =
                TurnRequests.next(before, cores, time, tools.registry().store()).withOrigin(origin);
        Request request = checkpoints.last().map(fresh::resuming).orElse(fresh);
        ledger.change(job -> job.withFacts(job.facts().runByThisRelease(request.source())));
        try (RunHandle run = tools.engine().submit(request)) {
            Result result = follow(run);
            ledger.count(used(), result.heuristics());
            ledger.close(result, request.model());
            conclude(result);
            ledger.commit();
            if (!ledger.job().hasEnded()) {
                checkpoints.keep(run);
            }
        }
    }

    private Result follow(RunHandle run) throws InterruptedException {
        BlockingQueue<Event> events = new LinkedBlockingQueue<>();
        run.listen(events::add);
        CompletionStage<Void> asked = interruption;
        asked.thenRun(run::stop);
        while (true) {
            List<Event> batch = new ArrayList<>();
            Optional.ofNullable(events.poll(BETWEEN_COMMITS.toMillis(), TimeUnit.MILLISECONDS))
                    .ifPresent(batch::add);
            events.drainTo(batch);
            ledger.count(used(), run.statistics());
            for (Event event : batch) {
                if (event instanceof Event.Finished finished) {
                    return finished.result();
                }
                ledger.hear(event);
            }

            ledger.commit();
            checkpoints.keepIfDue(run);
        }
    }

    private void conclude(Result result) {
        boolean cutShort =
                result.reason() == Reason.INTERRUPTED || (result.reason() == Reason.FAILED && interruption.isDone());
        if (cutShort && stopped) {
            end(JobState.STOPPED, result);
        } else if (cutShort) {
            tools.metrics().count(Metrics.Count.INTERRUPTIONS, "paused");
            ledger.tell("The job is paused.");
            ledger.change(JobSnapshot::paused);
        } else if (result.reason() == Reason.FAILED) {
            end(JobState.FAILED, result);
        } else {
            end(JobState.FINISHED, ledger.job().best() == null ? explain(result) : result);
        }
    }

    /** Explains in the time that the search has left over. Returns the result, without a proof that this has refuted. */
    private Result explain(Result result) {
        JobExplainer explainer = new JobExplainer(tools);
        Duration whole = JobExplainer.timeFor(ledger.job());
        Duration time = Collections.min(List.of(
                whole, before.spec().timing().left(used(), Instant.now()).minus(CLOSING)));
        Optional<JobExplainer.Explained> found = Optional.empty();
        if (time.compareTo(WORTH_EXPLAINING) >= 0) {
            ledger.tell("Finding out why there is no solution, for at most " + time.toSeconds() + " s.");
            ledger.commit();
            found = explainer
                    .explain(ledger.job(), cores, time, interruption)
                    .filter(JobExplainer.Explained::saysSomething);
            found.ifPresent(explained -> ledger.change(job -> explainer.record(job, explained)));
            ledger.count(used(), result.heuristics());
        }
        Status verdict = found.map(explained -> explained.why().status()).orElse(Status.UNKNOWN);
        boolean unfinished = verdict == Status.UNKNOWN && (!time.equals(whole) || interruption.isDone());
        ledger.change(job -> job.withFacts(job.facts().awaitingExplanation(unfinished)));
        return verdict == Status.FEASIBLE
                        && result.status() == Status.INFEASIBLE
                        && !result.planning().restricted()
                ? result.toBuilder()
                        .status(Status.UNKNOWN)
                        .reason(Reason.EXHAUSTED)
                        .detail("")
                        .build()
                : result;
    }

    private void end(JobState state, Result result) {
        JobSnapshot job = ledger.job();
        if (isRepeatable() && !result.repeatable()) {
            String cause = state == JobState.STOPPED
                    ? "the job was stopped"
                    : result.reason() == Reason.TIME
                            ? "its time was up before its work was done"
                            : "the search was disturbed: see the log";
            ledger.warn("The result is not repeatable, because " + cause + ".");
        }
        // A turn may be over before its workers have looked at the solution that it started from.
        String status = result.status() == Status.UNKNOWN || (result.pool().isEmpty() && job.best() != null)
                ? job.status()
                : result.status().label();
        String detail = result.detail().isEmpty() ? null : result.detail();
        ledger.change(last -> last.ended(
                state, new JobOutcome(Instant.now(), status, result.reason().label(), detail)));
    }
}
