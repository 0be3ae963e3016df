package dev.portfolio.internal.worker;

import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.engine.Incumbent;
import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.heuristics.board.PendingNotes;
import dev.portfolio.internal.heuristics.host.Workspace;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.analysis.Reformulation;
import dev.portfolio.internal.solvers.dispatch.SolveListener;
import dev.portfolio.internal.worker.wire.Order;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** A run's workspace in one worker or, where heuristics are to share nothing, one for each. For the compute thread. */
final class Workspaces implements AutoCloseable {
    private static final String SHARED = "";

    private final Model model;
    private final Reformulation reformulation;
    private final Order.Open open;
    private final boolean sharing;
    private final Consumer<Note> outbox;
    private final SolveListener listener;
    private final Map<String, Workspace> opened = new LinkedHashMap<>();

    /** What a workspace that is yet to be opened must be told. */
    private final PendingNotes earlyNotes = new PendingNotes();

    Workspaces(
            Model model, Reformulation reformulation, Order.Open open, Consumer<Note> outbox, SolveListener listener) {
        this.model = model;
        this.reformulation = reformulation;
        this.open = open;
        this.outbox = outbox;
        this.listener = listener;
        sharing = open.settings().get(RunSettings.SHARING);
    }

    Model model() {
        return model;
    }

    Workspace of(String heuristic) {
        String key = sharing ? SHARED : heuristic;
        Workspace known = opened.get(key);
        if (known != null) {
            return known;
        }
        Consumer<Note> notes = key.equals(Incumbent.START) ? this::shareStart : outbox;
        Workspace workspace =
                Workspace.open(model, reformulation, open.settings(), open.seed(), open.start(), notes, listener);
        opened.put(key, workspace);
        List<Note> early = earlyNotes.drain();
        early.forEach(workspace::receive);
        if (!sharing) {
            early.forEach(earlyNotes::add);
        }
        return workspace;
    }

    void receive(Note note) {
        opened.values().forEach(workspace -> workspace.receive(note));
        if (opened.isEmpty() || !sharing) {
            earlyNotes.add(note);
        }
    }

    /** Evicts every heuristic, and returns their names. */
    List<String> shed() {
        opened.values().forEach(Workspace::shed);
        return opened.values().stream()
                .flatMap(workspace -> workspace.takeEvicted().stream())
                .toList();
    }

    @Override
    public void close() {
        opened.values().forEach(Workspace::close);
    }

    /** Heuristics that share nothing else still all begin from what became of the start. */
    private void shareStart(Note note) {
        if (note instanceof Note.Found) {
            earlyNotes.add(note);
        }
        outbox.accept(note);
    }
}
