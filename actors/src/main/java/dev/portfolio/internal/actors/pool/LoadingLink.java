package dev.portfolio.internal.actors.pool;

import dev.portfolio.internal.worker.wire.Order;
import dev.portfolio.internal.worker.wire.Report;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The link to a worker whose model may still be in the making. The model goes first, and the orders wait for it. Thread-safe. */
public final class LoadingLink implements WorkerLink {
    private final WorkerLink link;
    private final List<Order> held = new ArrayList<>();
    private boolean waiting = true;
    private volatile boolean open;

    private LoadingLink(WorkerLink link) {
        this.link = link;
    }

    /** If the model cannot be prepared, the worker counts as lost. */
    @SuppressWarnings("FutureReturnValueIgnored") // Its failure is the load's.
    public static WorkerLink launch(Launcher launcher, CompletableFuture<Order.Load> load, Consumer<Report> reports) {
        LoadingLink loading = new LoadingLink(launcher.launch(reports));
        load.whenComplete((ready, failure) -> {
            if (ready != null) {
                loading.begin(ready);
            } else {
                reports.accept(new Report.Lost("got no model, because " + cause(failure.getCause())));
            }
        });
        return loading;
    }

    @Override
    public void send(Order order) {
        if (open || !hold(order)) {
            link.send(order);
        }
    }

    @Override
    public void kill() {
        link.kill();
    }

    /** A close does not wait: the worker then never hears of the run. */
    private synchronized boolean hold(Order order) {
        waiting &= !(order instanceof Order.Close);
        if (waiting) {
            held.add(order);
        }
        return !open && !(order instanceof Order.Close);
    }

    private synchronized void begin(Order.Load load) {
        if (waiting) {
            link.send(load);
            held.forEach(link::send);
            open = true;
        }
        waiting = false;
        held.clear();
    }

    private static String cause(@Nullable Throwable failure) {
        return failure instanceof OutOfMemoryError
                ? "the coordinator ran out of memory in presolve (give its Java a larger -Xmx)"
                : "presolve threw " + failure;
    }
}
