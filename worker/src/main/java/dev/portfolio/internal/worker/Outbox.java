package dev.portfolio.internal.worker;

import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.worker.wire.Report;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;

/**
 * All that a worker reports, each report after the time of its work. Notes go in batches, so that thousands a second cost the
 * coordinator little. A better solution leaves at once, unless another has only just left. Times are seconds of work since the run
 * began. Thread-safe, but only the compute thread moves the time.
 */
final class Outbox {
    private static final double BATCH_SECONDS = 0.05;
    private static final double QUIET_SECONDS = 0.005;

    /** Keeps the blackboard's verifying ahead of a worker that improves a very large model in small steps. */
    private static final double QUIET_SECONDS_PER_VARIABLE = 5e-7;

    private static final int FEWEST_SOLUTIONS = 4;

    private final Consumer<Report> coordinator;
    private final int mostSolutions;
    private final List<Note.Found> solutions = new ArrayList<>();
    private final List<Note> others = new ArrayList<>();
    private OptionalLong foundAt = OptionalLong.empty();
    private double best = Double.POSITIVE_INFINITY;
    private double now;
    private double reported;
    private double dueAt = Double.POSITIVE_INFINITY;
    private double quietUntil;

    Outbox(Consumer<Report> coordinator, int poolSize) {
        this.coordinator = coordinator;
        mostSolutions = Math.max(FEWEST_SOLUTIONS, 2 * poolSize);
    }

    /** Moves the time, and sends what has become due. */
    synchronized void advanceTo(double time) {
        now = time;
        flushAt(dueAt);
    }

    synchronized void add(Note note) {
        if (note instanceof Note.Found found) {
            addSolution(found);
            return;
        }
        if (note instanceof Note.NearMiss || note instanceof Note.Bound) {
            others.removeIf(note.getClass()::isInstance);
        }
        others.add(note);
        flushAt(note instanceof Note.RelaxedOptimum || note instanceof Note.Claim ? now : now + BATCH_SECONDS);
    }

    synchronized void send(Report report) {
        if (now > reported) {
            reportTime();
        }
        coordinator.accept(report);
    }

    /** Tells the coordinator that nothing earlier will follow, and that the worker lives. */
    synchronized void reportTime() {
        reported = now;
        coordinator.accept(new Report.Reached(now));
    }

    /** Returns the time that the coordinator knows of. */
    synchronized double reported() {
        return reported;
    }

    synchronized void flush() {
        dueAt = Double.POSITIVE_INFINITY;
        if (solutions.isEmpty() && others.isEmpty()) {
            return;
        }
        if (foundAt.isPresent()) {
            int variables = solutions.get(0).solution().point().length;
            quietUntil = now + QUIET_SECONDS + QUIET_SECONDS_PER_VARIABLE * variables;
        }
        List<Note> notes = new ArrayList<>(solutions);
        notes.addAll(others);
        send(new Report.Noted(notes, foundAt));
        solutions.clear();
        others.clear();
        foundAt = OptionalLong.empty();
    }

    private void addSolution(Note.Found found) {
        solutions.add(found);
        solutions.sort(Comparator.comparingDouble(each -> each.solution().objective()));
        if (solutions.size() > mostSolutions) {
            solutions.remove(mostSolutions);
        }
        if (found.solution().objective() < best) {
            best = found.solution().objective();
            foundAt = OptionalLong.of(System.nanoTime());
            flushAt(quietUntil);
        } else {
            flushAt(now + BATCH_SECONDS);
        }
    }

    private void flushAt(double due) {
        dueAt = Math.min(dueAt, due);
        if (dueAt <= now) {
            flush();
        }
    }
}
