package dev.portfolio.internal.actors.pool;

import dev.portfolio.internal.model.util.Daemons;
import dev.portfolio.internal.worker.wire.Baseline;
import dev.portfolio.internal.worker.wire.Channel;
import dev.portfolio.internal.worker.wire.Codec;
import dev.portfolio.internal.worker.wire.Order;
import dev.portfolio.internal.worker.wire.Rendezvous;
import dev.portfolio.internal.worker.wire.Report;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The coordinator's end of one worker's socket. Orders may be sent before the worker has connected. Thread-safe. */
public final class WorkerLine {
    private final OrderQueue orders = new OrderQueue();
    private volatile @Nullable String failure;

    public void send(Order order) {
        orders.add(order);
    }

    /**
     * Waits for the worker, and passes its reports on until the line is closed. Another thread writes the orders meanwhile.
     *
     * @return a phrase on what went wrong at this end, if anything did
     */
    public Optional<String> converse(Rendezvous rendezvous, Consumer<Report> reports) {
        try (Channel channel = rendezvous.accept()) {
            Thread writer = Daemons.start("worker-orders", () -> writeOrders(channel));
            try {
                Baseline received = new Baseline();
                while (true) {
                    reports.accept(Codec.decodeReport(channel.read(), received));
                }
            } finally {
                writer.interrupt();
            }
        } catch (IOException closed) {
            return Optional.ofNullable(failure);
        } catch (RuntimeException | OutOfMemoryError e) {
            return Optional.of("its report could not be read: " + e);
        }
    }

    private void writeOrders(Channel channel) {
        Baseline sent = new Baseline();
        try {
            try {
                while (true) {
                    channel.write(orders.takeAll().stream()
                            .map(order -> Codec.encodeOrder(order, sent))
                            .toList());
                }
            } catch (RuntimeException | OutOfMemoryError e) {
                failure = "its orders could not be written: " + e;
                channel.close();
            }
        } catch (IOException | InterruptedException gone) {
            // The reading thread finds the line closed too.
        }
    }
}
