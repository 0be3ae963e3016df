package dev.portfolio.internal.actors.pool;

import dev.portfolio.internal.heuristics.board.PendingNotes;
import dev.portfolio.internal.worker.wire.Order;
import java.util.OptionalLong;

/** The relays that a slow worker has not taken yet, as one of bounded size. For one thread at a time. */
public final class MergedNews {
    private final PendingNotes notes = new PendingNotes();
    private OptionalLong foundAt = OptionalLong.empty();

    /** The time of the earliest find is kept, since the worker has been out of date since then. */
    public void add(Order.Relay relay) {
        relay.notes().forEach(notes::add);
        foundAt = foundAt.isPresent() ? foundAt : relay.foundAt();
    }

    public Order.Relay toRelay() {
        return new Order.Relay(notes.drain(), foundAt);
    }
}
