package dev.portfolio.internal.actors.run;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.ChildFailed;
import akka.actor.typed.PostStop;
import akka.actor.typed.Terminated;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.TimerScheduler;
import dev.portfolio.internal.actors.blackboard.Blackboard;
import dev.portfolio.internal.actors.blackboard.Findings;
import dev.portfolio.internal.actors.context.RunContext;
import dev.portfolio.internal.actors.pool.Launcher;
import dev.portfolio.internal.actors.schedule.SchedulingPolicy;
import dev.portfolio.internal.actors.schedule.Timeline;
import dev.portfolio.internal.config.Durations;
import dev.portfolio.internal.engine.Event;
import dev.portfolio.internal.engine.Reason;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.worker.wire.Latencies;
import dev.portfolio.internal.worker.wire.Report;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The parent of a run's actors. It keeps the budget, replaces lost workers, decides when to stop, and makes the result. */
public final class Supervisor {
    sealed interface Command {}

    private record Noticed(Blackboard.Notice notice) implements Command {}

    /** @param work the counted work at which a repeatable run has ended by itself; empty for any other end */
    record Stop(Reason reason, String detail, OptionalDouble work) implements Command {
        Stop(Reason reason, String detail) {
            this(reason, detail, OptionalDouble.empty());
        }
    }

    /** One more worker, such as one on another machine. */
    record Join(Launcher launcher) implements Command {}

    /** A worker is gone, having begun a slice or not, and having ended one or not. */
    record Lost(int worker, String cause, boolean began, boolean worked) implements Command {}

    /** A worker that had joined is gone for good. */
    record Departed(int worker) implements Command {}

    /** A worker has dropped its state for lack of memory, and still takes so many times its share. */
    record Shed(int worker, double load, Connection connection) implements Command {}

    /** More is known of how long before the deadline the search must end. */
    record ReserveChanged() implements Command {}

    record Measured(Report.Measured report, double work) implements Command {}

    private record Concluded(Timeline timeline) implements Command {}

    private record Priced(Timeline timeline, Pricing pricing) implements Command {}

    private record Replace(int worker) implements Command {}

    private record GraceOver() implements Command {}

    /** How long workers have to hand over what an interrupted sub-solve found; shorter when nothing more is wanted. */
    private static final Duration LONG_GRACE = Duration.ofMillis(100);

    private static final Duration SHORT_GRACE = Duration.ofMillis(10);

    private final ActorContext<Command> context;
    private final TimerScheduler<Command> timers;
    private final RunContext run;
    private final Switchboard switchboard;
    private final StopRules rules;
    private final Launcher localWorkers;

    /** The blackboard's and the scheduler's, until the run has {@link Concluded}. */
    private final Findings findings;

    private final SchedulingPolicy policy;
    private final List<WorkerSlot> slots = new ArrayList<>();
    private final Set<ActorRef<WorkerActor.Command>> workers = new HashSet<>();
    private final Latencies latencies = new Latencies();
    private long peakBytes;
    private int departures;

    /** Workers come and go with their nodes, and one that comes back is not one more. */
    private int mostWorkersAtOnce;

    private double mostWork;
    private boolean solved;

    /** Whether a worker has come or gone, or the run began from where another was cut off. */
    private boolean disturbed;

    private @Nullable Stop stop;

    /** Whether a worker is still completing the start. */
    private boolean startPending;

    private Supervisor(ActorContext<Command> context, TimerScheduler<Command> timers, RunSetup setup) {
        this.context = context;
        this.timers = timers;
        run = setup.run();
        localWorkers = setup.launcher();
        findings = setup.findings();
        policy = setup.policy();
        startPending = setup.hasStartToComplete();
        disturbed = run.request().checkpoint().isPresent();
        rules = new StopRules(
                setup, (reason, detail) -> stop(new Stop(reason, detail)), seconds -> stopAfter(seconds, Reason.STALL));
        ActorRef<Command> self = context.getSelf();
        Consumer<Blackboard.Notice> notices = notice -> self.tell(new Noticed(notice));
        switchboard = run.countsWork()
                ? new RepeatableSwitchboard(context, setup, notices)
                : new TimedSwitchboard(context, setup, notices);
    }

    /** Starts an actor around an object that is its alone. If it fails, so does the run. */
    static <T> ActorRef<T> spawnWatched(ActorContext<Command> parent, String name, Consumer<T> receiver) {
        ActorRef<T> actor = parent.spawn(
                Behaviors.<T>receiveMessage(message -> {
                    receiver.accept(message);
                    return Behaviors.same();
                }),
                name);
        parent.watch(actor);
        return actor;
    }

    public static Behavior<Command> create(RunSetup setup) {
        return Behaviors.setup(context -> Behaviors.withTimers(timers -> {
            Supervisor supervisor = new Supervisor(context, timers, setup);
            try {
                supervisor.takeOver(setup);
            } catch (RuntimeException e) {
                // No signal handler is in place yet, so nobody else would end the run.
                return supervisor.abandon("The run's supervisor failed: " + e);
            }
            return Behaviors.receive(Command.class)
                    .onAnyMessage(supervisor::receive)
                    .onSignal(ChildFailed.class, failed -> supervisor.abandon("An actor failed: " + failed.getCause()))
                    .onSignal(Terminated.class, supervisor::terminated)
                    .onSignal(PostStop.class, signal -> supervisor.abandon("The run's supervisor failed."))
                    .build();
        }));
    }

    private void takeOver(RunSetup setup) {
        List<Runnable> releases = new ArrayList<>();
        for (Connection connection : setup.connections()) {
            slots.add(new WorkerSlot(setup.launcher()));
            releases.add(attach(slots.size() - 1, connection, false));
        }
        mostWorkersAtOnce = slots.size();
        // Only now that all have subscribed may the reports flow, or some would miss the first finds.
        releases.forEach(Runnable::run);
        ActorRef<Command> self = context.getSelf();
        run.handle().stopAsked().thenRun(() -> self.tell(new Stop(Reason.INTERRUPTED, "")));
        run.handle().admitThrough(launcher -> self.tell(new Join(launcher)));
        stopAfter(run.searchEnd() - run.now(), Reason.TIME);
    }

    private Behavior<Command> receive(Command command) {
        if (command instanceof Concluded concluded && stop != null) {
            if (startPending) {
                run.remark("The search ended while the start was being completed.");
            }
            ActorRef<Command> self = context.getSelf();
            Pricing.begin(run, localWorkers, findings.incumbent(), stop.reason())
                    .thenAccept(pricing -> self.tell(new Priced(concluded.timeline(), pricing)));
        } else if (command instanceof Priced priced && stop != null) {
            FinalPlan.settle(run, findings, priced.pricing().plan());
            int lost = slots.stream().mapToInt(WorkerSlot::losses).sum();
            boolean repeatable = stop.work().isPresent()
                    && !disturbed
                    && !priced.pricing().whyNone().equals(Result.NO_TIME_FOR_PRICES);
            Result result = new FinalRecords(findings, policy, priced.timeline(), priced.pricing())
                    .result(
                            stop,
                            run.now(),
                            latencies,
                            mostWorkersAtOnce,
                            lost,
                            peakBytes,
                            stop.work().orElse(mostWork),
                            repeatable);
            run.publish(new Event.Finished(result));
            return Behaviors.stopped();
        } else if (command instanceof Measured measured) {
            latencies.add(measured.report().latencies());
            peakBytes = Math.max(peakBytes, measured.report().peakBytes());
            mostWork = Math.max(mostWork, measured.work());
        } else if (command instanceof Shed shed) {
            relieve(shed);
        } else if (command instanceof Noticed noticed) {
            hear(noticed.notice());
        } else if (command instanceof GraceOver) {
            workers.forEach(worker -> worker.tell(new WorkerActor.Withdraw()));
        } else if (stop == null) {
            steer(command);
        }
        return Behaviors.same();
    }

    private void steer(Command command) {
        if (command instanceof Stop asked) {
            stop(asked);
        } else if (command instanceof Lost lost) {
            lost(lost);
        } else if (command instanceof Departed departed) {
            slots.get(departed.worker()).giveUp();
            departures++;
            disturbed = true;
            stopIfNobodyIsLeft("The workers here keep failing, and those elsewhere have left.");
        } else if (command instanceof ReserveChanged) {
            stopAfter(run.searchEnd() - run.now(), Reason.TIME);
        } else if (command instanceof Replace replace) {
            connect(replace.worker());
        } else if (command instanceof Join join) {
            disturbed = true;
            slots.add(new WorkerSlot(join.launcher()));
            mostWorkersAtOnce = Math.max(mostWorkersAtOnce, slots.size() - departures);
            connect(slots.size() - 1);
        }
    }

    /** A repeatable run applies the stop rules in its own order of events, and only its time limit is kept here. */
    private void hear(Blackboard.Notice notice) {
        startPending &= !(notice instanceof Blackboard.StartDone);
        if (stop != null) {
            return;
        }
        if (!solved && notice instanceof Blackboard.Progress progress && Double.isFinite(progress.best())) {
            solved = true;
            stopAfter(run.searchEnd() - run.now(), Reason.TIME);
        }
        if (!run.countsWork()) {
            rules.hear(notice);
        }
    }

    private void stopAfter(double seconds, Reason reason) {
        if (!Durations.isUnlimited(seconds)) {
            timers.startSingleTimer(new Stop(reason, ""), RunContext.duration(seconds));
        }
    }

    private void lost(Lost lost) {
        disturbed = true;
        run.publish(new Event.WorkerLost(run.now(), lost.worker(), lost.cause()));
        if (startPending && lost.worker() == RunSetup.COMPLETING_WORKER) {
            run.remark("The start could not be completed, because its worker was lost.");
            switchboard.tell(lost.worker(), new Blackboard.StartDone());
        }
        slots.get(lost.worker())
                .vacate(lost.began(), lost.worked())
                .ifPresent(delay -> timers.startSingleTimer(new Replace(lost.worker()), delay));
        stopIfNobodyIsLeft("The workers keep failing: the last " + lost.cause() + ".");
    }

    /** If all workers with that load would exceed the budget, this one goes. */
    private void relieve(Shed shed) {
        disturbed = true;
        run.warn(
                "Memory is short, so workers drop what their searches have learnt. Raise the setting memory, or lower cores.");
        long left = slots.stream().filter(slot -> !slot.isGivenUp()).count();
        if (stop == null
                && left > 1
                && left * shed.load() > mostWorkersAtOnce
                && !slots.get(shed.worker()).isGivenUp()) {
            slots.get(shed.worker()).giveUp();
            shed.connection().dismiss();
            run.warn("Memory is still short, so the search goes on with %d of %d workers."
                    .formatted(left - 1, mostWorkersAtOnce));
        }
    }

    private void stopIfNobodyIsLeft(String detail) {
        if (slots.stream().allMatch(WorkerSlot::isGivenUp)) {
            stop(new Stop(Reason.FAILED, detail));
        }
    }

    private void connect(int worker) {
        WorkerSlot slot = slots.get(worker);
        attach(worker, new Connection(run, slot.launcher(), worker, slot.losses(), Optional.empty()), true)
                .run();
    }

    /** Gives a connection its actor, and returns what lets its reports flow. */
    private Runnable attach(int worker, Connection connection, boolean catchUp) {
        ActorRef<WorkerActor.Command> actor =
                context.spawnAnonymous(WorkerActor.create(worker, run, connection, switchboard, context.getSelf()));
        context.watch(actor);
        workers.add(actor);
        switchboard.join(worker, connection, catchUp);
        return () -> connection.forwardTo(actor::tell);
    }

    private void stop(Stop asked) {
        stop = asked;
        timers.cancelAll();
        switchboard.hurry();
        boolean cutShort = asked.reason() == Reason.TIME || asked.reason() == Reason.INTERRUPTED;
        timers.startSingleTimer(new GraceOver(), cutShort || startPending ? LONG_GRACE : SHORT_GRACE);
        workers.forEach(worker -> worker.tell(new WorkerActor.Close()));
        concludeIfAlone();
    }

    private Behavior<Command> terminated(Terminated signal) {
        if (workers.remove(signal.getRef().<WorkerActor.Command>unsafeUpcast())) {
            concludeIfAlone();
        }
        return Behaviors.same();
    }

    private void concludeIfAlone() {
        if (stop != null && workers.isEmpty()) {
            ActorRef<Command> self = context.getSelf();
            switchboard.conclude(timeline -> self.tell(new Concluded(timeline)));
        }
    }

    private Behavior<Command> abandon(String detail) {
        run.abandon(detail);
        return Behaviors.stopped();
    }
}
