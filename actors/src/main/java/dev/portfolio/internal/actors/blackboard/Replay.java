package dev.portfolio.internal.actors.blackboard;

import dev.portfolio.internal.heuristics.board.Note;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/** The relaxed optima, guides, cuts, bounds, claims and completed assignments that a new worker should know, in bounded memory. */
final class Replay {
    private static final int MOST_RELAXED_OPTIMA = 8;
    private static final int MOST_GUIDES = 2;
    private static final int MOST_CUTS = 2000;
    private static final long MOST_CUT_ENTRIES = 2_000_000;
    private static final int MOST_ASSIGNMENTS = 100_000;

    private final List<Note.RelaxedOptimum> relaxedOptima = new ArrayList<>();
    private final Deque<Note> guides = new ArrayDeque<>();
    private final Deque<Note.Cut> cuts = new ArrayDeque<>();
    private final Deque<Note> completed = new ArrayDeque<>();
    private long cutEntries;

    /** Each holds all that its sender knew. */
    private Optional<Note> bounds = Optional.empty();

    void add(Note note) {
        if (note instanceof Note.RelaxedOptimum relaxed) {
            relaxedOptima.add(relaxed);
            relaxedOptima.sort(
                    Comparator.comparingDouble(each -> each.solution().objective()));
            if (relaxedOptima.size() > MOST_RELAXED_OPTIMA) {
                relaxedOptima.remove(MOST_RELAXED_OPTIMA);
            }
        } else if (note instanceof Note.Guide) {
            guides.add(note);
            if (guides.size() > MOST_GUIDES) {
                guides.remove();
            }
        } else if (note instanceof Note.Cut cut) {
            cuts.add(cut);
            cutEntries += cut.variables().length;
            while (cuts.size() > MOST_CUTS || cutEntries > MOST_CUT_ENTRIES) {
                cutEntries -= cuts.remove().variables().length;
            }
        } else if (note instanceof Note.Tightened) {
            bounds = Optional.of(note);
        } else if (note instanceof Note.Completed || note instanceof Note.Claim) {
            completed.add(note);
            if (completed.size() > MOST_ASSIGNMENTS) {
                completed.remove();
            }
        }
    }

    List<Note> notes() {
        List<Note> notes = new ArrayList<>(relaxedOptima);
        notes.addAll(guides);
        notes.addAll(cuts);
        bounds.ifPresent(notes::add);
        notes.addAll(completed);
        return notes;
    }
}
