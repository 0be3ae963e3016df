package dev.portfolio.internal.engine;

import java.util.ServiceLoader;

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

    /** Stops all runs, which keep what they have, and ends the workers. */
    @Override
    void close();
}
