package dev.portfolio.internal.actors.run;

import dev.portfolio.internal.actors.context.RunContext;
import dev.portfolio.internal.actors.pool.Launcher;
import dev.portfolio.internal.actors.pool.LoadingLink;
import dev.portfolio.internal.actors.pool.WorkerLink;
import dev.portfolio.internal.actors.schedule.Scheduler;
import dev.portfolio.internal.actors.schedule.Turn;
import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.worker.wire.Order;
import dev.portfolio.internal.worker.wire.Report;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A run's use of one worker. It can be made before there is an actor for it, and keeps the reports until then. */
final class Connection {
    /** A report, and when it came in seconds of the run. */
    record Heard(Report report, double seconds) implements WorkerActor.Command {}

    private final RunContext run;
    private final List<Heard> kept = new ArrayList<>();
    private final AtomicInteger queued = new AtomicInteger();
    private final int workers;
    private final int replacements;

    private final WorkerLink link;
    private final boolean hasStart;
    private @Nullable Consumer<Heard> receiver;

    /** Opens the run on a worker. Each worker, and each of its replacements, has a seed of its own. */
    Connection(RunContext run, Launcher launcher, int worker, int replacements, Optional<double[]> start) {
        this.run = run;
        this.replacements = replacements;
        hasStart = start.isPresent();

        workers = RunSettings.workers(run.request().settings());
        link = LoadingLink.launch(launcher, run.load(), this::hear);
        long seed = new SplittableRandom(run.get(RunSettings.SEED)).nextLong() + ((long) replacements << 32) + worker;

        link.send(new Order.Open(run.request().settings(), workers, seed, start));
    }

    WorkerLink link() {
        return link;
    }

    /** Whether the worker completes a start before its first slice. */
    boolean hasStart() {
        return hasStart;
    }

    /** Returns how many workers the run began with. */
    int workers() {
        return workers;
    }

    /** Returns how many workers were lost in this one's place. */
    int replacements() {
        return replacements;
    }

    /** Any thread may give a turn, after so much work. */
    void assign(Turn turn, double work) {
        queued.incrementAndGet();
        link.send(new Order.Assign(turn.heuristic(), turn.seconds(), run.searchSecondsLeft(), work));
    }

    /** Returns what the scheduler needs to reach this worker. */
    Scheduler.Joined joining(int worker) {
        return new Scheduler.Joined(worker, this::assign, cores -> link.send(new Order.Spare(cores)));
    }

    /** Notes that the oldest turn that had not begun now has. */
    void begin() {
        queued.decrementAndGet();
    }

    /** Ends the worker, which then counts as departed and is not replaced. */
    void dismiss() {
        hear(new Report.Departed());
        link.kill();
    }

    boolean hasQueuedTurns() {
        return queued.get() > 0;
    }

    synchronized void forwardTo(Consumer<Heard> actor) {
        receiver = actor;
        kept.forEach(actor);
        kept.clear();
    }

    private synchronized void hear(Report report) {
        Heard heard = new Heard(report, run.now());
        if (receiver == null) {
            kept.add(heard);
        } else {
            receiver.accept(heard);
        }
    }
}
