package dev.portfolio.internal.cli.search;

import dev.portfolio.internal.actors.ActorHost;
import dev.portfolio.internal.cli.process.Exit;
import dev.portfolio.internal.engine.RunHandle;
import java.lang.management.ManagementFactory;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/** What a search needs from its process: when it started, whether a signal has come, and a way out. */
public final class Launch {
    /** How long after a signal the files may take. Only a stalled disk or reader needs so long. */
    private static final long PATIENCE_SECONDS = 30;

    private final LongSupplier origin;
    private final Supplier<ActorHost> actors;
    private final CompletableFuture<Void> interrupted = new CompletableFuture<>();
    private final Engines engines;
    private final Consumer<RunHandle> observer;

    private Launch(LongSupplier origin, Supplier<ActorHost> actors) {
        this(origin, actors, new Engines(false), run -> {});
    }

    private Launch(LongSupplier origin, Supplier<ActorHost> actors, Engines engines, Consumer<RunHandle> observer) {
        this.engines = engines;
        this.observer = observer;
        this.origin = origin;
        this.actors = actors;
    }

    /**
     * From now on SIGINT, SIGTERM and SIGHUP only ask the search to stop, however many come, and the process lives
     * until {@link #exit}.
     */
    public static Launch ofThisProcess() {
        // Akka boots on another core while this thread is still reading the flags.
        ActorHost booting = new ActorHost();
        Launch launch = new Launch(
                () -> System.nanoTime()
                        - TimeUnit.MILLISECONDS.toNanos(
                                ManagementFactory.getRuntimeMXBean().getUptime()),
                () -> booting);
        Runtime.getRuntime().addShutdownHook(new Thread(launch::holdShutdown, "portfolio-signal"));
        Thread.setDefaultUncaughtExceptionHandler((thread, failure) -> Exit.explain(failure));
        return launch;
    }

    /** Returns a launch that starts now and leaves the process alone. */
    public static Launch detached() {
        long now = System.nanoTime();
        return new Launch(() -> now, () -> new ActorHost());
    }

    /** Returns a launch that starts now, for one of a process's many searches. The observer is shown its run. */
    public static Launch within(Engines engines, Supplier<ActorHost> actors, Consumer<RunHandle> observer) {
        long now = System.nanoTime();
        return new Launch(() -> now, actors, engines, observer);
    }

    Engines engines() {
        return engines;
    }

    void observe(RunHandle run) {
        observer.accept(run);
    }

    /** Ends the process at once. Unlike {@link System#exit}, this also works after a signal. */
    public void exit(int code) {
        System.out.flush();
        Runtime.getRuntime().halt(code);
    }

    /** Returns the {@link System#nanoTime} at which the process started. */
    public long origin() {
        return origin.getAsLong();
    }

    public ActorHost actors() {
        return actors.get();
    }

    public CompletableFuture<Void> interrupted() {
        return interrupted;
    }

    private void holdShutdown() {
        interrupted.complete(null);
        try {
            TimeUnit.SECONDS.sleep(PATIENCE_SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        Runtime.getRuntime().halt(Exit.FAILURE);
    }
}
