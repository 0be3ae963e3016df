package dev.portfolio.internal.cluster;

import dev.portfolio.internal.cluster.protocol.LruCache;
import dev.portfolio.internal.model.util.Sha256;
import dev.portfolio.internal.worker.wire.Codec;
import dev.portfolio.internal.worker.wire.Order;
import java.util.OptionalLong;

/** Encodes and hashes a model or a piece of news once, however many workers it goes to. Thread-safe. */
final class OrderEncoder {
    record Packed(String key, byte[] bytes) {}

    private final LruCache<Order, Packed> models = LruCache.models();
    private final LruCache<Order, Packed> news = LruCache.news();

    synchronized Packed model(Order.Load load) {
        return models.use(load, () -> pack(load));
    }

    /** The time of the find is dropped, since it is on this machine's clock. */
    synchronized Packed news(Order.Relay relay) {
        return news.use(relay, () -> pack(new Order.Relay(relay.notes(), OptionalLong.empty())));
    }

    private static Packed pack(Order order) {
        byte[] bytes = Codec.encodeOrder(order);
        return new Packed(Sha256.hex(bytes), bytes);
    }
}
