package dev.portfolio.internal.heuristics.board;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/**
 * Who has taken on which piece of work. Two workers may claim the same before either hears of the other: the lower ticket then keeps
 * it. Thread-safe.
 */
public final class Claims {
    private final long ticket;
    private final Map<String, Long> lowestTickets = new ConcurrentHashMap<>();
    private final Consumer<Note> outbox;

    /** Each worker has a ticket of its own. */
    public Claims(long ticket, Consumer<Note> outbox) {
        this.ticket = ticket;
        this.outbox = outbox;
    }

    /** Whether this worker is the first, as far as it knows, to take on a piece of work. Others then leave it alone. */
    public boolean claim(String work) {
        boolean first = lowestTickets.putIfAbsent(work, ticket) == null;
        if (first) {
            outbox.accept(new Note.Claim(work, ticket));
        }
        return first;
    }

    /** Claims a role unless it is taken, and returns whether it is this worker's. */
    public boolean holds(String role) {
        return claim(role) || !isLost(role);
    }

    /** Owns up to doing another worker's work again, so that it is counted. */
    public void repeat(String work) {
        outbox.accept(new Note.Claim(work, Long.MAX_VALUE));
    }

    /** Whether a claim has turned out to be another worker's. */
    public boolean isLost(String work) {
        return lowestTickets.getOrDefault(work, ticket) != ticket;
    }

    public void receive(Note.Claim claim) {
        lowestTickets.merge(claim.work(), claim.ticket(), Math::min);
    }
}
