package dev.portfolio.internal.server.queue;

import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.config.SettingException;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.engine.Engine;
import dev.portfolio.internal.engine.Event;
import dev.portfolio.internal.engine.Reason;
import dev.portfolio.internal.engine.Request;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.engine.RunHandle;
import dev.portfolio.internal.engine.Status;
import dev.portfolio.internal.model.Checker;
import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.io.text.Numbers;
import dev.portfolio.internal.server.messages.Log;
import dev.portfolio.internal.server.metrics.Metrics;
import dev.portfolio.internal.server.store.HeuristicTotals;
import dev.portfolio.internal.server.store.JobInputs;
import dev.portfolio.internal.server.store.JobOutcome;
import dev.portfolio.internal.server.store.JobSnapshot;
import dev.portfolio.internal.server.store.JobState;
import dev.portfolio.internal.server.store.JobStore.Found;
import dev.portfolio.internal.server.store.LogLine;
import dev.portfolio.internal.server.store.StoreException;
import dev.portfolio.internal.server.store.StoredIncumbent;
import dev.portfolio.internal.server.store.UnmetRequirement;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One stretch of a job's search, from its best solution and its last checkpoint. It runs on a thread of its own, which alone changes the
 * job meanwhile, so a slow disk holds up neither the search nor the queue.
 */
final class TurnRunner {
    /** A crash forgets at most this much of the time that a job has used. */
    private static final Duration BETWEEN_COMMITS = Duration.ofSeconds(1);

    /** Keeps a later turn from repeating the first one's random choices. */
    private static final long SEED_STRIDE = 1_000_003;

    /** As many as {@code portfolio run} shows. */
    private static final int WORST_KEPT = 5;

    /** Cleaning changes an objective by less than this gap. */
    private static final double SAME_SOLUTION = 1e-6;

    private final Engine engine;
    private final JobRegistry registry;
    private final Metrics metrics;
    private final Log log;
    private final CheckpointKeeper checkpoints;
    private final int cores;
    private final JobSnapshot.Usage before;
    private final @Nullable Double boundBefore;
    private final Instant began = Instant.now();
    private final long origin = System.nanoTime();
    private final CompletableFuture<Void> over = new CompletableFuture<>();
    private final List<Found> news = new ArrayList<>();
    private final List<LogLine> lines = new ArrayList<>();
    private volatile boolean interrupted;
    private volatile boolean stopped;
    private volatile @Nullable RunHandle search;
    private JobSnapshot job;

    TurnRunner(JobSnapshot job, int cores, Engine engine, JobRegistry registry, Metrics metrics, Log log) {
        this.job = job;
        this.cores = cores;
        this.engine = engine;
        this.registry = registry;
        this.metrics = metrics;
        this.log = log;
        checkpoints = new CheckpointKeeper(registry.store(), job.id());
        before = job.usage();
        boundBefore = job.evidence().bound();
    }

    int cores() {
        return cores;
    }

    Instant began() {
        return began;
    }

    /** The job's running time over all turns. */
    Duration used() {
        return before.time().plusNanos(System.nanoTime() - origin);
    }

    /** Asks for the job to go back into the queue. */
    void pause() {
        interrupted = true;
        RunHandle run = search;
        if (run != null) {
            run.stop();
        }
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
        try {
            search();
        } catch (StoreException e) {
            registry.fail(job.id(), "storage", String.valueOf(e.getMessage()));
        } catch (InputException | SettingException e) {
            registry.fail(job.id(), Reason.FAILED.label(), String.valueOf(e.getMessage()));
        } catch (OutOfMemoryError e) {
            registry.fail(
                    job.id(),
                    Reason.FAILED.label(),
                    "The daemon ran out of memory for this job. Give it a larger heap.");
        } catch (RuntimeException | InterruptedException | StackOverflowError e) {
            log.bug("running job " + job.id(), e);
            registry.fail(
                    job.id(), Reason.FAILED.label(), "An internal error, of which the daemon's log has more: " + e);
        } finally {
            over.complete(null);
        }
    }

    private void search() throws InterruptedException {
        job = job.starting(began);
        tell("Turn " + job.usage().turns() + " begins on " + cores + " of the cores.");
        commit();
        log.note("Job " + job.id() + " begins turn " + job.usage().turns() + " on " + cores + " of the cores");
        Request request = request();
        try (RunHandle run = engine.submit(request)) {
            BlockingQueue<Event> events = new LinkedBlockingQueue<>();
            run.listen(events::add);
            search = run;
            if (interrupted) {
                run.stop();
            }
            List<Event> batch = new ArrayList<>();
            while (job.state() == JobState.RUNNING) {
                Event first = events.poll(BETWEEN_COMMITS.toMillis(), TimeUnit.MILLISECONDS);
                if (first != null) {
                    batch.add(first);
                    events.drainTo(batch);
                }
                job = job.having(used(), tallies(run.statistics()));
                batch.forEach(event -> handle(event, request.model()));
                commit();
                batch.clear();
                if (job.state() == JobState.RUNNING) {
                    checkpoints.keepIfDue(run);
                } else if (!job.hasEnded()) {
                    checkpoints.keep(run);
                }
            }
        }
    }

    private void commit() {
        registry.commit(job, news, lines);
        news.clear();
        lines.clear();
    }

    private void tell(String sentence) {
        lines.add(LogLine.now(sentence));
    }

    private Request request() {
        Duration left = job.spec().timing().left(before.time(), began);
        Settings asked = job.spec().settings();
        Settings settings = asked.with(RunSettings.CORES.key(), Integer.toString(cores))
                .with(RunSettings.OVERSUBSCRIBE.key(), "true")
                .with(RunSettings.TIME.key(), Math.max(1, left.toMillis()) + "ms")
                .with(
                        RunSettings.SEED.key(),
                        Long.toString(asked.get(RunSettings.SEED) + SEED_STRIDE * before.turns()));
        JobInputs inputs = registry.store().inputs(job.id()).orElseThrow();
        Request fresh = Request.of(inputs.source(job.spec().name()), settings).withOrigin(origin);
        Request request = checkpoints.last().map(fresh::resuming).orElse(fresh);
        double[] start = registry.store()
                .incumbent(job.id(), job.incumbents())
                .map(Found::point)
                .orElse(inputs.start());
        return start == null ? request : request.withStart(start);
    }

    private void handle(Event event, Model model) {
        if (event instanceof Event.Improved improved
                && job.isImprovedBy(improved.incumbent().objective())) {
            Found found = found(job.incumbents() + 1, improved.incumbent());
            if (job.best() == null) {
                metrics.time(Metrics.Time.JOB, "first_solution", used());
                tell("The first solution is by " + found.incumbent().heuristic() + ", with the objective "
                        + Numbers.format(found.incumbent().objective()) + ".");
            }
            news.add(found);
            job = job.improved(found.incumbent());
        } else if (event instanceof Event.Bound bound) {
            job = job.bounded(bound.value());
        } else if (event instanceof Event.WorkerLost lost) {
            metrics.count(Metrics.Count.INTERRUPTIONS, "worker_lost");
            log.note("Job " + job.id() + " lost a worker, which " + lost.cause());
            tell("Worker " + (lost.worker() + 1) + " " + lost.cause() + ", and is replaced.");
        } else if (event instanceof Event.Retired retired) {
            tell(retired.heuristic() + " kept failing and is retired: " + retired.cause());
        } else if (event instanceof Event.Remark remark) {
            tell(remark.text());
        } else if (event instanceof Event.Finished finished) {
            keepEvidence(finished.result(), model);
            conclude(finished.result());
        }
    }

    /** The result has the last word on this turn's bounds, since a search may take one back. */
    private void keepEvidence(Result result, Model model) {
        job = job.withBound(result.status() == Status.UNBOUNDED ? null : boundBefore);
        result.bound().ifPresent(bound -> job = job.bounded(bound));
        result.leastViolating()
                .ifPresent(point -> job = job.nearlySolved(new Checker(model)
                        .worstViolations(point, WORST_KEPT).stream()
                                .map(UnmetRequirement::of)
                                .toList()));
    }

    private void conclude(Result result) {
        result.latencies().forEach((kind, micros) -> metrics.time(Metrics.Time.SEARCH, kind.label(), micros));
        job = job.having(used(), tallies(result.heuristics()));
        StoredIncumbent best = job.best();
        tell("Turn " + job.usage().turns() + " ends "
                + (best == null
                        ? "without a solution."
                        : "with solution " + best.number() + ", by " + best.heuristic() + ", of the objective "
                                + Numbers.format(best.objective()) + "."));
        saveAlternatives(result);
        saveFinalPlan(result);
        boolean cutShort = result.reason() == Reason.INTERRUPTED || (result.reason() == Reason.FAILED && interrupted);
        if (cutShort && !stopped) {
            metrics.count(Metrics.Count.INTERRUPTIONS, "paused");
            tell("The job is paused.");
            job = job.paused();
            return;
        }
        JobState state =
                cutShort ? JobState.STOPPED : result.reason() == Reason.FAILED ? JobState.FAILED : JobState.FINISHED;
        // A turn may be over before its workers have looked at the solution that it started from.
        String status = result.status() == Status.UNKNOWN || (result.pool().isEmpty() && job.best() != null)
                ? job.status()
                : result.status().label();
        String detail = result.detail().isEmpty() ? null : result.detail();
        job = job.ended(
                state, new JobOutcome(Instant.now(), status, result.reason().label(), detail));
    }

    private void saveAlternatives(Result result) {
        List<Found> alternatives = new ArrayList<>();
        for (int rank = 1; rank < result.pool().size(); rank++) {
            alternatives.add(found(rank, result.pool().get(rank)));
        }
        if (!alternatives.isEmpty()) {
            registry.store().saveAlternatives(job.id(), alternatives);
        }
    }

    /** A turn may be over before it has reached the job's best solution, and then has nothing to add to that. */
    private void saveFinalPlan(Result result) {
        StoredIncumbent best = job.best();
        if (best == null
                || result.best().isEmpty()
                || Result.gap(best.objective(), result.best().get().objective()) > SAME_SOLUTION) {
            return;
        }
        commit();
        StoredIncumbent clean =
                new StoredIncumbent(best.number(), result.best().get().objective(), best.heuristic(), best.seconds());
        try {
            registry.store()
                    .saveFinalPlan(
                            job.id(),
                            new Found(clean, result.best().get().point(), result.prices(), result.whyNoPrices()));
            result.noteOnPrices().ifPresent(this::tell);
        } catch (StoreException noRoom) {
            tell("The dual values could not be stored. " + noRoom.getMessage());
        }
    }

    private Found found(int number, dev.portfolio.internal.engine.Incumbent solution) {
        double seconds = (before.time().toMillis() + Math.rint(1000 * solution.seconds())) / 1000;
        return new Found(
                new StoredIncumbent(number, solution.objective(), solution.heuristic(), seconds), solution.point());
    }

    private List<HeuristicTotals> tallies(List<Result.HeuristicStatistics> thisTurn) {
        Map<String, HeuristicTotals> sums = new LinkedHashMap<>();
        before.tallies().forEach(tally -> sums.put(tally.name(), tally));
        for (Result.HeuristicStatistics each : thisTurn) {
            if (each.slices() > 0 || each.improved() > 0) {
                sums.merge(
                        each.name(),
                        new HeuristicTotals(each.name(), each.seconds(), each.slices(), each.improved()),
                        HeuristicTotals::plus);
            }
        }
        return List.copyOf(sums.values());
    }
}
