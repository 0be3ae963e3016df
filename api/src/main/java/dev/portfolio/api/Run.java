package dev.portfolio.api;

import dev.portfolio.internal.engine.Event;
import dev.portfolio.internal.engine.RunHandle;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** A search that has been submitted. Thread-safe. */
public final class Run {
    private final Model model;
    private final RunHandle run;
    private final List<CompletableFuture<Void>> deliveries = new CopyOnWriteArrayList<>();

    Run(Model model, RunHandle run) {
        this.model = model;
        this.run = run;
    }

    /** Returns the best solution so far. */
    public Optional<Solution> best() {
        return run.best().map(incumbent -> new Solution(model, incumbent));
    }

    /**
     * Calls the listener with each better solution, those found before this call included, on a thread of its own. It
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
        Result result = new Result(model, run.await());
        CompletableFuture.allOf(deliveries.toArray(CompletableFuture<?>[]::new))
                .handle((done, failure) -> true)
                .completeOnTimeout(false, 1, TimeUnit.SECONDS)
                .join();
        return result;
    }
}
