package dev.portfolio.internal.actors;

import dev.portfolio.internal.actors.context.LiveRun;
import dev.portfolio.internal.actors.context.RunContext;
import dev.portfolio.internal.actors.explain.Explainer;
import dev.portfolio.internal.actors.planning.PlannedRun;
import dev.portfolio.internal.actors.pool.Launcher;
import dev.portfolio.internal.actors.pool.WorkerCommand;
import dev.portfolio.internal.actors.pool.WorkerPool;
import dev.portfolio.internal.actors.pool.WorkerProcess;
import dev.portfolio.internal.actors.run.RunSetup;
import dev.portfolio.internal.config.Preset;
import dev.portfolio.internal.engine.Engine;
import dev.portfolio.internal.engine.Explanation;
import dev.portfolio.internal.engine.Request;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.io.NlSource;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** A pool of warm workers and the actor system that drives them. Any number of runs may share it. Thread-safe. */
public final class Coordinator implements Engine {
    /** What {@link Engine#start} finds. */
    public static final class Provider implements Engine.Provider {
        @Override
        public Engine start(int workers) {
            return Coordinator.start(workers);
        }
    }

    /** How long past the end of its slice a worker on a small model may be silent before it counts as hung. */
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    private final WorkerPool pool;
    private final ActorHost actors;
    private final Duration patience;
    private final Set<LiveRun> runs = ConcurrentHashMap.newKeySet();
    private Consumer<LiveRun> submitted = run -> {};
    private boolean closed;

    /** The workers come first, so that they boot beside the actor system. */
    Coordinator(Launcher launcher, int workers, Duration patience) {
        this(new WorkerPool(launcher, workers), new ActorHost(), patience);
    }

    private Coordinator(WorkerPool pool, ActorHost actors, Duration patience) {
        this.pool = pool;
        this.actors = actors;
        this.patience = patience;
    }

    /** Starts that many workers and the actor system, and returns without waiting for either. */
    public static Coordinator start(int workers) {
        return new Coordinator(WorkerProcess.launcher(new WorkerCommand(workers, 0)), workers, PATIENCE);
    }

    /**
     * Like {@link #start(int)}, for one search that is about to be submitted. The model is parsed at once, and the engine
     * takes the host over.
     */
    public static Coordinator start(int workers, NlSource source, double seconds, ActorHost actors) {
        Launcher launcher =
                WorkerProcess.launcher(new WorkerCommand(workers, source.bytes().length).forOneSearchOf(seconds));
        Coordinator engine = new Coordinator(new WorkerPool(launcher, workers), actors, PATIENCE);
        engine.pool.preload(source);
        return engine;
    }

    /** Returns how many of these workers the machine's memory holds, for a search of this model. */
    public static int affordableWorkers(int workers, NlSource source) {
        return WorkerCommand.affordable(workers, source.bytes().length);
    }

    /** Like {@link #start(int)}, with workers of the caller's making. */
    public static Coordinator start(int workers, Launcher launcher) {
        return new Coordinator(launcher, workers, PATIENCE);
    }

    /** Has something done with every run, or each of its stages, that begins from now on, such as lending it workers. */
    public synchronized void onSubmit(Consumer<LiveRun> action) {
        submitted = submitted.andThen(action);
    }

    @Override
    public LiveRun submit(Request request) {
        requireOpen();
        Catalog.validate(request.settings());
        Optional<PlannedRun> planned = PlannedRun.of(request, this::stage);
        LiveRun run = planned.map(PlannedRun::handle).orElseGet(LiveRun::new);
        run.stamp(request);
        if (planned.isEmpty()) {
            return search(request, run);
        }
        track(run);
        planned.get().begin();
        return run;
    }

    private synchronized Optional<LiveRun> stage(Request request) {
        return closed ? Optional.empty() : Optional.of(search(request, new LiveRun()));
    }

    private void track(LiveRun run) {
        runs.add(run);
        run.result().thenRun(() -> runs.remove(run));
    }

    /** Begins an ordinary run, which takes no notice of the settings for planning. */
    private synchronized LiveRun search(Request request, LiveRun handle) {
        requireOpen();
        RunContext run = new RunContext(request, handle, patience);
        Model model = request.model();
        Preset.Shape shape = new Preset.Shape(
                model.variableCount(),
                model.constraints().size(),
                request.source().nonlinearRows(model),
                request.source().bytes().length);
        RunSetup setup = RunSetup.begin(run, pool, Catalog.chosen(request.settings(), shape));
        track(run.handle());
        actors.supervise(setup);
        submitted.accept(run.handle());
        return run.handle();
    }

    @Override
    public Explanation explain(Request request, CompletionStage<?> stop) {
        requireOpen();
        Catalog.validate(request.settings());
        return new Explainer(request, pool).explain(elastic -> search(elastic, new LiveRun()), stop);
    }

    private synchronized void requireOpen() {
        if (closed) {
            throw new IllegalStateException("The engine is closed");
        }
    }

    @Override
    public void close() {
        synchronized (this) {
            closed = true;
        }
        List<LiveRun> open = List.copyOf(runs);
        open.forEach(LiveRun::stop);
        open.forEach(LiveRun::await);
        pool.close();
        actors.close();
    }
}
