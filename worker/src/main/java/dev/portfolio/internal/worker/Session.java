package dev.portfolio.internal.worker;

import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.engine.Incumbent;
import dev.portfolio.internal.engine.Latency;
import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.heuristics.host.Registry;
import dev.portfolio.internal.heuristics.host.Workspace;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.ModelPacking;
import dev.portfolio.internal.model.analysis.Reformulation;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.dispatch.SolveListener;
import dev.portfolio.internal.solvers.natives.Natives;
import dev.portfolio.internal.worker.wire.Latencies;
import dev.portfolio.internal.worker.wire.NewsDelay;
import dev.portfolio.internal.worker.wire.Order;
import dev.portfolio.internal.worker.wire.Report;
import java.util.HashSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One run in one worker. {@link #run} is the compute thread's; the other methods are the reading thread's. The compute thread meets
 * the others only between slices and when the {@link Work} alarm rings, which in a repeatable run are the same moments every time.
 */
final class Session implements Engagement {
    private static final long ALARM_TICKS = 1_000_000;

    /** How long a timed run waits for the scheduler before going on with the same heuristic. It usually needs a millisecond. */
    private static final long ANSWER_MILLIS = 10;

    /** Where slices are long, a wrong one costs far more than waiting for this part of one, less its first second. */
    private static final double ANSWER_PER_SLICE = 0.1;

    /** A worker says how far it is at least this often, whether it searches or waits. */
    private static final long HEARTBEAT_MILLIS = 500;

    /** In a timed run, notes wait no longer than this on the wall, should the compute thread be stuck in native code. */
    private static final long FLUSH_MILLIS = 100;

    /** What waiting for the model and unpacking it count for, for each of its variables and rows. */
    private static final long LOADING_TICKS = 3000;

    private final Order.Open open;
    private final boolean repeatable;

    /** Whether there are others to keep in step with. */
    private final boolean inStep;

    private final Inbox inbox;
    private final Outbox outbox;
    private final Latencies latencies = new Latencies();
    private final long openedAt = System.nanoTime();

    private volatile boolean stopped;

    /** The seconds on the wall from the opening to the end of a timed search. */
    private volatile double wallSeconds = Double.POSITIVE_INFINITY;

    private volatile long measuredAt = openedAt;

    // These belong to the compute thread.
    private final MemoryWatch memory;
    private final EarlyPricer pricer;
    private final Set<String> warned = new HashSet<>();
    private @Nullable Workspaces loaded;
    private long origin;
    private boolean hasSearched;
    private double askAt = Double.POSITIVE_INFINITY;

    Session(Order.Open open, Consumer<Report> coordinator) {
        this.open = open;
        repeatable = RunSettings.countsWork(open.settings());
        inStep = repeatable && open.workers() > 1;

        memory = MemoryWatch.of(open.settings(), open.workers());
        pricer = new EarlyPricer(open.settings());
        inbox = new Inbox(inStep);
        outbox = new Outbox(coordinator, open.settings().get(RunSettings.POOL));
    }

    /** An order may have waited while the process booted, so the earliest deadline is the truest. */
    void assign(Order.Assign turn) {
        wallSeconds = Math.min(wallSeconds, wallSecondsSoFar() + turn.secondsLeft());
        inbox.add(turn);
    }

    void advance(Order.Horizon horizon) {
        inbox.add(horizon);
    }

    @Override
    public void receive(Order.Relay relay) {
        inbox.add(relay);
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
        inbox.close();
        outbox.flush();
        measure();
    }

    @Override
    public void load(Order.Load packed) {
        loaded = new Workspaces(
                ModelPacking.unpack(packed.model()),
                Reformulation.unpack(packed.presolved()),
                open,
                this::note,
                this::solved);
    }

    /** Runs slices until {@link #stop}. */
    @Override
    public void run() {
        Workspaces workspaces = Objects.requireNonNull(loaded);
        Model model = workspaces.model();
        Work.setExact(repeatable);
        memory.announce(open.settings(), open.workers(), model.size());
        origin = Work.ticks();
        if (!repeatable) {
            keepFlushing();
        }
        try (workspaces) {
            Work.charge(LOADING_TICKS * model.size());
            runTurns(model, workspaces);
        } finally {
            Work.cancelAlarm();
            Work.setExact(false);
            outbox.flush();
            measure();
        }
    }

    private void runTurns(Model model, Workspaces workspaces) {
        Optional<Order.Assign> next = awaitTurn();
        if (next.isPresent() && open.start().isPresent()) {
            Work.setAlarm(ALARM_TICKS, () -> meet(workspaces));
            meet(workspaces);
            workOnStart(
                    workspaces,
                    workspace -> workspace.completeStart(
                            open.start().get(), deadline().within(Order.Open.LONGEST_START_SECONDS)));
        }
        boolean assigned = true;
        while (next.isPresent() && !stopped) {
            Order.Assign turn = next.get();
            boolean paused = runSlice(workspaces, turn, assigned);
            pricer.priceIfDue(model, wallSecondsSoFar(), wallSeconds, deadline())
                    .ifPresent(outbox::send);

            boolean mayRepeat = paused && !repeatable && !deadline().expired();
            long millis = Math.max(ANSWER_MILLIS, Math.round(1000 * ANSWER_PER_SLICE * (turn.seconds() - 1)));
            next = mayRepeat ? waitFor(() -> inbox.awaitTurn(millis)) : awaitTurn();
            assigned = next.isPresent();
            next = mayRepeat ? next.or(() -> Optional.of(turn)) : next;
        }
    }

    /** This comes between the slices, so that no slice's end cuts it off and no heuristic gets the credit. */
    private void workOnStart(Workspaces workspaces, Consumer<Workspace> step) {
        Workspace workspace = workspaces.of(Incumbent.START);
        try {
            step.accept(workspace);
        } catch (RuntimeException | StackOverflowError | LinkageError | AssertionError e) {
            e.printStackTrace();
            note(new Note.Remark("The start could not be completed: " + e));
        }
        outbox.flush();
    }

    /** Returns whether the heuristic has more to do. */
    private boolean runSlice(Workspaces workspaces, Order.Assign turn, boolean assigned) {
        String name = turn.heuristic();
        HeuristicType type =
                Registry.find(name).or(() -> UserHeuristics.find(name)).orElseThrow();
        Work.cancelAlarm();
        if (repeatable) {
            Work.charge((long) Math.max(0, 1e9 * (turn.notBefore() - now()) + 2));
        }
        Work.setAlarm(ALARM_TICKS, () -> meet(workspaces));
        meet(workspaces);
        // Only a worker that holds a turn may report, or a repeatable run would not wait for it.
        if (hasSearched && open.start().isPresent()) {
            workOnStart(workspaces, unfinished -> unfinished.continueStart(deadline()));
        }
        hasSearched = true;
        Workspace workspace = workspaces.of(name);
        outbox.advanceTo(now());
        outbox.send(new Report.Began(name, turn.seconds(), assigned));
        // The answer takes as long as the slowest worker needs to get here, so it is asked for in good time.
        askAt = inStep ? now() + turn.seconds() - NewsDelay.at(now()) : Double.POSITIVE_INFINITY;
        long began = System.nanoTime();
        Report end =
                attempt(workspace, type, Slice.of(turn.seconds(), deadline().orWhen(memory::isLacking)));
        askAt = Double.POSITIVE_INFINITY;
        latencies.record(Latency.SLICE, System.nanoTime() - began);
        outbox.advanceTo(now());
        outbox.flush();
        workspace.takeEvicted().forEach(evicted -> outbox.send(new Report.Evicted(evicted)));
        if (memory.isLacking()) {
            workspaces.shed().forEach(evicted -> outbox.send(new Report.Evicted(evicted)));
            outbox.send(new Report.Shed(memory.recover()));
        }
        Natives.troubles().stream().filter(warned::add).forEach(text -> outbox.send(new Report.Warned(text)));
        outbox.send(end);
        memory.endOfSlice();
        return end instanceof Report.Ended ended && ended.outcome() instanceof Outcome.Paused;
    }

    private Report attempt(Workspace workspace, HeuristicType type, Slice slice) {
        try {
            return new Report.Ended(slice.stop().expired() ? Outcome.PAUSED : workspace.run(type, slice));
        } catch (RuntimeException | StackOverflowError | LinkageError | AssertionError e) {
            e.printStackTrace();
            return new Report.Threw(e.toString());
        }
    }

    /** Sends what is due, and takes in the news. */
    private void meet(Workspaces workspaces) {
        double now = now();
        outbox.advanceTo(now);
        memory.look();
        if (now >= askAt) {
            askAt = Double.POSITIVE_INFINITY;
            outbox.send(new Report.Asking());
        }
        if (System.nanoTime() - measuredAt > TimeUnit.MILLISECONDS.toNanos(HEARTBEAT_MILLIS)) {
            outbox.reportTime();
            measure();
        } else if (repeatable && NewsDelay.isStep(outbox.reported(), now)) {
            outbox.reportTime();
        }
        if (inStep && !hasNews(now, 0)) {
            long began = System.nanoTime();
            do {
                outbox.reportTime();
            } while (!hasNews(now, HEARTBEAT_MILLIS));
            latencies.record(Latency.WAIT, System.nanoTime() - began);
        }
        for (Note note : inbox.takeNews(now)) {
            pricer.hear(note, false, wallSecondsSoFar());
            workspaces.receive(note);
        }
    }

    private boolean hasNews(double now, long millis) {
        return waitFor(() -> inbox.awaitNews(now, millis));
    }

    private Optional<Order.Assign> awaitTurn() {
        long began = System.nanoTime();
        Optional<Order.Assign> turn = Optional.empty();
        while (turn.isEmpty() && !stopped) {
            turn = waitFor(() -> inbox.awaitTurn(HEARTBEAT_MILLIS));
        }
        if (inStep && turn.isPresent()) {
            latencies.record(Latency.WAIT, System.nanoTime() - began);
        }
        return turn;
    }

    private interface Wait<T> {
        T get() throws InterruptedException;
    }

    private static <T> T waitFor(Wait<T> wait) {
        try {
            return wait.get();
        } catch (InterruptedException e) {
            throw new IllegalStateException("The compute thread was interrupted", e);
        }
    }

    /** In a repeatable run the wall has no say here: a time limit reaches the worker as {@link #stop}. */
    private Deadline deadline() {
        return repeatable
                ? Deadline.after(RunSettings.searchWork(open.settings()) - now(), () -> stopped)
                : Deadline.onTheWall(wallSeconds - wallSecondsSoFar(), () -> stopped);
    }

    private double now() {
        return Work.secondsSince(origin);
    }

    private double wallSecondsSoFar() {
        return (System.nanoTime() - openedAt) / 1e9;
    }

    private void note(Note note) {
        outbox.advanceTo(now());
        pricer.hear(note, true, wallSecondsSoFar());
        outbox.add(note);
    }

    private void keepFlushing() {
        CompletableFuture.delayedExecutor(FLUSH_MILLIS, TimeUnit.MILLISECONDS, Runnable::run)
                .execute(() -> {
                    if (!stopped) {
                        outbox.flush();
                        keepFlushing();
                    }
                });
    }

    private void solved(SolveListener.Kind kind, long nanos) {
        latencies.record(Latency.valueOf(kind.name()), nanos);
    }

    private void measure() {
        measuredAt = System.nanoTime();
        outbox.send(new Report.Measured(latencies.drain(), ResidentMemory.peakBytes()));
    }
}
