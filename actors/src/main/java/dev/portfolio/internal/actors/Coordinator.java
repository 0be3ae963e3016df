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
import dev.portfolio.internal.actors.schedule.ChosenHeuristic;
import dev.portfolio.internal.config.MemoryBudget;
import dev.portfolio.internal.config.Preset;
import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.engine.Engine;
import dev.portfolio.internal.engine.Explanation;
import dev.portfolio.internal.engine.Request;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.io.NlSource;
import dev.portfolio.internal.solvers.natives.Natives;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A pool of warm workers and the actor system that drives them. Any number of runs may share it. Thread-safe. */
public final class Coordinator implements Engine {
    /** What {@link Engine#start} finds. */
    public static final class Provider implements Engine.Provider {
        @Override
        public Engine start(int workers) {
            return Coordinator.start(workers);
        }
    }

    /** Begins when the first run is under way, since it may start a process. */
    private static final class IpoptCheck {
        static final CompletionStage<Optional<String>> TROUBLE = CompletableFuture.supplyAsync(Natives::ipoptTrouble);
    }

    /** How long past the end of its slice a worker on a small model may be silent before it counts as hung. */
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    private final WorkerPool pool;

    /** What the pool's workers were sized from; null if they are of the caller's making. */
    private final @Nullable MemoryBudget budget;

    private final ActorHost actors;
    private final Duration patience;
    private final Set<LiveRun> runs = ConcurrentHashMap.newKeySet();
    private BiConsumer<Request, LiveRun> submitted = (request, run) -> {};
    private boolean closed;

    /** The workers come first, so that they boot beside the actor system. */
    Coordinator(Launcher launcher, int workers, Duration patience) {
        this(new WorkerPool(launcher, workers), null, new ActorHost(), patience);
    }

    private Coordinator(WorkerPool pool, @Nullable MemoryBudget budget, ActorHost actors, Duration patience) {
        this.budget = budget;
        this.pool = pool;
        this.actors = actors;
        this.patience = patience;
    }

    /** Starts that many workers and the actor system, and returns without waiting for either. */
    public static Coordinator start(int workers) {
        return start(workers, MemoryBudget.of(Settings.DEFAULTS));
    }

    /** Like {@link #start(int)}, with a budget that all runs share. */
    public static Coordinator start(int workers, MemoryBudget budget) {
        WorkerPool pool = new WorkerPool(WorkerProcess.launcher(new WorkerCommand(workers, budget)), workers);
        return new Coordinator(pool, budget, new ActorHost(), PATIENCE);
    }

    /**
     * Like {@link #start(int)}, for one search that is about to be submitted. The engine takes the host over.
     */
    public static Coordinator start(int workers, NlSource source, Settings settings, double seconds, ActorHost actors) {
        MemoryBudget budget = MemoryBudget.of(settings).forModel(source.bytes().length);
        int affordable = budget.affordable(workers);
        Launcher launcher = WorkerProcess.launcher(new WorkerCommand(affordable, budget).forOneSearchOf(seconds));
        return new Coordinator(new WorkerPool(launcher, affordable), budget, actors, PATIENCE);
    }

    /** Like {@link #start(int)}, with workers of the caller's making. */
    public static Coordinator start(int workers, Launcher launcher) {
        return new Coordinator(launcher, workers, PATIENCE);
    }

    /** Has something done with every run, or each of its stages, that begins from now on, such as lending it workers. */
    public synchronized void onSubmit(Consumer<LiveRun> action) {
        submitted = submitted.andThen((request, run) -> action.accept(run));
    }

    /** Like {@link #onSubmit}, but leaves the runs alone that are to be repeatable. */
    public synchronized void onTimedSubmit(Consumer<LiveRun> action) {
        submitted = submitted.andThen((request, run) -> {
            if (!RunSettings.countsWork(request.settings())) {
                action.accept(run);
            }
        });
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
    private synchronized LiveRun search(Request asked, LiveRun handle) {
        requireOpen();
        Allotment allotment = budget == null
                ? new Allotment(asked, Optional.empty(), Optional.empty())
                : Allotment.of(asked, budget, pool.size());
        Request request = allotment.request();
        RunContext run = new RunContext(request, handle, patience);
        allotment.shortfall().ifPresent(run::warn);
        Model model = request.model();
        Preset.Shape shape = new Preset.Shape(
                model.variableCount(),
                (int) IntStream.range(0, model.variableCount())
                        .filter(j -> model.integer()[j])
                        .count(),
                model.constraints().size(),
                request.source().nonlinearRows(model),
                request.source().bytes().length,
                !model.objective().isConstant());
        RunSetup setup = begin(run, allotment, Catalog.chosen(request.settings(), shape));
        track(run.handle());
        actors.supervise(setup);
        if (budget != null) {
            IpoptCheck.TROUBLE.thenAccept(trouble -> trouble.ifPresent(run::warn));
        }
        submitted.accept(request, run.handle());
        return run.handle();
    }

    @Override
    public Explanation explain(Request request, CompletionStage<?> stop) {
        requireOpen();
        Catalog.validate(request.settings());
        return new Explainer(request, pool).explain(elastic -> search(elastic, new LiveRun()), stop);
    }

    private RunSetup begin(RunContext run, Allotment allotment, List<ChosenHeuristic> chosen) {
        if (allotment.ownWorkers().isEmpty()) {
            return RunSetup.begin(run, pool, chosen);
        }
        WorkerPool own = new WorkerPool(
                WorkerProcess.launcher(allotment.ownWorkers().get()),
                RunSettings.workers(run.request().settings()));
        run.handle().result().thenRunAsync(own::close);
        return RunSetup.begin(run, own, chosen);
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
