package dev.portfolio.internal.actors.run;

import akka.actor.typed.ActorRef;
import akka.actor.typed.javadsl.ActorContext;
import dev.portfolio.internal.actors.blackboard.Blackboard;
import dev.portfolio.internal.actors.context.RunContext;
import dev.portfolio.internal.actors.pool.WorkerLink;
import dev.portfolio.internal.actors.schedule.Scheduler;
import dev.portfolio.internal.actors.schedule.Timeline;
import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.engine.Reason;
import dev.portfolio.internal.worker.wire.NewsDelay;
import dev.portfolio.internal.worker.wire.Order;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * Passes everything on through a {@link Sequencer}. One actor holds it, the blackboard, the scheduler and the stop rules, so that
 * each event has had all its effects before the next. What comes after the event that ends the run is never heard.
 */
final class RepeatableSwitchboard implements Switchboard {
    private final ActorRef<Runnable> actor;

    // All of these belong to the actor.
    private final Sequencer sequencer;
    private final Blackboard blackboard;
    private final Scheduler scheduler;
    private final StopRules rules;
    private final Consumer<Supervisor.Command> supervisor;
    private final Map<Integer, WorkerLink> links = new TreeMap<>();
    private final boolean alone;
    private double horizon;
    private long stalls;

    RepeatableSwitchboard(
            ActorContext<Supervisor.Command> parent, RunSetup setup, Consumer<Blackboard.Notice> notices) {
        RunContext run = setup.run();
        supervisor = parent.getSelf()::tell;
        alone = setup.connections().size() == 1;
        rules = new StopRules(setup, this::stop, this::restartStall);
        blackboard = new Blackboard(
                run,
                setup.findings(),
                setup.news(),
                (command, seconds) -> toBlackboard(command),
                this::afterTheDelay,
                notices.andThen(rules::hear));
        scheduler = new Scheduler(run, setup.policy(), this::afterTheDelay, () -> stop(Reason.EXHAUSTED, ""));
        // While all the workers are being replaced, time stands still.
        sequencer = new Sequencer(
                setup.connections().size(), worker -> setup.policy().turnsOf(worker) > 0 || !scheduler.hasWorkers());
        sequencer.at(run.get(RunSettings.WORK), () -> stop(Reason.WORK, ""));
        actor = Supervisor.spawnWatched(parent, "sequencer", Runnable::run);
        actor.tell(() -> blackboard.receive(new Blackboard.Begin()));
    }

    @Override
    public void join(int worker, Connection connection, boolean catchUp) {
        actor.tell(() -> {
            links.put(worker, connection.link());
            sequencer.reach(worker, 0);
            blackboard.receive(new Blackboard.Subscribe(worker, connection.link()::send, catchUp));
            connection.link().send(new Order.Horizon(horizon));
            toScheduler(connection.joining(worker));
            advance();
        });
    }

    @Override
    public void leave(int worker) {
        actor.tell(() -> {
            sequencer.flush(worker);
            links.remove(worker);
            blackboard.receive(new Blackboard.Unsubscribe(worker));
            toScheduler(new Scheduler.Left(worker));
            advance();
        });
    }

    @Override
    public void reach(int worker, double work) {
        actor.tell(() -> {
            sequencer.reach(worker, work);
            advance();
        });
    }

    @Override
    public void tell(int worker, Blackboard.Command command) {
        post(worker, () -> blackboard.receive(command));
    }

    @Override
    public void tell(int worker, Scheduler.Command command) {
        post(worker, () -> toScheduler(command));
    }

    /** If the run was cut off from outside, what the workers ahead have found still counts. */
    @Override
    public void conclude(Consumer<Timeline> heir) {
        actor.tell(() -> {
            sequencer.flushAll();
            sequencer.halt();
            blackboard.leaveCheckpoint();
            scheduler.receive(new Scheduler.Conclude(heir));
        });
    }

    private void post(int worker, Runnable event) {
        actor.tell(() -> {
            sequencer.post(worker, event);
            advance();
        });
    }

    private void advance() {
        double latest = sequencer.advance();
        if (Double.isFinite(latest) && NewsDelay.isStep(horizon, latest)) {
            horizon = latest;
            links.values().forEach(link -> link.send(new Order.Horizon(latest)));
        }
    }

    /** How many offers are queued differs from run to run, so no news waits for them. */
    private void toBlackboard(Blackboard.Command command) {
        blackboard.receive(command);
    }

    private void toScheduler(Scheduler.Command command) {
        scheduler.receive(new Scheduler.Reached(sequencer.now()));
        scheduler.receive(command);
    }

    /** The scheduler hears of an incumbent when the workers do, or it would wake heuristics that find nothing new. */
    private void afterTheDelay(Scheduler.Command command) {
        sequencer.at(alone ? sequencer.now() : NewsDelay.seenAt(sequencer.now()), () -> toScheduler(command));
    }

    private void restartStall(double work) {
        long stall = ++stalls;
        sequencer.at(sequencer.now() + work, () -> {
            if (stall == stalls) {
                stop(Reason.STALL, "");
            }
        });
    }

    private void stop(Reason reason, String detail) {
        if (!sequencer.isHalted()) {
            sequencer.halt();
            supervisor.accept(new Supervisor.Stop(reason, detail, OptionalDouble.of(sequencer.now())));
        }
    }
}
