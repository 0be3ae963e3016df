package dev.portfolio.api;

import dev.portfolio.internal.engine.Event;
import dev.portfolio.internal.engine.Incumbent;
import dev.portfolio.internal.engine.Request;
import dev.portfolio.internal.engine.RunHandle;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;

/** A search that has been submitted. Thread-safe. */
public final class Run {
    private final Model model;
    private final Request request;
    private final RunHandle run;
    private final List<CompletableFuture<Void>> deliveries = new CopyOnWriteArrayList<>();

    Run(Model model, Request request, RunHandle run) {
        this.request = request;
        this.model = model;
        this.run = run;
    }

    /** Returns the best solution so far. */
    public Optional<Solution> best() {
        return run.best().map(incumbent -> new Solution(model, incumbent));
    }

    /** Returns an objective that no solution can beat, if one has been proven so far. It is dropped if a solution refutes it. */
    public OptionalDouble bound() {
        return run.bound();
    }

    /** Returns {@code |objective - bound| / max(|objective|, 0.01)} so far, once there are a solution and a bound. */
    public OptionalDouble gap() {
        Optional<Incumbent> best = run.best();
        OptionalDouble bound = run.bound();
        return best.isPresent() && bound.isPresent()
                ? OptionalDouble.of(
                        dev.portfolio.internal.engine.Result.gap(best.get().objective(), bound.getAsDouble()))
                : OptionalDouble.empty();
    }

    /**
     * Calls the listener with each solution that takes the lead, those found before this call included, on a thread of its own. It
     * never slows the search: if it falls far behind it misses some, but never the best. What it throws goes to that
     * thread's handler of uncaught exceptions.
     */
    public void onIncumbent(Consumer<Solution> listener) {
        deliveries.add(run.listen(event -> {
                    if (event instanceof Event.Improved improved) {
                        listener.accept(new Solution(model, improved.incumbent()));
                    }
                })
                .toCompletableFuture());
    }

    /** Asks the search to end now and keep what it has. Returns at once. */
    public void stop() {
        run.stop();
    }

    /**
     * Waits for the search to end, and up to a second more for the listeners to catch up. Interrupting the thread stops
     * the search: the result is still returned, with the interrupt flag set.
     */
    public Result await() {
        Result result = new Result(model, request, run.await());
        listenersCaughtUp().join();
        return result;
    }

    /** Like {@link #await()}, but returns empty if the search has not ended in time, and then lets it go on. */
    public Optional<Result> await(Duration timeout) {
        try {
            run.result().toCompletableFuture().get(TimeUnit.NANOSECONDS.convert(timeout), TimeUnit.NANOSECONDS);
        } catch (TimeoutException e) {
            return Optional.empty();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException e) {
            throw new IllegalStateException("A run always completes normally", e);
        }
        return Optional.of(await());
    }

    /**
     * Returns a new future that completes when {@link #await()} would return, and always normally. Cancelling it stops the
     * search.
     */
    public CompletableFuture<Result> future() {
        CompletableFuture<Result> future = run.result()
                .thenCompose(result -> listenersCaughtUp().thenApplyAsync(done -> new Result(model, request, result)))
                .toCompletableFuture();
        CompletionStage<Result> watched = future;
        watched.whenComplete((result, failure) -> {
            if (future.isCancelled()) {
                stop();
            }
        });
        return future;
    }

    private CompletableFuture<Boolean> listenersCaughtUp() {
        return CompletableFuture.allOf(deliveries.toArray(CompletableFuture<?>[]::new))
                .handle((done, failure) -> true)
                .completeOnTimeout(false, 1, TimeUnit.SECONDS);
    }
}
