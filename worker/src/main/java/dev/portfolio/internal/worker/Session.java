package dev.portfolio.internal.worker;

import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.engine.Incumbent;
import dev.portfolio.internal.engine.Latency;
import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.heuristics.board.PendingNotes;
import dev.portfolio.internal.heuristics.host.Registry;
import dev.portfolio.internal.heuristics.host.Workspace;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.dispatch.SolveListener;
import dev.portfolio.internal.worker.wire.Latencies;
import dev.portfolio.internal.worker.wire.Order;
import dev.portfolio.internal.worker.wire.Report;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One run in one worker. {@link #run} is the compute thread's; the other methods are the reading thread's. */
final class Session implements Engagement {
    /** How long to wait for the scheduler before going on with the same heuristic. It usually needs a millisecond. */
    private static final long ANSWER_MILLIS = 10;

    /** Where slices are long, the coordinator may be busy with a large point, and a wrong slice costs far more than this part of one, less its first second. */
    private static final double ANSWER_PER_SLICE = 0.1;

    private static final long MEASURE_EVERY_NANOS = 500_000_000;
    private static final String SHARED = "";
    private static final Order.Assign END = new Order.Assign("", 0, 0);

    private final Order.Open open;
    private final Consumer<Report> coordinator;
    private final boolean sharing;
    private final Outbox outbox;
    private final Latencies latencies = new Latencies();
    private final BlockingQueue<Order.Assign> assignments = new LinkedBlockingQueue<>();
    private final long openedAt = System.nanoTime();

    /** By heuristic, or a single one for all if they share. Guarded by this. */
    private final Map<String, Workspace> workspaces = new HashMap<>();

    /** What a workspace that is yet to be opened must be told. Guarded by this. */
    private final PendingNotes earlyNotes = new PendingNotes();

    private volatile boolean stopped;
    private volatile Deadline deadline = Deadline.after(Double.POSITIVE_INFINITY, () -> stopped);
    private volatile long measuredAt = openedAt;

    Session(Order.Open open, Consumer<Report> coordinator) {
        this.open = open;
        this.coordinator = coordinator;
        sharing = open.settings().get(RunSettings.SHARING);
        outbox = new Outbox(coordinator, open.settings().get(RunSettings.POOL));
    }

    /** An order may have waited while the process booted, so the earliest deadline is the truest. */
    void assign(Order.Assign assignment) {
        Deadline earliest = deadline.withinOnTheWall(assignment.secondsLeft());
        deadline = earliest;
        assignments.add(assignment);
    }

    @Override
    public synchronized void receive(Order.Relay relay) {
        workspaces.values().forEach(workspace -> relay.notes().forEach(workspace::receive));
        if (workspaces.isEmpty() || !sharing) {
            relay.notes().forEach(earlyNotes::add);
        }
        relay.foundAt().ifPresent(foundAt -> {
            if (foundAt - openedAt > 0) {
                latencies.record(Latency.RELAY, System.nanoTime() - foundAt);
            }
        });
    }

    /** Hands over all there is at once, since the compute thread may be stuck in native code. */
    @Override
    public void stop() {
        stopped = true;
        assignments.add(END);
        outbox.flush();
        measure();
    }

    /** Runs slices until {@link #stop}. */
    @Override
    public void run(Model model) {
        try (outbox) {
            Order.Assign current = assignments.take();
            open.start().ifPresent(start -> completeStart(model, start));
            boolean assigned = true;
            while (!stopped) {
                boolean paused = runSlice(model, current, assigned);
                Order.Assign next = next(paused, current);
                assigned = next != null;
                current = next == null ? current : next;
            }
        } catch (InterruptedException e) {
            throw new IllegalStateException("The compute thread was interrupted", e);
        }
        closeWorkspaces();
        measure();
    }

    /** This comes before the first slice, so that no slice's end cuts it off and no heuristic gets the credit. */
    private void completeStart(Model model, double[] start) {
        if (stopped) {
            return;
        }
        Workspace workspace = workspace(model, sharing ? SHARED : Incumbent.START);
        try {
            workspace.completeStart(start, deadline.withinOnTheWall(Order.Open.LONGEST_START_SECONDS));
        } catch (RuntimeException | StackOverflowError | LinkageError | AssertionError e) {
            e.printStackTrace();
            outbox.add(new Note.Remark("The start could not be completed: " + e));
        }
        outbox.flush();
    }

    /** Heuristics that share nothing else still all begin from what became of the start. */
    private void shareStart(Note note) {
        if (note instanceof Note.Found) {
            synchronized (this) {
                earlyNotes.add(note);
            }
        }
        outbox.add(note);
    }

    private Order.@Nullable Assign next(boolean mayRepeat, Order.Assign last) throws InterruptedException {
        long millis = Math.max(ANSWER_MILLIS, Math.round(1000 * ANSWER_PER_SLICE * (last.seconds() - 1)));
        return mayRepeat && !deadline.expired() ? assignments.poll(millis, TimeUnit.MILLISECONDS) : assignments.take();
    }

    /** Returns whether the heuristic has more to do. */
    private boolean runSlice(Model model, Order.Assign assignment, boolean assigned) {
        String name = assignment.heuristic();
        Workspace workspace = workspace(model, sharing ? SHARED : name);
        HeuristicType type =
                Registry.find(name).or(() -> UserHeuristics.find(name)).orElseThrow();
        coordinator.accept(new Report.Began(name, assigned, 1));
        long began = System.nanoTime();
        Report end = attempt(workspace, type, Slice.of(assignment.seconds(), deadline));
        latencies.record(Latency.SLICE, System.nanoTime() - began);
        outbox.flush();
        coordinator.accept(end);
        if (System.nanoTime() - measuredAt > MEASURE_EVERY_NANOS) {
            measure();
        }
        return end instanceof Report.Ended ended && ended.outcome() instanceof Outcome.Paused;
    }

    private static Report attempt(Workspace workspace, HeuristicType type, Slice slice) {
        try {
            return new Report.Ended(workspace.run(type, slice));
        } catch (RuntimeException | StackOverflowError | LinkageError | AssertionError e) {
            e.printStackTrace();
            return new Report.Threw(e.toString());
        }
    }

    private Workspace workspace(Model model, String key) {
        synchronized (this) {
            Workspace known = workspaces.get(key);
            if (known != null) {
                return known;
            }
        }
        Consumer<Note> notes = key.equals(Incumbent.START) ? this::shareStart : outbox::add;
        Workspace opened = Workspace.open(model, open.settings(), open.seed(), open.start(), notes, this::solved);
        synchronized (this) {
            workspaces.put(key, opened);
            List<Note> early = earlyNotes.drain();
            early.forEach(opened::receive);
            if (!sharing) {
                early.forEach(earlyNotes::add);
            }
        }
        return opened;
    }

    private void closeWorkspaces() {
        List<Workspace> all;
        synchronized (this) {
            all = List.copyOf(workspaces.values());
            workspaces.clear();
        }
        all.forEach(Workspace::close);
    }

    private void solved(SolveListener.Kind kind, long nanos) {
        latencies.record(Latency.valueOf(kind.name()), nanos);
    }

    private void measure() {
        measuredAt = System.nanoTime();
        coordinator.accept(new Report.Measured(latencies.drain(), ResidentMemory.peakBytes()));
    }
}
