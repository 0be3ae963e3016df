package dev.portfolio.internal.cluster.protocol;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

/**
 * The few values that were used last. Two of the same size that see the same keys in the same order hold the same keys, so
 * the coordinator knows what a node holds without asking. For one thread at a time.
 */
public final class LruCache<K, V> {
    private static final int MODELS = 4;
    private static final int NEWS = 16;

    private final Map<K, V> values = new LinkedHashMap<>();
    private final int size;

    private LruCache(int size) {
        this.size = size;
    }

    public static <K, V> LruCache<K, V> models() {
        return new LruCache<>(MODELS);
    }

    public static <K, V> LruCache<K, V> news() {
        return new LruCache<>(NEWS);
    }

    /** Returns the key's value, which is made if it is not held, and makes it the most recent. */
    public V use(K key, Supplier<V> make) {
        V value = Objects.requireNonNullElseGet(values.remove(key), make);
        values.put(key, value);
        if (values.size() > size) {
            values.remove(values.keySet().iterator().next());
        }
        return value;
    }

    public boolean holds(K key) {
        return values.containsKey(key);
    }

    /** Returns the keys, least recently used first. */
    public List<K> keys() {
        return List.copyOf(values.keySet());
    }
}
