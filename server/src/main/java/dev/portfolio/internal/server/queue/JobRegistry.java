package dev.portfolio.internal.server.queue;

import dev.portfolio.internal.actors.Catalog;
import dev.portfolio.internal.engine.Incumbent;
import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.server.messages.Log;
import dev.portfolio.internal.server.messages.Refusal;
import dev.portfolio.internal.server.metrics.Metrics;
import dev.portfolio.internal.server.store.JobInputs;
import dev.portfolio.internal.server.store.JobOutcome;
import dev.portfolio.internal.server.store.JobSnapshot;
import dev.portfolio.internal.server.store.JobState;
import dev.portfolio.internal.server.store.JobStore;
import dev.portfolio.internal.server.store.LogLine;
import dev.portfolio.internal.server.store.StoreException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Every job as users see it. A change is on the disk before it is visible, with one exception: a failure that the disk
 * cannot take is shown at once and written later. Thread-safe, and the disk is never touched under the lock.
 */
public final class JobRegistry {
    private final JobStore store;
    private final Consumer<JobSnapshot> onEnd;
    private final Metrics metrics;
    private final Log log;

    /** The unfinished jobs, oldest first, and the failed ones that are still to be written. */
    private final Map<String, JobSnapshot> live = new LinkedHashMap<>();

    public JobRegistry(JobStore store, Consumer<JobSnapshot> onEnd, Metrics metrics, Log log) {
        this.store = store;
        this.onEnd = onEnd;
        this.metrics = metrics;
        this.log = log;
        metrics.expect(
                Metrics.Count.ENDED,
                Stream.of(JobState.FINISHED, JobState.STOPPED, JobState.FAILED).map(JobState::label));
        metrics.expect(
                Metrics.Count.INCUMBENTS,
                Stream.concat(
                        Stream.of(Incumbent.START),
                        Catalog.heuristics().stream().map(HeuristicType::name)));
        store.unfinished().forEach(job -> live.put(job.id(), job.paused()));
    }

    public JobStore store() {
        return store;
    }

    public JobSnapshot get(String id) {
        return find(id).orElseThrow(() -> Refusal.noSuchJob(id));
    }

    Optional<JobSnapshot> find(String id) {
        return findLive(id).or(() -> store.find(id));
    }

    /** Oldest first. */
    public List<JobSnapshot> unfinished() {
        return snapshot().stream().filter(job -> !job.hasEnded()).toList();
    }

    /** The unfinished jobs, oldest first, and then at most {@code limit} ended ones, latest first. */
    public List<JobSnapshot> list(int limit) {
        Map<String, JobSnapshot> jobs = new LinkedHashMap<>();
        snapshot().forEach(job -> jobs.put(job.id(), job));
        store.ended(limit).forEach(job -> jobs.putIfAbsent(job.id(), job));
        return List.copyOf(jobs.values());
    }

    /** Waits until a job is no longer as it was seen, or the time is up. */
    public synchronized void awaitChange(JobSnapshot seen, Duration patience) throws InterruptedException {
        long end = System.nanoTime() + patience.toNanos();
        for (long left = patience.toNanos();
                left > 0 && seen.equals(live.get(seen.id()));
                left = end - System.nanoTime()) {
            TimeUnit.NANOSECONDS.timedWait(this, left);
        }
    }

    void add(JobSnapshot job, JobInputs inputs, List<String> notices) {
        store.add(
                job,
                inputs,
                Stream.concat(Stream.of("Submitted."), notices.stream())
                        .map(LogLine::now)
                        .toList());
        show(job);
        log.note("Job " + job.id() + " (" + job.spec().name() + ") is queued");
    }

    void commit(JobSnapshot job, List<JobStore.Found> news, List<LogLine> lines) {
        store.save(job, news, withEnding(job, lines));
        news.forEach(found ->
                metrics.count(Metrics.Count.INCUMBENTS, found.incumbent().heuristic()));
        if (job.hasEnded()) {
            forget(job.id());
            // Only the store has the clean plan's objective.
            announceEnd(store.find(job.id()).orElse(job));
        } else {
            show(job);
        }
    }

    /** Ends a job without a search's verdict. */
    void end(JobSnapshot job, JobState state, String reason, @Nullable String message) {
        commit(job.ended(state, new JobOutcome(Instant.now(), job.status(), reason, message)), List.of(), List.of());
    }

    /** Fails a job, which keeps its best solution. This works on a full disk too. */
    void fail(String id, String reason, String message) {
        JobSnapshot job = get(id);
        try {
            end(job, JobState.FAILED, reason, message);
        } catch (StoreException e) {
            JobSnapshot failed =
                    job.ended(JobState.FAILED, new JobOutcome(Instant.now(), job.status(), reason, message));
            show(failed);
            announceEnd(failed);
            log.note("No job starts until the database can be written again");
        }
    }

    /** Whether a failure is still to be written, which means that the disk takes nothing. */
    boolean isBehind() {
        return snapshot().stream().anyMatch(JobSnapshot::hasEnded);
    }

    /** Writes the failures that the disk could not take earlier. */
    void catchUp() {
        for (JobSnapshot job : snapshot()) {
            if (job.hasEnded()) {
                store.save(job, List.of(), withEnding(job, List.of()));
                forget(job.id());
            }
        }
    }

    void delete(String id) {
        store.delete(id);
        forget(id);
        log.note("Job " + id + " is deleted");
    }

    private void announceEnd(JobSnapshot job) {
        JobOutcome ending = job.ending();
        if (ending != null) {
            metrics.count(Metrics.Count.ENDED, job.state().label());
            log.note("Job " + job.id() + " " + describe(job, ending));
            onEnd.accept(job);
        }
    }

    private static List<LogLine> withEnding(JobSnapshot job, List<LogLine> lines) {
        JobOutcome ending = job.ending();
        return ending == null
                ? lines
                : Stream.concat(lines.stream(), Stream.of(new LogLine(ending.at(), "The job " + describe(job, ending))))
                        .toList();
    }

    private static String describe(JobSnapshot job, JobOutcome ending) {
        return job.state().label() + ": " + ending.status() + " (" + ending.reason() + ")."
                + (ending.message() == null ? "" : " " + ending.message());
    }

    private synchronized Optional<JobSnapshot> findLive(String id) {
        return Optional.ofNullable(live.get(id));
    }

    private synchronized List<JobSnapshot> snapshot() {
        return new ArrayList<>(live.values());
    }

    private synchronized void show(JobSnapshot job) {
        live.put(job.id(), job);
        notifyAll();
    }

    private synchronized void forget(String id) {
        live.remove(id);
        notifyAll();
    }
}
