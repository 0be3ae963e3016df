package dev.portfolio.internal.cluster;

import dev.portfolio.internal.actors.pool.Launcher;
import dev.portfolio.internal.actors.pool.WorkerLink;
import dev.portfolio.internal.cluster.protocol.LruCache;
import dev.portfolio.internal.cluster.protocol.Message.Parcel;
import dev.portfolio.internal.worker.wire.Baseline;
import dev.portfolio.internal.worker.wire.Codec;
import dev.portfolio.internal.worker.wire.Order;
import dev.portfolio.internal.worker.wire.Report;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** A node's workers, by the slots under which the coordinator knows them. For one thread at a time. */
final class NodeWorkers {
    private final Launcher pool;
    private final LruCache<String, Order> models;
    private final LruCache<String, Order> news = LruCache.news();
    private final Baseline received = new Baseline();
    private final Consumer<String> log;
    private final Map<Integer, WorkerLink> slots = new HashMap<>();

    /** The slots that have not been told to close. A run may end, and the next begin, before its workers have come to rest. */
    private final Set<Integer> searching = new HashSet<>();

    private String lastModel = "";

    /** The models outlast the workers, so that the next run on the same model need not send it. */
    NodeWorkers(Launcher pool, LruCache<String, Order> models, Consumer<String> log) {
        this.pool = pool;
        this.models = models;
        this.log = log;
    }

    List<String> models() {
        return models.keys();
    }

    /** Passes a parcel to its worker. {@code reports} hears that worker, on other threads. */
    void obey(Parcel parcel, BiConsumer<Integer, Report> reports) {
        int slot = parcel.slot();
        Supplier<Order> decode = () -> Codec.decodeOrder(parcel.bytes());
        switch (parcel.kind()) {
            case MODEL -> {
                Order load = models.use(parcel.key(), decode);
                announce(parcel, load);
                searching.add(slot);
                slots.computeIfAbsent(slot, unused -> pool.launch(report -> reports.accept(slot, report)))
                        .send(load);
            }
            case NEWS -> send(slot, news.use(parcel.key(), () -> decodeNews(parcel)));
            case ORDER -> {
                Order order = decode.get();
                if (order instanceof Order.Close && !slots.containsKey(slot)) {
                    // The run has ended before its model was ready.
                    reports.accept(slot, new Report.Closed());
                }
                send(slot, order);
            }
            case KILL -> {
                Optional.ofNullable(slots.get(slot)).ifPresent(WorkerLink::kill);
                release(slot);
            }
            case REPORT, CHUNK -> throw new IllegalArgumentException(parcel.kind() + " is not for a worker");
        }
    }

    /** Forgets a slot whose worker has made its last report. */
    void release(int slot) {
        slots.remove(slot);
        searching.remove(slot);
    }

    /** The time of the find is dropped, since it is on the coordinator's clock. */
    private Order decodeNews(Parcel parcel) {
        Order.Relay relay = (Order.Relay) Codec.decodeOrder(parcel.bytes(), received);
        return new Order.Relay(relay.notes(), OptionalLong.empty(), relay.sentAt());
    }

    private void send(int slot, Order order) {
        if (order instanceof Order.Close) {
            searching.remove(slot);
        }
        Optional.ofNullable(slots.get(slot)).ifPresent(worker -> worker.send(order));
    }

    private void announce(Parcel parcel, Order order) {
        if (order instanceof Order.Load load
                && (searching.isEmpty() || !parcel.key().equals(lastModel))) {
            String how = parcel.bytes().length == 0 ? "from the cache" : parcel.bytes().length + " bytes received";
            log.accept("Searching " + load.name() + " (" + how + ")");
        }
        lastModel = parcel.key();
    }
}
