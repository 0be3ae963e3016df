package dev.portfolio.internal.heuristics.board;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Notes that wait for a reader who has fallen behind, in bounded memory. Each kind has a limit of its own, so that a flood of
 * one costs no other. Beyond it the worst solutions and relaxed optima go, and the oldest of the other kinds. Thread-safe.
 */
public final class PendingNotes {
    /** Enough to renew a whole pool of the usual size. */
    private static final int USUAL_SOLUTIONS = 16;

    // About as many as a worker keeps, or can use before they are out of date.
    private static final int MOST_CUTS = 2000;
    private static final long MOST_CUT_ENTRIES = 2_000_000;
    private static final int MOST_ASSIGNMENTS = 20_000;
    private static final int MOST_REMARKS = 1000;
    private static final int MOST_STEPS = 128;

    /** Of bounds, and of points that are no solutions, only the last few matter. */
    private static final int MOST_OTHERS = 8;

    private record Entry(long number, Note note) {}

    private final int mostSolutions;
    private final Map<Class<?>, Deque<Entry>> byKind = new HashMap<>();
    private long added;
    private long cutEntries;
    private volatile boolean empty = true;

    public PendingNotes() {
        this(USUAL_SOLUTIONS);
    }

    public PendingNotes(int mostSolutions) {
        this.mostSolutions = mostSolutions;
    }

    public synchronized void add(Note note) {
        Deque<Entry> kind = byKind.computeIfAbsent(note.getClass(), unused -> new ArrayDeque<>());
        kind.add(new Entry(added++, note));
        empty = false;
        if (note instanceof Note.Found || note instanceof Note.RelaxedOptimum) {
            if (kind.size() > (note instanceof Note.Found ? mostSolutions : MOST_OTHERS)) {
                kind.remove(Collections.max(kind, Comparator.comparingDouble(PendingNotes::objective)));
            }
            return;
        }
        cutEntries += cutEntries(note);
        while (kind.size() > limit(note) || cutEntries > MOST_CUT_ENTRIES) {
            cutEntries -= cutEntries(kind.remove().note());
        }
    }

    /** Returns what is kept, in the order in which it came, and forgets it. It costs next to nothing if there is none. */
    public List<Note> drain() {
        if (empty) {
            return List.of();
        }
        synchronized (this) {
            List<Note> notes = byKind.values().stream()
                    .flatMap(Deque::stream)
                    .sorted(Comparator.comparingLong(Entry::number))
                    .map(Entry::note)
                    .toList();
            byKind.clear();
            cutEntries = 0;
            empty = true;
            return notes;
        }
    }

    private static int limit(Note note) {
        if (note instanceof Note.Cut) {
            return MOST_CUTS;
        } else if (note instanceof Note.Completed) {
            return MOST_ASSIGNMENTS;
        } else if (note instanceof Note.Searched || note instanceof Note.Changed || note instanceof Note.Branched) {
            return MOST_STEPS;
        }
        return note instanceof Note.Remark ? MOST_REMARKS : MOST_OTHERS;
    }

    private static int cutEntries(Note note) {
        return note instanceof Note.Cut cut ? cut.variables().length : 0;
    }

    private static double objective(Entry entry) {
        return (entry.note() instanceof Note.Found found
                        ? found.solution()
                        : ((Note.RelaxedOptimum) entry.note()).solution())
                .objective();
    }
}
