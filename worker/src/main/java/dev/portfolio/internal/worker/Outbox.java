package dev.portfolio.internal.worker;

import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.worker.wire.Report;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Sends a worker's notes in batches, so that thousands a second cost the coordinator little. A better solution leaves
 * at once, unless another has only just left. Thread-safe.
 */
final class Outbox implements AutoCloseable {
    private static final long BATCH_NANOS = 50_000_000;
    private static final long QUIET_NANOS = 5_000_000;

    /** Keeps the blackboard's verifying ahead of a worker that improves a very large model in small steps. */
    private static final long QUIET_NANOS_PER_VARIABLE = 500;

    private static final int FEWEST_SOLUTIONS = 4;

    private final Consumer<Report> coordinator;
    private final int mostSolutions;
    private final List<Note.Found> solutions = new ArrayList<>();
    private final List<Note> others = new ArrayList<>();
    private OptionalLong foundAt = OptionalLong.empty();
    private OptionalLong dueAt = OptionalLong.empty();
    private double best = Double.POSITIVE_INFINITY;
    private long quietUntil = System.nanoTime();

    Outbox(Consumer<Report> coordinator, int poolSize) {
        this.coordinator = coordinator;
        mostSolutions = Math.max(FEWEST_SOLUTIONS, 2 * poolSize);
    }

    synchronized void add(Note note) {
        long now = System.nanoTime();
        if (note instanceof Note.Found found) {
            addSolution(found, now);
            return;
        }
        if (note instanceof Note.NearMiss || note instanceof Note.Bound) {
            others.removeIf(note.getClass()::isInstance);
        }
        others.add(note);
        flushAt(note instanceof Note.RelaxedOptimum || note instanceof Note.Claim ? now : now + BATCH_NANOS, now);
    }

    synchronized void flush() {
        dueAt = OptionalLong.empty();
        if (solutions.isEmpty() && others.isEmpty()) {
            return;
        }
        if (foundAt.isPresent()) {
            int variables = solutions.get(0).solution().point().length;
            quietUntil = System.nanoTime() + QUIET_NANOS + QUIET_NANOS_PER_VARIABLE * variables;
        }
        List<Note> notes = new ArrayList<>(solutions);
        notes.addAll(others);
        coordinator.accept(new Report.Noted(notes, foundAt));
        solutions.clear();
        others.clear();
        foundAt = OptionalLong.empty();
    }

    @Override
    public void close() {
        flush();
    }

    private void addSolution(Note.Found found, long now) {
        solutions.add(found);
        solutions.sort(Comparator.comparingDouble(each -> each.solution().objective()));
        if (solutions.size() > mostSolutions) {
            solutions.remove(mostSolutions);
        }
        if (found.solution().objective() < best) {
            best = found.solution().objective();
            foundAt = OptionalLong.of(now);
            flushAt(quietUntil, now);
        } else {
            flushAt(now + BATCH_NANOS, now);
        }
    }

    private void flushAt(long due, long now) {
        if (due - now <= 0) {
            flush();
        } else if (dueAt.isEmpty() || due - dueAt.getAsLong() < 0) {
            dueAt = OptionalLong.of(due);
            CompletableFuture.delayedExecutor(due - now, TimeUnit.NANOSECONDS, Runnable::run)
                    .execute(this::flushIfDue);
        }
    }

    private synchronized void flushIfDue() {
        if (dueAt.isPresent() && System.nanoTime() - dueAt.getAsLong() >= 0) {
            flush();
        }
    }
}
