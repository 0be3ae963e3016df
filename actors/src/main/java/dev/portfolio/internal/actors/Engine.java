package dev.portfolio.internal.actors;

import dev.portfolio.internal.actors.pool.Launcher;
import dev.portfolio.internal.actors.pool.WorkerCommand;
import dev.portfolio.internal.actors.pool.WorkerPool;
import dev.portfolio.internal.actors.pool.WorkerProcess;
import dev.portfolio.internal.model.io.NlSource;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** A pool of warm workers and the actor system that drives them. Any number of runs may share it. Thread-safe. */
public final class Engine implements AutoCloseable {
    /** How long past the end of its slice a worker on a small model may be silent before it counts as hung. */
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    private final WorkerPool pool;
    private final ActorHost actors;
    private final Duration patience;
    private final Set<Run> runs = ConcurrentHashMap.newKeySet();
    private Consumer<Run> submitted = run -> {};
    private boolean closed;

    /** The workers come first, so that they boot beside the actor system. */
    Engine(Launcher launcher, int workers, Duration patience) {
        this(new WorkerPool(launcher, workers), new ActorHost(), patience);
    }

    private Engine(WorkerPool pool, ActorHost actors, Duration patience) {
        this.pool = pool;
        this.actors = actors;
        this.patience = patience;
    }

    /** Starts that many workers and the actor system, and returns without waiting for either. */
    public static Engine start(int workers) {
        return new Engine(WorkerProcess.launcher(new WorkerCommand(workers, 0)), workers, PATIENCE);
    }

    /**
     * Like {@link #start(int)}, for one search that is about to be submitted. The model is parsed at once, and the engine
     * takes the host over.
     */
    public static Engine start(int workers, NlSource source, double seconds, ActorHost actors) {
        Launcher launcher =
                WorkerProcess.launcher(new WorkerCommand(workers, source.bytes().length).forOneSearchOf(seconds));
        Engine engine = new Engine(new WorkerPool(launcher, workers), actors, PATIENCE);
        engine.pool.preload(source);
        return engine;
    }

    /** Like {@link #start(int)}, with workers of the caller's making. */
    public static Engine start(int workers, Launcher launcher) {
        return new Engine(launcher, workers, PATIENCE);
    }

    /** Has something done with every run that is submitted from now on, such as lending it workers. */
    public synchronized void onSubmit(Consumer<Run> action) {
        submitted = submitted.andThen(action);
    }

    /** Starts a run. Throws a SettingException if the settings are not valid. */
    public synchronized Run submit(Request request) {
        if (closed) {
            throw new IllegalStateException("The engine is closed");
        }
        Job job = new Job(request, new Run(), patience);
        Opening opening = Opening.play(job, pool);
        runs.add(job.run());
        job.run().result().thenRun(() -> runs.remove(job.run()));
        actors.supervise(opening);
        submitted.accept(job.run());
        return job.run();
    }

    /** Stops all runs, which keep what they have, and ends the workers. */
    @Override
    public void close() {
        synchronized (this) {
            closed = true;
        }
        List<Run> open = List.copyOf(runs);
        open.forEach(Run::stop);
        open.forEach(Run::await);
        pool.close();
        actors.close();
    }
}
