package dev.portfolio.internal.cli.log;

import dev.portfolio.internal.engine.Event;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.io.NlSource;
import dev.portfolio.internal.model.util.Daemons;
import java.io.PrintStream;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleSupplier;

/**
 * A run's standard output. It is written on a thread of its own, so a reader that stalls never holds up the search or
 * the .sol file. Thread-safe.
 */
public final class RunLog implements AutoCloseable {
    private static final long TICK_MILLIS = 200;

    private final View view;
    private final ScheduledExecutorService writer = Executors.newSingleThreadScheduledExecutor(Daemons.factory("log"));

    /** Belongs to the writer's thread. Whatever comes after the end is dropped. */
    private boolean ended;

    /** Starts a log of a run with a budget of seconds, of which the clock says how many have passed, and of work unless that is 0. */
    public RunLog(LogFormat format, PrintStream out, double budget, double work, DoubleSupplier clock) {
        boolean terminal = format == LogFormat.TEXT && Boolean.getBoolean("portfolio.terminal");
        boolean colour = System.getenv().getOrDefault("NO_COLOR", "").isEmpty();
        view = switch (format) {
            case TEXT -> new TextView(new Screen(out, terminal, colour), budget, work);
            case JSON -> new JsonView(out);
            case NONE -> new View() {};
        };
        if (format == LogFormat.TEXT) {
            var unused = writer.scheduleWithFixedDelay(
                    () -> post(() -> view.tick(clock.getAsDouble())), TICK_MILLIS, TICK_MILLIS, TimeUnit.MILLISECONDS);
        }
    }

    public void begin(NlSource source, Model model, int workers) {
        post(() -> view.begin(source, model, workers));
    }

    public void show(Event event) {
        post(() -> view.show(event));
    }

    public void end(ClosingSummary summary) {
        post(() -> {
            view.end(summary);
            ended = true;
        });
    }

    /** Waits until all has been written. */
    @Override
    public void close() {
        CompletableFuture.runAsync(
                        () -> {
                            ended = true;
                            view.close();
                        },
                        writer)
                .join();
        synchronized (writer) {
            writer.shutdown();
        }
    }

    private void post(Runnable output) {
        synchronized (writer) {
            if (!writer.isShutdown()) {
                writer.execute(() -> {
                    if (!ended) {
                        output.run();
                    }
                });
            }
        }
    }
}
