package dev.portfolio.internal.server.queue;

import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.engine.Request;
import dev.portfolio.internal.server.store.JobInputs;
import dev.portfolio.internal.server.store.JobSnapshot;
import dev.portfolio.internal.server.store.JobStore;
import dev.portfolio.internal.server.store.Timing;
import java.time.Duration;

/** What a turn asks of the engine. A job's first turn asks just what {@code portfolio run} would. */
final class TurnRequests {
    /** Keeps a later turn from repeating the first one's random choices. */
    private static final long SEED_STRIDE = 1_000_003;

    /** No work at all would mean a timed run. */
    private static final double LEAST_WORK = 0.001;

    private TurnRequests() {}

    /**
     * Goes on from the job's best solution, for the time and the work that are left.
     *
     * @param job as it was before this turn
     */
    static Request next(JobSnapshot job, int cores, Duration left, JobStore store) {
        Settings asked = job.spec().settings();
        // The number of workers decides the result of a repeatable job, so they share the cores if there are fewer by
        // now.
        int workers = job.spec().countsWork() ? job.spec().cores() : cores;
        Settings settings = asked.with(RunSettings.CORES.key(), Integer.toString(workers))
                .with(RunSettings.OVERSUBSCRIBE.key(), "true")
                .with(
                        RunSettings.SEED.key(),
                        Long.toString(asked.get(RunSettings.SEED)
                                + SEED_STRIDE * job.usage().turns()));
        if (!job.spec().countsWork() || !left.equals(Timing.UNLIMITED)) {
            settings = settings.with(RunSettings.TIME.key(), Math.max(1, left.toMillis()) + "ms");
        }
        if (job.spec().countsWork() && job.facts().work() > 0) {
            double work = Math.max(
                    LEAST_WORK, asked.get(RunSettings.WORK) - job.facts().work());
            settings = settings.with(RunSettings.WORK.key(), Double.toString(work));
        }
        JobInputs inputs = store.inputs(job.id()).orElseThrow();
        Request fresh = Request.of(inputs.source(job.spec().name()), settings);
        Request started = inputs.start() == null ? fresh : fresh.withStart(inputs.start());
        return store.incumbent(job.id(), job.incumbents())
                .map(best -> started.continuingFrom(best.point()))
                .orElse(started);
    }
}
