package dev.portfolio.internal.cli.search;

import dev.portfolio.internal.actors.Coordinator;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Where the searches of one process get their engine. It is either one search's own, or kept warm for the next. Thread-safe. */
public final class Engines implements AutoCloseable {
    /** Workers that were started for less serve a search of up to this many seconds and bytes as well as new ones would. */
    private static final double ANY_SECONDS = 60;

    private static final long ANY_BYTES = 1 << 20;

    /** What decides how workers are started. */
    record Needs(int workers, Optional<Long> memory, double seconds, long modelBytes) {
        boolean areMetBy(Needs other) {
            return workers == other.workers
                    && memory.equals(other.memory)
                    && seconds <= Math.max(ANY_SECONDS, other.seconds)
                    && modelBytes <= Math.max(ANY_BYTES, 2 * other.modelBytes);
        }
    }

    private record Started(Coordinator engine, Needs needs) {}

    private final boolean keepsWarm;
    private @Nullable Started started;

    public Engines(boolean keepsWarm) {
        this.keepsWarm = keepsWarm;
    }

    synchronized Coordinator meeting(Needs needs, Supplier<Coordinator> start) {
        if (started == null || !needs.areMetBy(started.needs())) {
            close();
            started = new Started(start.get(), needs);
        }
        return started.engine();
    }

    /** Is called at the end of a search. An engine that has not answered it cannot be trusted with the next. */
    void release(boolean answered) {
        if (!keepsWarm || !answered) {
            close();
        }
    }

    @Override
    public void close() {
        Started old;
        synchronized (this) {
            old = started;
            started = null;
        }
        if (old != null) {
            old.engine().close();
        }
    }
}
