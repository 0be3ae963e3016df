package dev.portfolio.internal.actors.pool;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.worker.wire.Order;
import dev.portfolio.internal.worker.wire.Report;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.junit.jupiter.api.Test;

class LoadingLinkTest {
    private static final Order.Load MODEL = new Order.Load("plant.nl", new byte[0], new byte[0]);

    private final List<Order> sent = new ArrayList<>();
    private final List<Report> reports = new ArrayList<>();
    private final CompletableFuture<Order.Load> load = new CompletableFuture<>();
    private final WorkerLink link = LoadingLink.launch(unused -> new Recording(), load, reports::add);

    @Test
    void ordersWaitForTheModelAndKeepTheirOrder() {
        link.send(new Order.Spare(1));
        assertThat(sent).isEmpty();

        load.complete(MODEL);
        link.send(new Order.Spare(2));
        assertThat(sent).containsExactly(MODEL, new Order.Spare(1), new Order.Spare(2));
    }

    @Test
    void aRunThatEndsDuringPresolveGivesItsWorkerBackAtOnce() {
        link.send(new Order.Spare(1));
        link.send(new Order.Close());
        load.complete(MODEL);
        link.send(new Order.Spare(2));

        assertThat(sent).containsExactly(new Order.Close());
    }

    @Test
    void aPresolveThatFailsNamesTheCause() {
        load.completeExceptionally(new CompletionException(new OutOfMemoryError()));

        assertThat(reports).singleElement().asString().contains("out of memory in presolve", "-Xmx");
    }

    private final class Recording implements WorkerLink {
        @Override
        public void send(Order order) {
            sent.add(order);
        }

        @Override
        public void kill() {}
    }
}
