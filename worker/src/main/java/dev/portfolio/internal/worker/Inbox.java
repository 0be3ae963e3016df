package dev.portfolio.internal.worker;

import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.heuristics.board.PendingNotes;
import dev.portfolio.internal.worker.wire.NewsDelay;
import dev.portfolio.internal.worker.wire.Order;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/**
 * The turns and the news that wait for a worker's compute thread. In a timed run, news is due as it comes. In a repeatable one it is
 * due a {@link NewsDelay} after it was sent, and a worker that is ahead of the others waits for it. Thread-safe.
 */
final class Inbox {
    private final boolean delays;
    private final Deque<Order.Assign> turns = new ArrayDeque<>();
    private final Deque<Order.Relay> delayed = new ArrayDeque<>();
    private final PendingNotes due = new PendingNotes();

    /** Everything that was sent before this time has come. */
    private double horizon;

    private boolean closed;

    Inbox(boolean delays) {
        this.delays = delays;
    }

    synchronized void add(Order.Assign turn) {
        turns.add(turn);
        notifyAll();
    }

    synchronized void add(Order.Relay relay) {
        if (delays && relay.sentAt().isPresent()) {
            delayed.add(relay);
        } else {
            relay.notes().forEach(due::add);
        }
        notifyAll();
    }

    synchronized void add(Order.Horizon latest) {
        horizon = latest.work();
        notifyAll();
    }

    synchronized void close() {
        closed = true;
        notifyAll();
    }

    /** Waits at most so long until all the news that is due at this time has come, and says whether it has. */
    synchronized boolean awaitNews(double now, long millis) throws InterruptedException {
        long end = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
        while (lacksNews(now) && end - System.nanoTime() > 0) {
            TimeUnit.NANOSECONDS.timedWait(this, end - System.nanoTime());
        }
        return !lacksNews(now);
    }

    /** Returns the news that is due at this time, once. */
    synchronized List<Note> takeNews(double now) {
        makeDue(now);
        return due.drain();
    }

    /** Returns the next turn, or empty if none comes within so long or the run has ended. */
    synchronized Optional<Order.Assign> awaitTurn(long millis) throws InterruptedException {
        long end = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
        while (turns.isEmpty() && !closed && end - System.nanoTime() > 0) {
            // A turn that has not come begins after all that has, so an idle worker need not keep the news apart.
            if (!delayed.isEmpty()) {
                makeDue(delayed.getLast().sentAt().orElseThrow());
            }
            TimeUnit.NANOSECONDS.timedWait(this, end - System.nanoTime());
        }
        return closed ? Optional.empty() : Optional.ofNullable(turns.poll());
    }

    private boolean lacksNews(double now) {
        return delays && !closed && now >= NewsDelay.seenAt(horizon);
    }

    private void makeDue(double now) {
        while (!delayed.isEmpty()
                && NewsDelay.seenAt(delayed.getFirst().sentAt().orElseThrow()) <= now) {
            delayed.remove().notes().forEach(due::add);
        }
    }
}
