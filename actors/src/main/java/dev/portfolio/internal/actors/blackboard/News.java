package dev.portfolio.internal.actors.blackboard;

import dev.portfolio.internal.actors.context.Checkpoint;
import dev.portfolio.internal.actors.context.LiveRun;
import dev.portfolio.internal.engine.Incumbent;
import dev.portfolio.internal.heuristics.board.Note;
import java.util.List;

/** What workers hear of the {@link Findings}, as it happens and when they join. For one thread at a time. */
public final class News {
    private final Findings findings;
    private final boolean sharing;
    private final Replay replay = new Replay();
    private List<Note> start = List.of();

    public News(Findings findings, boolean sharing) {
        this.findings = findings;
        this.sharing = sharing;
    }

    /** Workers that share nothing else still all hear of a feasible start. */
    public void startFrom(List<Note> solutions) {
        start = solutions;
    }

    /** Returns what a new worker should hear. */
    public List<Note> replay() {
        if (!sharing) {
            return start;
        }
        List<Note> notes = replay.notes();
        notes.addAll(findings.pooled());
        findings.provenBound().ifPresent(notes::add);
        return notes;
    }

    /** Takes over the pool and the notes of an earlier run. */
    public void resume(Checkpoint earlier, double now) {
        earlier.pool().forEach(solution -> findings.restore(solution, now));
        // A claim on solving the relaxation that bore no fruit would hold for ever.
        boolean relaxed = earlier.notes().stream().anyMatch(Note.RelaxedOptimum.class::isInstance);
        for (Note note : earlier.notes()) {
            if (relaxed || !(note instanceof Note.Claim)) {
                findings.take(Incumbent.START, note, now, 0).ifPresent(this::admit);
            }
        }
    }

    void leaveCheckpointWith(LiveRun handle) {
        List<Note> notes = replay.notes();
        findings.provenBound().ifPresent(notes::add);
        handle.remember(findings.poolForCheckpoint(), notes);
    }

    /** Returns whether the others are to hear a note that the findings accepted, and keeps it for those yet to join. */
    boolean admit(Note note) {
        if (sharing && !(note instanceof Note.Found || note instanceof Note.Bound)) {
            replay.add(note);
        }
        return sharing;
    }
}
