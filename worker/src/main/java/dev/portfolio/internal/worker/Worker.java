package dev.portfolio.internal.worker;

import dev.portfolio.internal.solvers.SpareCores;
import dev.portfolio.internal.solvers.natives.Natives;
import dev.portfolio.internal.worker.wire.Order;
import dev.portfolio.internal.worker.wire.Report;
import java.util.Objects;
import java.util.Optional;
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

    /** That waits for this long, since the task of pricing the solution often follows. */
    private static final long RESTING_MILLIS = 1000;

    private final Consumer<Report> coordinator;
    private final Executor compute =
            Executors.newSingleThreadExecutor(task -> new Thread(null, task, "compute", STACK_BYTES));

    // These belong to the thread that calls obey.
    private Order.@Nullable Load load;
    private @Nullable Engagement engagement;

    /** How many runs and tasks have begun. It belongs to the compute thread. */
    private long engagements;

    Worker(Consumer<Report> coordinator) {
        this.coordinator = coordinator;
    }

    /** Never waits for the compute thread. */
    void obey(Order order) {
        if (order instanceof Order.Load next) {
            load = next;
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
            Optional.ofNullable(engagement).ifPresent(Engagement::stop);
            engagement = null;
            SpareCores.set(0);
            compute.execute(this::rest);
        }
    }

    private void begin(Engagement next) {
        Order.Load packed = Objects.requireNonNull(load);
        load = null;
        engagement = next;
        compute.execute(() -> {
            engagements++;
            next.load(packed);
        });
        compute.execute(next::run);
    }

    private void rest() {
        coordinator.accept(new Report.Closed());
        long last = engagements;
        CompletableFuture.delayedExecutor(RESTING_MILLIS, TimeUnit.MILLISECONDS, compute)
                .execute(() -> shrinkUnlessEngagedSince(last));
    }

    private void shrinkUnlessEngagedSince(long last) {
        if (engagements > last) {
            return;
        }

        Natives.trimHeap();
        if (Runtime.getRuntime().totalMemory() > KEPT_HEAP_BYTES) {
            System.gc();
        }
    }
}
