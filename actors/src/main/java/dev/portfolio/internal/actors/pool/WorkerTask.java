package dev.portfolio.internal.actors.pool;

import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.worker.wire.Order;
import dev.portfolio.internal.worker.wire.Report;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** One {@link Order.Task} on a worker of its own. Whoever sends it keeps the deadline, by closing it. Thread-safe. */
public final class WorkerTask implements AutoCloseable {
    /** How a task ended. */
    public sealed interface End {
        End FINISHED = new Finished();
        End OUT_OF_TIME = new OutOfTime();

        record Finished() implements End {}

        record OutOfTime() implements End {}

        /** The cause is a phrase such as "its worker ran out of memory". */
        record Failed(String cause) implements End {}
    }

    private final CompletableFuture<End> end = new CompletableFuture<>();
    private final Consumer<Report> answers;
    private final WorkerLink link;

    /** @param answers hears what the task reports before its end, and must not block */
    public WorkerTask(
            Launcher launcher, CompletableFuture<Order.Load> load, Order.Task task, Consumer<Report> answers) {
        this.answers = answers;
        link = LoadingLink.launch(launcher, load, this::hear);
        link.send(task);
    }

    /** Completes normally, and on a thread that holds no lock. */
    public CompletableFuture<End> end() {
        return end.thenApplyAsync(how -> how);
    }

    public void relay(Order.Relay relay) {
        link.send(relay);
    }

    /** Gives the worker back, and ends the task if it is still under way. */
    @Override
    public void close() {
        end.complete(End.OUT_OF_TIME);
        link.send(new Order.Close());
    }

    private void hear(Report report) {
        if (report instanceof Report.Ended ended) {
            end.complete(ended.outcome() instanceof Outcome.Paused ? End.OUT_OF_TIME : End.FINISHED);
        } else if (report instanceof Report.Threw threw) {
            end.complete(new End.Failed("its worker threw " + threw.exception()));
        } else if (report instanceof Report.Lost lost) {
            end.complete(new End.Failed("its worker " + lost.cause()));
        } else if (!end.isDone()) {
            answers.accept(report);
        }
    }
}
