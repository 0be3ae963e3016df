package dev.portfolio.internal.cluster;

import dev.portfolio.internal.cluster.protocol.LruCache;
import dev.portfolio.internal.model.util.Sha256;
import dev.portfolio.internal.worker.wire.Codec;
import dev.portfolio.internal.worker.wire.Order;

/** Hashes a model once, however many nodes and workers it goes to. Thread-safe. */
final class ModelPacker {
    record Packed(String key, byte[] bytes) {}

    private final LruCache<Order.Load, Packed> models = LruCache.models();

    synchronized Packed pack(Order.Load load) {
        return models.use(load, () -> {
            byte[] bytes = Codec.encodeOrder(load);
            return new Packed(Sha256.hex(bytes), bytes);
        });
    }
}
