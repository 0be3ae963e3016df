package dev.portfolio.internal.engine;

import java.util.ServiceLoader;
import java.util.concurrent.CompletionStage;

/**
 * What the Java API, the commands, the daemon and the benchmarks search with: warm workers that any number of runs may
 * share. Thread-safe.
 */
public interface Engine extends AutoCloseable {
    /** The coordinator's module provides this service, which lets it depend on this one and not the other way round. */
    interface Provider {
        Engine start(int workers);
    }

    /** Starts that many workers, and returns without waiting for them. */
    static Engine start(int workers) {
        return ServiceLoader.load(Provider.class, Engine.class.getClassLoader())
                .findFirst()
                .orElseThrow(
                        () -> new IllegalStateException(
                                "Portfolio's engine is not on the class path. "
                                        + "Depend on dev.portfolio:portfolio-actors, and keep its META-INF/services when you repack it."))
                .start(workers);
    }

    /** Starts a run. Throws a SettingException if the settings are not valid. */
    RunHandle submit(Request request);

    /**
     * Finds out why a model has no solution, within the request's time. It returns early, with what is known by then, when
     * the stop comes or the thread is interrupted.
     */
    Explanation explain(Request request, CompletionStage<?> stop);

    /** Stops all runs, which keep what they have, and ends the workers. */
    @Override
    void close();
}
