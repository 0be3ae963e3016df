package dev.portfolio.internal.actors.pool;

import dev.portfolio.internal.worker.wire.Order;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The orders that wait for one worker, in bounded memory. When it falls behind, its news is merged and loses what is old. News may
 * then overtake a turn, but a turn never overtakes the news that it was meant to work on. Thread-safe.
 */
final class OrderQueue {
    /** So many relays wait as they are, and so share their encoding with the other workers. */
    static final int MOST_UNMERGED = 8;

    private record Entry(boolean isNews, Supplier<Order> order) {}

    private final Deque<Entry> entries = new ArrayDeque<>();
    private int newsEntries;

    /** The last news among the entries, if it takes more. */
    private @Nullable MergedNews merging;

    synchronized void add(Order order) {
        // News with a time of sending is bounded by its delay, and must arrive as it was sent.
        if (order instanceof Order.Relay relay && relay.sentAt().isEmpty()) {
            addNews(relay);
        } else {
            if (order instanceof Order.Close) {
                entries.removeIf(Entry::isNews);
                newsEntries = 0;
                merging = null;
            }
            entries.add(new Entry(false, () -> order));
        }
        notifyAll();
    }

    synchronized Order take() throws InterruptedException {
        while (entries.isEmpty()) {
            wait();
        }
        Entry first = entries.remove();
        if (first.isNews() && --newsEntries == 0) {
            merging = null;
        }
        return first.order().get();
    }

    /** Waits for an order, and returns it with all that are behind it. */
    synchronized List<Order> takeAll() throws InterruptedException {
        List<Order> orders = new ArrayList<>();
        do {
            orders.add(take());
        } while (!entries.isEmpty());
        return orders;
    }

    private void addNews(Order.Relay relay) {
        if (merging != null) {
            merging.add(relay);
        } else if (newsEntries++ < MOST_UNMERGED) {
            entries.add(new Entry(true, () -> relay));
        } else {
            merging = new MergedNews();
            merging.add(relay);
            entries.add(new Entry(true, merging::toRelay));
        }
    }
}
