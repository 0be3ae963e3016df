package dev.portfolio.internal.worker;

import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.worker.wire.Order;
import dev.portfolio.internal.worker.wire.Report;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Serves one run or task after another. All searching happens on its one compute thread. */
final class Worker {
    /** Native solvers recurse deeply. Only what is touched takes memory. */
    private static final long STACK_BYTES = 256L << 20;

    /** A heap that has grown beyond this is given back to the system between runs. */
    private static final long KEPT_HEAP_BYTES = 192L << 20;

    private final Consumer<Report> coordinator;
    private final Executor compute =
            Executors.newSingleThreadExecutor(task -> new Thread(null, task, "compute", STACK_BYTES));

    /** Belongs to the thread that calls {@link #obey}. */
    private @Nullable Engagement engagement;

    /** Belongs to the compute thread. */
    private @Nullable Model model;

    Worker(Consumer<Report> coordinator) {
        this.coordinator = coordinator;
    }

    /** Never waits for the compute thread. */
    void obey(Order order) {
        if (order instanceof Order.Load load) {
            compute.execute(() -> model = load.source().parse());
        } else if (order instanceof Order.Open open) {
            begin(new Session(open, coordinator));
        } else if (order instanceof Order.Task task) {
            begin(new TaskRunner(task, coordinator));
        } else if (order instanceof Order.Assign assign) {
            ((Session) Objects.requireNonNull(engagement)).assign(assign);
        } else if (order instanceof Order.Horizon horizon) {
            ((Session) Objects.requireNonNull(engagement)).advance(horizon);
        } else if (order instanceof Order.Relay relay) {
            Objects.requireNonNull(engagement).receive(relay);
        } else {
            Objects.requireNonNull(engagement).stop();
            engagement = null;
            compute.execute(this::forget);
        }
    }

    private void begin(Engagement next) {
        engagement = next;
        compute.execute(() -> next.run(Objects.requireNonNull(model)));
    }

    private void forget() {
        model = null;
        coordinator.accept(new Report.Closed());
        if (Runtime.getRuntime().totalMemory() > KEPT_HEAP_BYTES) {
            System.gc();
        }
    }
}
