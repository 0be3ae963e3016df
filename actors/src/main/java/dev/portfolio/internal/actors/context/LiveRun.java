package dev.portfolio.internal.actors.context;

import dev.portfolio.internal.actors.pool.Launcher;
import dev.portfolio.internal.engine.Event;
import dev.portfolio.internal.engine.Incumbent;
import dev.portfolio.internal.engine.Provenance;
import dev.portfolio.internal.engine.Reason;
import dev.portfolio.internal.engine.Request;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.engine.ResultBuilder;
import dev.portfolio.internal.engine.RunHandle;
import dev.portfolio.internal.engine.Status;
import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.model.util.Daemons;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** A run's handle as the coordinator has it: the actors publish here, and take their orders from here. Thread-safe. */
public final class LiveRun implements RunHandle {
    private final Backlog history = new Backlog();
    private final List<Backlog> listeners = new ArrayList<>();
    private final CompletableFuture<Void> stopAsked = new CompletableFuture<>();
    private final CompletableFuture<Result> result = new CompletableFuture<>();
    private final CompletableFuture<Consumer<Launcher>> door = new CompletableFuture<>();
    private final CompletionStage<Consumer<Launcher>> admission = door;
    private final CountDownLatch finished = new CountDownLatch(1);
    private final EarlyPrices earlyPrices = new EarlyPrices();
    private final Set<String> warnings = ConcurrentHashMap.newKeySet();
    private final List<Result.Improvement> trace = new ArrayList<>();
    private volatile CompletableFuture<Optional<Provenance>> provenance =
            CompletableFuture.completedFuture(Optional.empty());
    private volatile Optional<Incumbent> best = Optional.empty();
    private volatile OptionalDouble bound = OptionalDouble.empty();
    private volatile List<Result.HeuristicStatistics> statistics = List.of();
    private volatile Checkpoint.Experience experience = new Checkpoint.Experience(0, List.of());
    private volatile Optional<Checkpoint> checkpoint = Optional.empty();
    private volatile Optional<Supplier<Optional<byte[]>>> checkpointOfStages = Optional.empty();
    private volatile Optional<Supplier<List<Result.HeuristicStatistics>>> statisticsOfStages = Optional.empty();

    /** Makes this the handle of a series of runs, which has no actors of its own. */
    public void standFor(Supplier<Optional<byte[]>> checkpoints, Supplier<List<Result.HeuristicStatistics>> sums) {
        checkpointOfStages = Optional.of(checkpoints);
        statisticsOfStages = Optional.of(sums);
    }

    public EarlyPrices earlyPrices() {
        return earlyPrices;
    }

    boolean isNews(String warning) {
        return warnings.add(warning);
    }

    /** Has the result say where it came from. The model's file is hashed meanwhile. */
    public void stamp(Request request) {
        provenance =
                CompletableFuture.supplyAsync(() -> Optional.of(Provenance.of(request.source(), request.settings())));
    }

    @Override
    public synchronized ResultBuilder soFar(Reason reason, double seconds) {
        return Result.builder(best.isPresent() ? Status.FEASIBLE : Status.UNKNOWN, reason)
                .seconds(seconds)
                .pool(best.stream().toList())
                .bound(bound)
                .trace(List.copyOf(trace))
                .heuristics(statistics())
                .work(best.map(Incumbent::work).orElse(0.0))
                .provenance(provenance.getNow(Optional.empty()));
    }

    @Override
    public List<Result.HeuristicStatistics> statistics() {
        return result.isDone()
                ? result.join().heuristics()
                : statisticsOfStages.map(Supplier::get).orElse(statistics);
    }

    @Override
    public Optional<Incumbent> best() {
        return best;
    }

    @Override
    public OptionalDouble bound() {
        return bound;
    }

    @Override
    public synchronized CompletionStage<Void> listen(Consumer<Event> listener) {
        Backlog backlog = history.copy();
        listeners.add(backlog);
        CompletableFuture<Void> delivered = new CompletableFuture<>();
        Daemons.start("listener", () -> {
            deliver(backlog, listener);
            delivered.complete(null);
        });
        return delivered;
    }

    @Override
    public void stop() {
        stopAsked.complete(null);
    }

    @Override
    public Result await() {
        try {
            finished.await();
        } catch (InterruptedException e) {
            stop();
            Thread.currentThread().interrupt();
        }
        return result.join();
    }

    @Override
    public CompletionStage<Result> result() {
        return result.thenApplyAsync(value -> value);
    }

    @Override
    public void close() {
        stop();
        await();
    }

    /** Adds a worker from elsewhere to the running search. The launcher is asked again whenever its worker is lost. */
    public void join(Launcher launcher) {
        admission.thenAccept(admit -> admit.accept(launcher));
    }

    public void update(List<Result.HeuristicStatistics> latest) {
        statistics = latest;
    }

    /** Takes the scheduler's part of the next checkpoint. */
    public void learn(Checkpoint.Experience latest) {
        experience = latest;
    }

    /** Takes the blackboard's part, which makes a checkpoint. Nothing is encoded unless somebody asks for it. */
    public void remember(List<Incumbent> pool, List<Note> notes) {
        checkpoint = Optional.of(new Checkpoint(pool, notes, experience));
    }

    @Override
    public Optional<byte[]> checkpoint() {
        if (checkpointOfStages.isPresent()) {
            return checkpointOfStages.get().get();
        }
        return checkpoint.map(known -> CheckpointFormat.write(new Checkpoint(known.pool(), known.notes(), experience)));
    }

    public void admitThrough(Consumer<Launcher> supervisor) {
        door.complete(supervisor);
    }

    public CompletionStage<Void> stopAsked() {
        return stopAsked;
    }

    public synchronized void publish(Event news) {
        if (result.isDone()) {
            return;
        }
        Event event = news instanceof Event.Finished end
                ? new Event.Finished(
                        end.result().toBuilder().provenance(provenance.join()).build())
                : news;
        history.add(event);
        listeners.forEach(backlog -> backlog.add(event));
        if (event instanceof Event.Improved improved) {
            best = Optional.of(improved.incumbent());
            trace.add(Result.Improvement.of(improved.incumbent()));
        } else if (event instanceof Event.Bound proven) {
            bound = Double.isFinite(proven.value()) ? OptionalDouble.of(proven.value()) : OptionalDouble.empty();
        } else if (event instanceof Event.Finished end) {
            best = end.result().best();
            bound = end.result().bound();
            result.complete(end.result());
            finished.countDown();
        }
        notifyAll();
    }

    private void deliver(Backlog backlog, Consumer<Event> listener) {
        Thread thread = Thread.currentThread();
        Event event;
        do {
            event = next(backlog);
            try {
                listener.accept(event);
            } catch (RuntimeException | AssertionError | LinkageError e) {
                thread.getUncaughtExceptionHandler().uncaughtException(thread, e);
            }
        } while (!(event instanceof Event.Finished));
    }

    private synchronized Event next(Backlog backlog) {
        Event event = backlog.poll();
        while (event == null) {
            try {
                wait();
            } catch (InterruptedException e) {
                // Only the listener can have interrupted this thread, and it is still owed the end.
            }
            event = backlog.poll();
        }
        return event;
    }
}
