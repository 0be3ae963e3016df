package dev.portfolio.internal.actors.blackboard;

import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.heuristics.board.PendingNotes;
import dev.portfolio.internal.worker.wire.Report;
import java.util.OptionalLong;

/**
 * What one heuristic in one worker has shared and the blackboard has not read yet. Later batches join it, so a blackboard that
 * falls behind has a bounded number of notes waiting from each worker, the best solutions among them. Thread-safe.
 */
public final class Delivery {
    private static final int FEWEST_SOLUTIONS = 4;

    private final int worker;
    private final String heuristic;
    private final PendingNotes notes;
    private OptionalLong foundAt = OptionalLong.empty();
    private double work;
    private double leastClaimed = Double.POSITIVE_INFINITY;
    private boolean read;

    public Delivery(int worker, String heuristic, int poolSize) {
        this.worker = worker;
        this.heuristic = heuristic;
        notes = new PendingNotes(Math.max(FEWEST_SOLUTIONS, 2 * poolSize));
    }

    /** Adds a batch, unless it is another heuristic's or comes too late, and says whether it did. */
    public synchronized boolean add(String from, Report.Noted batch, double sentAt) {
        if (read || !from.equals(heuristic)) {
            return false;
        }
        batch.notes().forEach(notes::add);
        work = sentAt;
        for (Note note : batch.notes()) {
            if (note instanceof Note.Found found) {
                leastClaimed = Math.min(leastClaimed, found.solution().objective());
            }
        }
        foundAt = foundAt.isPresent() ? foundAt : batch.foundAt();
        return true;
    }

    int worker() {
        return worker;
    }

    String heuristic() {
        return heuristic;
    }

    /** Returns how much work its worker had done when it sent the last batch. */
    synchronized double work() {
        return work;
    }

    /** Returns the best objective that its worker claims, or infinity. */
    synchronized double leastClaimed() {
        return leastClaimed;
    }

    synchronized Report.Noted read() {
        read = true;
        return new Report.Noted(notes.drain(), foundAt);
    }
}
