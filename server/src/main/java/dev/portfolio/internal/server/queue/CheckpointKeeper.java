package dev.portfolio.internal.server.queue;

import dev.portfolio.internal.engine.RunHandle;
import dev.portfolio.internal.server.store.JobStore;
import dev.portfolio.internal.server.store.StoreException;
import java.time.Duration;
import java.util.Optional;

/** Stores one turn's checkpoints for the next. A job can do without them, so no trouble here fails it. */
final class CheckpointKeeper {
    private static final Duration SHORTEST_INTERVAL = Duration.ofSeconds(10);

    /** Large checkpoints come more rarely, so that they take at most a hundredth of one core. */
    private static final int INTERVAL_PER_EFFORT = 100;

    private final JobStore store;
    private final String job;
    private long due = System.nanoTime() + SHORTEST_INTERVAL.toNanos();

    CheckpointKeeper(JobStore store, String job) {
        this.store = store;
        this.job = job;
    }

    /** One that the store cannot unpack has no bytes, so the run reports it like any other damage. */
    Optional<byte[]> last() {
        try {
            return store.checkpoint(job);
        } catch (StoreException damaged) {
            return Optional.of(new byte[0]);
        }
    }

    void keepIfDue(RunHandle run) {
        if (System.nanoTime() - due >= 0) {
            keep(run);
        }
    }

    void keep(RunHandle run) {
        long began = System.nanoTime();
        try {
            run.checkpoint().ifPresent(state -> store.saveCheckpoint(job, state));
        } catch (StoreException | OutOfMemoryError noRoom) {
            // The one before stays.
        }
        long now = System.nanoTime();
        due = now + Math.max(SHORTEST_INTERVAL.toNanos(), INTERVAL_PER_EFFORT * (now - began));
    }
}
