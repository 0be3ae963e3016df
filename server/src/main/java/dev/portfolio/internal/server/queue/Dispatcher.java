package dev.portfolio.internal.server.queue;

import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.engine.Reason;
import dev.portfolio.internal.server.messages.Log;
import dev.portfolio.internal.server.messages.Refusal;
import dev.portfolio.internal.server.metrics.Metrics;
import dev.portfolio.internal.server.store.JobFacts;
import dev.portfolio.internal.server.store.JobInputs;
import dev.portfolio.internal.server.store.JobSnapshot;
import dev.portfolio.internal.server.store.JobSpec;
import dev.portfolio.internal.server.store.JobState;
import dev.portfolio.internal.server.store.StoreException;
import dev.portfolio.internal.server.store.Timing;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Carries out the {@link CorePlanner}'s plan. A job that has a {@link TurnRunner} is changed by that alone, and any other only
 * under this object's lock.
 */
public final class Dispatcher implements AutoCloseable {
    private static final long TICK_MILLIS = 200;
    private static final long HOUSEKEEPING_MILLIS = 2000;
    private static final int ID_BYTES = 6;

    /** A job that counts work cannot say when it will end, only that it has not yet. */
    private static final Duration ANY_MOMENT = Duration.ofSeconds(1);

    private final Policy policy;
    private final TurnTools tools;
    private final JobRegistry registry;
    private final Metrics metrics;
    private final Log log;
    private final CorePlanner planner;
    private final LateExplanations explanations;
    private final Map<String, TurnRunner> turns = new ConcurrentHashMap<>();
    private final SecureRandom random = new SecureRandom();
    private final Object admission = new Object();
    private final ScheduledExecutorService timer =
            Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "portfolio-dispatcher"));
    private boolean closed;

    /**
     * The operator's limits.
     *
     * @param maxQueue the most unfinished jobs
     * @param expiry how long an ended job is kept; null for ever
     */
    public record Policy(int cores, int maxQueue, @Nullable Duration expiry) {}

    public Dispatcher(Policy policy, TurnTools tools) {
        this.policy = policy;
        this.tools = tools;
        registry = tools.registry();
        metrics = tools.metrics();
        log = tools.log();
        metrics.expect(Metrics.Count.INTERRUPTIONS, Stream.of("paused", "worker_lost"));
        planner = new CorePlanner(policy.cores(), InstantSource.system());
        explanations = new LateExplanations(tools);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The tasks log their own failures and end with the timer.
    public void start() {
        timer.scheduleWithFixedDelay(() -> guarded(this::dispatch), 0, TICK_MILLIS, TimeUnit.MILLISECONDS);
        timer.scheduleWithFixedDelay(() -> guarded(this::keepHouse), 0, HOUSEKEEPING_MILLIS, TimeUnit.MILLISECONDS);
    }

    public Policy policy() {
        return policy;
    }

    public int coresInUse() {
        return turns.values().stream().mapToInt(TurnRunner::cores).sum();
    }

    /** The ids of the waiting jobs, in the order in which they will run. */
    public List<String> line() {
        return planner.line(demands(Instant.now())).stream().map(CoreDemand::id).toList();
    }

    public void requireRoom() {
        if (registry.unfinished().size() >= policy.maxQueue()) {
            throw new Refusal(
                    429,
                    "The queue is full: it holds " + policy.maxQueue()
                            + " unfinished jobs. Submit again later, or have the operator raise --max-queue.");
        }
    }

    /** Returns once the job is on the disk. The notices open its log. */
    public JobSnapshot submit(JobSpec spec, JobFacts facts, JobInputs inputs, List<String> notices) {
        byte[] id = new byte[ID_BYTES];
        random.nextBytes(id);
        JobSnapshot job = JobSnapshot.queued(HexFormat.of().formatHex(id), spec, facts, Instant.now());
        synchronized (admission) {
            requireRoom();
            registry.add(job, inputs, notices);
        }
        dispatchSoon();
        return job;
    }

    /** Returns the job once it has ended. One that had ended already stays as it was. */
    public JobSnapshot stop(String id) {
        for (TurnRunner turn = stopUnlessRunning(id); turn != null; turn = stopUnlessRunning(id)) {
            turn.stop();
            turn.over().join();
        }
        return registry.get(id);
    }

    private synchronized @Nullable TurnRunner stopUnlessRunning(String id) {
        reap();
        TurnRunner turn = turns.get(id);
        JobSnapshot job = registry.get(id);
        if (turn == null && !job.hasEnded()) {
            String message = job.usage().turns() == 0 ? "It was cancelled before it ran." : null;
            registry.end(job, JobState.STOPPED, Reason.INTERRUPTED.label(), message);
        }
        return turn;
    }

    public void delete(String id) {
        stop(id);
        registry.delete(id);
    }

    private void dispatchSoon() {
        try {
            timer.execute(() -> guarded(this::dispatch));
        } catch (RejectedExecutionException shuttingDown) {
            // The next daemon finds the job on the disk.
        }
    }

    private synchronized void dispatch() {
        if (closed) {
            return;
        }
        reap();
        Instant now = Instant.now();
        registry.unfinished().stream()
                .filter(job -> !turns.containsKey(job.id())
                        && job.spec().timing().left(job.usage().time(), now).toMillis() <= 0)
                .forEach(this::endOutOfTime);
        List<CoreDemand> plan = planner.plan(demands(now));
        Set<String> planned = plan.stream().map(CoreDemand::id).collect(Collectors.toSet());
        turns.forEach((id, turn) -> {
            if (!planned.contains(id)) {
                turn.pause();
            }
        });
        if (registry.isBehind()) {
            // Every job that started now would fail too, and one full disk would cost the whole queue.
            return;
        }
        for (CoreDemand demand : plan) {
            // A job that is being paused holds its cores until it has let go of them.
            if (!turns.containsKey(demand.id()) && coresInUse() + demand.cores() <= policy.cores()) {
                explanations.yieldCores();
                begin(registry.get(demand.id()), demand);
            }
        }
        if (turns.keySet().equals(planned)) {
            explanations.use(policy.cores() - coresInUse());
        }
    }

    private void reap() {
        turns.values().removeIf(turn -> turn.over().isDone());
    }

    private List<CoreDemand> demands(Instant now) {
        List<CoreDemand> demands = new ArrayList<>();
        for (JobSnapshot job : registry.unfinished()) {
            TurnRunner turn = turns.get(job.id());
            Timing timing = job.spec().timing();
            Duration used = turn == null ? job.usage().time() : turn.used();
            Duration left = timing.left(used, now);
            if (job.spec().countsWork()) {
                Duration expected = Timing.budgetOf(job.spec().settings().get(RunSettings.WORK))
                        .minus(used);
                left = Collections.min(List.of(left, Collections.max(List.of(expected, ANY_MOMENT))));
            }
            Instant notBefore = timing.notBefore();
            demands.add(new CoreDemand(
                    job.id(),
                    // The daemon may have been restarted with fewer cores.
                    Math.min(job.spec().cores(), policy.cores()),
                    job.spec().priority(),
                    notBefore != null && notBefore.isAfter(job.submitted()) ? notBefore : job.submitted(),
                    timing.until(),
                    left,
                    used,
                    turn == null ? null : turn.began(),
                    turn != null && turn.isRepeatable()));
        }
        return demands;
    }

    private void endOutOfTime(JobSnapshot job) {
        if (job.usage().turns() == 0) {
            registry.fail(
                    job.id(),
                    Reason.TIME.label(),
                    "The deadline passed before the job could run. Submit it again with a later one.");
            return;
        }
        try {
            boolean planless = job.best() == null;
            registry.end(
                    job.withFacts(job.facts().awaitingExplanation(planless)),
                    JobState.FINISHED,
                    Reason.TIME.label(),
                    null);
            if (planless) {
                explanations.add(job.id());
            }
        } catch (StoreException e) {
            registry.fail(job.id(), "storage", String.valueOf(e.getMessage()));
        }
    }

    private void begin(JobSnapshot job, CoreDemand demand) {
        if (job.usage().turns() == 0) {
            metrics.time(Metrics.Time.JOB, "waiting", Duration.between(demand.ready(), Instant.now()));
        }
        TurnRunner turn = new TurnRunner(job, demand.cores(), tools);
        new Thread(
                        () -> {
                            turn.run();
                            if (turn.leftExplaining()) {
                                explanations.add(job.id());
                            }
                            dispatchSoon();
                        },
                        "portfolio-job-" + job.id())
                .start();
        turns.put(job.id(), turn);
    }

    private void keepHouse() {
        try {
            registry.catchUp();
            Duration expiry = policy.expiry();
            if (expiry != null) {
                registry.store().endedBefore(Instant.now().minus(expiry)).forEach(registry::delete);
            }
        } catch (StoreException diskStillFull) {
            // The jobs that it failed have said so, and the next round tries again.
        }
    }

    private void guarded(Runnable task) {
        try {
            task.run();
        } catch (RuntimeException | OutOfMemoryError e) {
            log.bug("managing the queue", e);
        }
    }

    /** Pauses the running jobs, and returns when their progress is on the disk. */
    @Override
    public void close() {
        synchronized (this) {
            closed = true;
        }
        timer.shutdown();
        turns.values().forEach(TurnRunner::pause);
        turns.values().forEach(turn -> turn.over().join());
        explanations.close();
    }
}
