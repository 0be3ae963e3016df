package dev.portfolio.internal.actors.run;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.PostStop;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.TimerScheduler;
import dev.portfolio.internal.actors.blackboard.Blackboard;
import dev.portfolio.internal.actors.blackboard.Delivery;
import dev.portfolio.internal.actors.context.RunContext;
import dev.portfolio.internal.actors.schedule.Scheduler;
import dev.portfolio.internal.actors.schedule.Turn;
import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.engine.Incumbent;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.worker.wire.Order;
import dev.portfolio.internal.worker.wire.Report;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Stands for one worker for as long as that lives: routes its orders and reports, and kills it if it falls silent. */
final class WorkerActor {
    sealed interface Command permits Begin, Assign, Close, Withdraw, Overdue, Connection.Heard {}

    /** The other actors know this one now. */
    record Begin() implements Command {}

    record Assign(Turn turn) implements Command {}

    /** Tell the worker to end the run, and wait for its last reports. */
    record Close() implements Command {}

    /** Wait no longer. */
    record Withdraw() implements Command {}

    record Overdue() implements Command {}

    /** The other actors that a worker's actor speaks to. */
    record Peers(ActorRef<Supervisor.Command> supervisor, ActorRef<Blackboard.Command> blackboard) {}

    /** Booting, parsing and presolving may take this many times the usual patience. */
    private static final int OPENING_PATIENCE = 6;

    private final int worker;
    private final RunContext run;
    private final Connection connection;
    private final Peers peers;
    private final TimerScheduler<Command> timers;
    private @Nullable Turn turn;
    private @Nullable Delivery delivery;
    private double beganAt;
    private boolean running;
    private boolean hasWorked;
    private boolean closing;

    /** Whether the scheduler has been asked for a turn and has not answered. */
    private boolean asked;

    private WorkerActor(
            int worker, RunContext run, Connection connection, Peers peers, TimerScheduler<Command> timers) {
        this.worker = worker;
        this.run = run;
        this.connection = connection;
        this.peers = peers;
        this.timers = timers;
    }

    static Behavior<Command> create(int worker, RunContext run, Connection connection, Peers peers) {
        return Behaviors.withTimers(timers -> {
            WorkerActor actor = new WorkerActor(worker, run, connection, peers, timers);
            return Behaviors.receive(Command.class)
                    .onAnyMessage(actor::receive)
                    .onSignal(PostStop.class, signal -> actor.close())
                    .build();
        });
    }

    private Behavior<Command> receive(Command command) {
        if (command instanceof Connection.Heard heard) {
            return hear(heard.report(), heard.seconds());
        } else if (command instanceof Begin) {
            watchQueue();
        } else if (command instanceof Overdue) {
            return lose("stopped responding", run.now());
        } else if (command instanceof Withdraw) {
            return leave();
        } else if (command instanceof Close) {
            return close();
        } else if (command instanceof Assign assign && !closing) {
            asked = false;
            connection.assign(assign.turn());
            watchQueue();
        }
        return Behaviors.same();
    }

    private Behavior<Command> hear(Report report, double seconds) {
        if (report instanceof Report.Began began) {
            begin(began.assigned() || turn == null ? connection.begin() : turn, began.pace(), seconds);
        } else if (report instanceof Report.Noted noted) {
            deliver(noted);
            if (noted.notes().stream().anyMatch(Note.Remark.class::isInstance)) {
                settleStart();
            }
        } else if (report instanceof Report.Ended ended) {
            end(new Scheduler.Ended(slice(seconds), ended.outcome()));
        } else if (report instanceof Report.Threw threw) {
            run.remark(heuristic() + " threw " + threw.exception());
            end(new Scheduler.Failed(slice(seconds), "kept throwing " + threw.exception()));
        } else if (report instanceof Report.Measured measured) {
            peers.supervisor().tell(new Supervisor.Measured(measured));
        } else if (report instanceof Report.Lost lost && !closing) {
            return lose(lost.cause(), seconds);
        } else if (report instanceof Report.Departed && !closing) {
            return depart();
        } else {
            return leave();
        }
        return Behaviors.same();
    }

    private void deliver(Report.Noted noted) {
        if (delivery == null || !delivery.add(heuristic(), noted)) {
            delivery = new Delivery(worker, heuristic(), run.get(RunSettings.POOL));
            delivery.add(heuristic(), noted);
            peers.blackboard().tell(new Blackboard.Offer(delivery));
        }
    }

    private void begin(Turn next, double pace, double seconds) {
        settleStart();
        turn = next;
        running = true;
        beganAt = seconds;
        tellScheduler(new Scheduler.Paced(worker, pace));
        watch(RunContext.duration(
                (Slice.OVERRUN * next.seconds() + run.patience().toNanos() * 1e-9) / pace));
    }

    /** A worker is done with the start when it remarks on the outcome, or at the latest when its first slice begins. */
    private void settleStart() {
        if (turn == null && connection.hasStart()) {
            peers.supervisor().tell(new Supervisor.StartSettled());
        }
    }

    private void end(Scheduler.Command how) {
        running = false;
        hasWorked = true;
        tellScheduler(how);
        timers.cancelAll();
        watchQueue();
    }

    /** Between slices, either expects a queued turn to begin or asks for one. */
    private void watchQueue() {
        if (running || closing) {
            return;
        } else if (connection.hasQueuedTurns()) {
            watch(turn == null ? openingPatience() : run.patience());
        } else if (!asked) {
            asked = true;
            tellScheduler(new Scheduler.Free(worker));
        }
    }

    private Duration openingPatience() {
        return run.patience()
                .multipliedBy(OPENING_PATIENCE)
                .plus(RunContext.duration(connection.hasStart() ? Order.Open.LONGEST_START_SECONDS : 0));
    }

    private void watch(Duration limit) {
        timers.startSingleTimer(new Overdue(), limit);
    }

    private Behavior<Command> lose(String cause, double seconds) {
        connection.link().kill();
        if (running) {
            tellScheduler(new Scheduler.Failed(slice(seconds), "kept ending its worker, which " + cause));
        }
        signOff();
        String during = running ? ", while running " + heuristic() : "";
        peers.supervisor().tell(new Supervisor.Lost(worker, cause + during, turn != null, hasWorked));
        return Behaviors.stopped();
    }

    /** Unlike a loss, this is no heuristic's fault. */
    private Behavior<Command> depart() {
        Behavior<Command> stopped = leave();
        signOff();
        peers.supervisor().tell(new Supervisor.Departed(worker));
        return stopped;
    }

    private void signOff() {
        peers.blackboard().tell(new Blackboard.Unsubscribe(worker));
        tellScheduler(new Scheduler.Left(worker));
    }

    private Behavior<Command> leave() {
        if (running) {
            tellScheduler(new Scheduler.Ended(slice(run.now()), Outcome.PAUSED));
        }
        return Behaviors.stopped();
    }

    private Behavior<Command> close() {
        if (!closing) {
            closing = true;
            connection.link().send(new Order.Close());
        }
        return Behaviors.same();
    }

    private String heuristic() {
        return turn == null ? Incumbent.START : turn.heuristic();
    }

    private Result.Span slice(double endedAt) {
        return new Result.Span(worker, heuristic(), beganAt, endedAt);
    }

    private void tellScheduler(Scheduler.Command command) {
        peers.blackboard().tell(new Blackboard.Forward(command));
    }
}
