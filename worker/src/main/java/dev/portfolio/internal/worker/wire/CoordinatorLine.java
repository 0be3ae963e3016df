package dev.portfolio.internal.worker.wire;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Supplier;

/** A worker's end of its socket. One thread may receive while any others send. */
public final class CoordinatorLine implements Closeable {
    private final Channel channel;
    private final Baseline received;
    private final Baseline sent;

    public CoordinatorLine(Path socket, Supplier<Baseline> baselines) throws IOException {
        received = baselines.get();
        sent = baselines.get();
        channel = Rendezvous.connect(socket);
    }

    public Order receive() throws IOException {
        return Codec.decodeOrder(channel.read(), received);
    }

    public synchronized void send(Report report) throws IOException {
        channel.write(Codec.encodeReport(report, sent));
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
