package dev.portfolio.internal.worker;

import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.io.NlSource;
import dev.portfolio.internal.solvers.SpareCores;
import dev.portfolio.internal.solvers.natives.Natives;
import dev.portfolio.internal.worker.wire.Order;
import dev.portfolio.internal.worker.wire.Report;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Serves one run or task after another. All searching happens on its one compute thread. */
final class Worker {
    /** Native solvers recurse deeply. Only what is touched takes memory. */
    private static final long STACK_BYTES = 256L << 20;

    /** A heap that has grown beyond this is given back to the system between runs. */
    private static final long KEPT_HEAP_BYTES = 192L << 20;

    /** The model outlives its run by this long, for the task of pricing the solution. */
    private static final long KEPT_MODEL_MILLIS = 1000;

    private final Consumer<Report> coordinator;
    private final Executor compute =
            Executors.newSingleThreadExecutor(task -> new Thread(null, task, "compute", STACK_BYTES));

    /** Belongs to the thread that calls {@link #obey}. */
    private @Nullable Engagement engagement;

    // These belong to the compute thread.
    private @Nullable Model model;
    private @Nullable NlSource source;
    private long loads;

    Worker(Consumer<Report> coordinator) {
        this.coordinator = coordinator;
    }

    /** Never waits for the compute thread. */
    void obey(Order order) {
        if (order instanceof Order.Load load) {
            compute.execute(() -> load(load.source()));
        } else if (order instanceof Order.Open open) {
            begin(new Session(open, coordinator));
        } else if (order instanceof Order.Task task) {
            begin(new TaskRunner(task, coordinator));
        } else if (order instanceof Order.Assign assign) {
            ((Session) Objects.requireNonNull(engagement)).assign(assign);
        } else if (order instanceof Order.Horizon horizon) {
            ((Session) Objects.requireNonNull(engagement)).advance(horizon);
        } else if (order instanceof Order.Spare spare) {
            SpareCores.set(spare.cores());
        } else if (order instanceof Order.Relay relay) {
            Objects.requireNonNull(engagement).receive(relay);
        } else {
            Objects.requireNonNull(engagement).stop();
            engagement = null;
            SpareCores.set(0);
            compute.execute(this::rest);
        }
    }

    private void begin(Engagement next) {
        engagement = next;
        compute.execute(() -> next.run(Objects.requireNonNull(model)));
    }

    private void load(NlSource next) {
        loads++;
        if (source == null
                || !Arrays.equals(source.bytes(), next.bytes())
                || source.objective() != next.objective()
                || !Arrays.equals(source.amendment().encode(), next.amendment().encode())
                || !source.columnText().equals(next.columnText())
                || !source.rowText().equals(next.rowText())) {
            model = null;
            model = next.parse();
            source = next;
        }
    }

    private void rest() {
        coordinator.accept(new Report.Closed());
        long last = loads;
        CompletableFuture.delayedExecutor(KEPT_MODEL_MILLIS, TimeUnit.MILLISECONDS, compute)
                .execute(() -> forgetUnlessLoadedSince(last));
    }

    private void forgetUnlessLoadedSince(long last) {
        if (loads > last) {
            return;
        }
        model = null;
        source = null;
        Natives.trimHeap();
        if (Runtime.getRuntime().totalMemory() > KEPT_HEAP_BYTES) {
            System.gc();
        }
    }
}
