package dev.portfolio.internal.actors.run;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.PostStop;
import akka.actor.typed.javadsl.Behaviors;
import dev.portfolio.internal.actors.blackboard.Blackboard;
import dev.portfolio.internal.actors.blackboard.Delivery;
import dev.portfolio.internal.actors.context.RunContext;
import dev.portfolio.internal.actors.schedule.Scheduler;
import dev.portfolio.internal.actors.schedule.Turn;
import dev.portfolio.internal.config.Hardware;
import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.engine.Incumbent;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.worker.wire.Order;
import dev.portfolio.internal.worker.wire.Report;
import org.jspecify.annotations.Nullable;

/** Stands for one worker for as long as that lives: routes its reports, and kills it if it falls silent. */
final class WorkerActor {
    sealed interface Command permits Close, Withdraw, Check, Connection.Heard {}

    /** Tell the worker to end the run, and wait for its last reports. */
    record Close() implements Command {}

    /** Wait no longer. */
    record Withdraw() implements Command {}

    record Check() implements Command {}

    /** Booting and loading may take this many times the usual patience, and as much again for each worker that was lost here before. */
    private static final int OPENING_PATIENCE = 6;

    /** A loss costs a repeatable run more than a delay does, and no deadline says how crowded its machine may be. */
    private static final int REPEATABLE_PATIENCE = 6;

    private static final int CHECKS_PER_PATIENCE = 20;

    private final int worker;
    private final RunContext run;
    private final Connection connection;
    private final Switchboard switchboard;
    private final ActorRef<Supervisor.Command> supervisor;
    private @Nullable Turn turn;
    private @Nullable Delivery delivery;
    private double work;
    private double workAtBeginning;
    private double heardAt;
    private boolean running;
    private boolean hasWorked;
    private boolean closing;

    private WorkerActor(
            int worker,
            RunContext run,
            Connection connection,
            Switchboard switchboard,
            ActorRef<Supervisor.Command> supervisor) {
        this.worker = worker;
        this.run = run;
        this.connection = connection;
        this.switchboard = switchboard;
        this.supervisor = supervisor;
        heardAt = run.now();
    }

    static Behavior<Command> create(
            int worker,
            RunContext run,
            Connection connection,
            Switchboard switchboard,
            ActorRef<Supervisor.Command> supervisor) {
        return Behaviors.withTimers(timers -> {
            WorkerActor actor = new WorkerActor(worker, run, connection, switchboard, supervisor);
            timers.startTimerWithFixedDelay(new Check(), run.patience().dividedBy(CHECKS_PER_PATIENCE));
            return Behaviors.receive(Command.class)
                    .onAnyMessage(actor::receive)
                    .onSignal(PostStop.class, signal -> actor.close())
                    .build();
        });
    }

    private Behavior<Command> receive(Command command) {
        if (command instanceof Connection.Heard heard) {
            return hear(heard.report(), heard.seconds());
        } else if (command instanceof Check) {
            return check();
        }
        return command instanceof Withdraw ? Behaviors.stopped() : close();
    }

    private Behavior<Command> hear(Report report, double seconds) {
        heardAt = seconds;
        if (report instanceof Report.Reached reached) {
            work = reached.work();
            switchboard.reach(worker, work);
        } else if (report instanceof Report.Began began) {
            begin(began, seconds);
        } else if (report instanceof Report.Noted noted) {
            deliver(noted);
        } else if (report instanceof Report.Asking) {
            switchboard.tell(worker, new Scheduler.Asking(worker));
        } else if (report instanceof Report.Evicted evicted) {
            switchboard.tell(worker, new Scheduler.Evicted(worker, evicted.heuristic()));
        } else if (report instanceof Report.Shed shed) {
            supervisor.tell(new Supervisor.Shed(worker, shed.load(), connection));
        } else if (report instanceof Report.PricedEarly priced) {
            run.handle().earlyPrices().add(priced);
            supervisor.tell(new Supervisor.ReserveChanged());
        } else if (report instanceof Report.Warned warned) {
            run.warn(warned.text());
        } else if (report instanceof Report.Ended ended) {
            if (ended.outcome() instanceof Outcome.Infeasible || ended.outcome() instanceof Outcome.Unbounded) {
                switchboard.tell(worker, new Blackboard.Claim(ended.outcome()));
            }
            end(new Scheduler.Ended(worker, seconds, work - workAtBeginning, ended.outcome()));
        } else if (report instanceof Report.Threw threw) {
            run.remark(heuristic() + " threw " + threw.exception());
            end(new Scheduler.Failed(worker, seconds, work - workAtBeginning, "kept throwing " + threw.exception()));
        } else if (report instanceof Report.Measured measured) {
            supervisor.tell(new Supervisor.Measured(measured, work));
        } else if (report instanceof Report.Lost lost && !closing) {
            return lose(lost.cause(), seconds);
        } else if (report instanceof Report.Departed && !closing) {
            // Unlike a loss, this is no heuristic's fault.
            switchboard.leave(worker);
            supervisor.tell(new Supervisor.Departed(worker));
            return Behaviors.stopped();
        } else {
            return Behaviors.stopped();
        }
        return Behaviors.same();
    }

    /** In a repeatable run no batch joins another, since that depends on how far the blackboard has fallen behind. */
    private void deliver(Report.Noted noted) {
        if (run.countsWork() || delivery == null || !delivery.add(heuristic(), noted, work)) {
            delivery = new Delivery(worker, heuristic(), run.get(RunSettings.POOL));
            delivery.add(heuristic(), noted, work);
            switchboard.tell(worker, new Blackboard.Offer(delivery));
        }
        if (noted.notes().stream().anyMatch(Note.Remark.class::isInstance)) {
            settleStart();
        }
    }

    private void begin(Report.Began began, double seconds) {
        settleStart();
        if (began.assigned()) {
            connection.begin();
        }
        turn = new Turn(began.heuristic(), began.seconds());
        running = true;
        workAtBeginning = work;
        switchboard.tell(worker, new Scheduler.Began(worker, seconds, turn, began.assigned()));
    }

    /** A worker is done with the start when it remarks on the outcome, or at the latest when its first slice begins. */
    private void settleStart() {
        if (turn == null && connection.hasStart()) {
            switchboard.tell(worker, new Blackboard.StartDone());
        }
    }

    private void end(Scheduler.Command how) {
        running = false;
        hasWorked = true;
        switchboard.tell(worker, how);
    }

    /** A worker keeps saying how far it is. One that falls silent is stuck, and so is one that never ends its slice. */
    private Behavior<Command> check() {
        if (closing || !(running || connection.hasQueuedTurns())) {
            heardAt = run.now();
        }
        double patience = run.patience().toNanos() * 1e-9;
        double allowed = turn == null
                ? OPENING_PATIENCE * patience * (1 + connection.replacements())
                : patience + Slice.OVERRUN * turn.seconds();
        double crowding = Math.max(1, (double) connection.workers() / Hardware.processors());
        boolean silent = run.now() - heardAt > allowed * crowding * (run.countsWork() ? REPEATABLE_PATIENCE : 1);
        boolean endless = running && !closing && !run.countsWork() && work - workAtBeginning > allowed;
        return silent || endless ? lose("stopped responding", run.now()) : Behaviors.same();
    }

    private Behavior<Command> lose(String cause, double seconds) {
        connection.link().kill();
        if (running) {
            switchboard.tell(
                    worker,
                    new Scheduler.Failed(
                            worker, seconds, work - workAtBeginning, "kept ending its worker, which " + cause));
        }
        switchboard.leave(worker);
        String during = running ? ", while running " + heuristic() : "";
        supervisor.tell(new Supervisor.Lost(worker, cause + during, turn != null, hasWorked));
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
        return turn == null || !running ? Incumbent.START : turn.heuristic();
    }
}
