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
import dev.portfolio.internal.actors.schedule.Scheduler;
import dev.portfolio.internal.actors.schedule.SchedulingPolicy;
import dev.portfolio.internal.actors.schedule.Timeline;
import dev.portfolio.internal.config.Durations;
import dev.portfolio.internal.config.RunSettings;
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
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The parent of a run's actors. It keeps the budget, replaces lost workers, decides when to stop, and makes the result. */
public final class Supervisor {
    sealed interface Command {}

    private record Progressed(Blackboard.Progress progress) implements Command {}

    record Stop(Reason reason, String detail) implements Command {}

    /** One more worker, such as one on another machine. */
    record Join(Launcher launcher) implements Command {}

    /** A worker is gone, having begun a slice or not, and having ended one or not. */
    record Lost(int worker, String cause, boolean began, boolean worked) implements Command {}

    /** A worker that had joined is gone for good. */
    record Departed(int worker) implements Command {}

    /** A worker has sent the blackboard all that it made of the start. */
    record StartSettled() implements Command {}

    record Measured(Report.Measured report) implements Command {}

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
    private final WorkerActor.Peers peers;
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

    private double best = Double.POSITIVE_INFINITY;
    private double bound = Double.NEGATIVE_INFINITY;
    private @Nullable Stop stop;

    /** Whether a worker is still completing the start. */
    private boolean startPending;

    /** Whether {@code first} and {@code stall} wait for that, since the start is likely to beat an early find. */
    private final boolean awaitsStart;

    private Supervisor(ActorContext<Command> context, TimerScheduler<Command> timers, RunSetup setup) {
        this.context = context;
        this.timers = timers;
        run = setup.run();
        localWorkers = setup.launcher();
        findings = setup.findings();
        policy = setup.policy();
        startPending = setup.connections().stream().anyMatch(Connection::hasStart);
        awaitsStart = Start.of(run.request()).filter(Start::isPlan).isPresent();
        ActorRef<Command> self = context.getSelf();
        ActorRef<Scheduler.Command> scheduler = context.spawn(
                Scheduler.create(run, setup.policy(), (reason, detail) -> self.tell(new Stop(reason, detail))),
                "scheduler");
        Behavior<Blackboard.Command> blackboard = Blackboard.create(
                run, findings, setup.news(), scheduler, progress -> self.tell(new Progressed(progress)));
        peers = new WorkerActor.Peers(self, context.spawn(blackboard, "blackboard"));
        context.watch(scheduler);
        context.watch(peers.blackboard());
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
            Result result = new FinalRecords(findings, policy, priced.timeline(), priced.pricing())
                    .result(stop, run.now(), latencies, mostWorkersAtOnce, lost, peakBytes);
            run.publish(new Event.Finished(result));
            return Behaviors.stopped();
        } else if (command instanceof Measured measured) {
            latencies.add(measured.report().latencies());
            peakBytes = Math.max(peakBytes, measured.report().peakBytes());
        } else if (command instanceof StartSettled) {
            settleStart();
        } else if (command instanceof GraceOver) {
            workers.forEach(worker -> worker.tell(new WorkerActor.Withdraw()));
        } else if (stop == null) {
            steer(command);
        }
        return Behaviors.same();
    }

    private void steer(Command command) {
        if (command instanceof Progressed progressed) {
            progress(progressed.progress());
        } else if (command instanceof Stop asked) {
            stop(asked);
        } else if (command instanceof Lost lost) {
            lost(lost);
        } else if (command instanceof Departed departed) {
            slots.get(departed.worker()).giveUp();
            departures++;
            stopIfNobodyIsLeft("The workers here keep failing, and those elsewhere have left.");
        } else if (command instanceof Replace replace) {
            connect(replace.worker());
        } else if (command instanceof Join join) {
            slots.add(new WorkerSlot(join.launcher()));
            mostWorkersAtOnce = Math.max(mostWorkersAtOnce, slots.size() - departures);
            connect(slots.size() - 1);
        }
    }

    private void progress(Blackboard.Progress progress) {
        boolean improved = progress.best() < best;
        if (improved && !Double.isFinite(best)) {
            stopAfter(run.searchEnd() - run.now(), Reason.TIME);
        }
        best = Math.min(best, progress.best());
        bound = progress.bound();
        applyStopRules(improved);
    }

    private void settleStart() {
        boolean waited = isWaitingForStart();
        startPending = false;
        if (waited && stop == null) {
            applyStopRules(Double.isFinite(best));
        }
    }

    private boolean isWaitingForStart() {
        return startPending && awaitsStart;
    }

    private void applyStopRules(boolean restartStallClock) {
        if (restartStallClock && !isWaitingForStart()) {
            run.get(RunSettings.STALL).ifPresent(stall -> stopAfter(stall, Reason.STALL));
        }
        StopRules.reasonToStop(run, best, bound, isWaitingForStart()).ifPresent(reason -> stop(new Stop(reason, "")));
    }

    private void stopAfter(double seconds, Reason reason) {
        if (!Durations.isUnlimited(seconds)) {
            timers.startSingleTimer(new Stop(reason, ""), RunContext.duration(seconds));
        }
    }

    private void lost(Lost lost) {
        run.publish(new Event.WorkerLost(run.now(), lost.worker(), lost.cause()));
        if (startPending && lost.worker() == RunSetup.COMPLETING_WORKER) {
            run.remark("The start could not be completed, because its worker was lost.");
            settleStart();
        }
        if (stop != null) {
            return;
        }
        slots.get(lost.worker())
                .vacate(lost.began(), lost.worked())
                .ifPresent(delay -> timers.startSingleTimer(new Replace(lost.worker()), delay));
        stopIfNobodyIsLeft("The workers keep failing: the last " + lost.cause() + ".");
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

    /** Gives a connection its actor, and returns what sets both going. */
    private Runnable attach(int worker, Connection connection, boolean catchUp) {
        ActorRef<WorkerActor.Command> actor =
                context.spawnAnonymous(WorkerActor.create(worker, run, connection, peers));
        context.watch(actor);
        workers.add(actor);
        peers.blackboard().tell(new Blackboard.Subscribe(worker, connection.link()::send, catchUp));
        peers.blackboard()
                .tell(new Blackboard.Forward(
                        new Scheduler.Joined(worker, turn -> actor.tell(new WorkerActor.Assign(turn)))));
        return () -> {
            actor.tell(new WorkerActor.Begin());
            connection.forwardTo(actor::tell);
        };
    }

    private void stop(Stop asked) {
        stop = asked;
        timers.cancelAll();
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
            // It passes the blackboard after the workers' last offers.
            peers.blackboard()
                    .tell(new Blackboard.Forward(
                            new Scheduler.Conclude(timeline -> self.tell(new Concluded(timeline)))));
        }
    }

    private Behavior<Command> abandon(String detail) {
        run.abandon(detail);
        return Behaviors.stopped();
    }
}
