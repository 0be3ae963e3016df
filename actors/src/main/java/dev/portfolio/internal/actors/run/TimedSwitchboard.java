package dev.portfolio.internal.actors.run;

import akka.actor.typed.ActorRef;
import akka.actor.typed.javadsl.ActorContext;
import dev.portfolio.internal.actors.blackboard.Blackboard;
import dev.portfolio.internal.actors.schedule.Scheduler;
import dev.portfolio.internal.actors.schedule.Timeline;
import dev.portfolio.internal.engine.Reason;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Passes everything on as it comes. The blackboard and the scheduler are two actors, so that no turn waits for a verification. */
final class TimedSwitchboard implements Switchboard {
    private final Blackboard board;
    private final ActorRef<Scheduler.Command> scheduler;
    private final ActorRef<Blackboard.Command> blackboard;

    TimedSwitchboard(ActorContext<Supervisor.Command> parent, RunSetup setup, Consumer<Blackboard.Notice> notices) {
        board = new Blackboard(
                setup.run(), setup.findings(), setup.news(), this::toBlackboard, this::toScheduler, notices);
        Scheduler turns = new Scheduler(
                setup.run(),
                setup.policy(),
                this::throughBlackboard,
                () -> notices.accept(new Blackboard.Settled(Reason.EXHAUSTED, "")));
        scheduler = Supervisor.spawnWatched(parent, "scheduler", turns::receive);
        blackboard = Supervisor.spawnWatched(parent, "blackboard", board::receive);
        blackboard.tell(new Blackboard.Begin());
    }

    @Override
    public void join(int worker, Connection connection, boolean catchUp) {
        blackboard.tell(new Blackboard.Subscribe(worker, connection.link()::send, catchUp));
        // A first turn must not overtake the old news, nor a slice's end its worker's joining.
        Scheduler.Joined joined = connection.joining(worker);
        if (catchUp) {
            throughBlackboard(joined);
        } else {
            scheduler.tell(joined);
        }
    }

    @Override
    public void leave(int worker) {
        blackboard.tell(new Blackboard.Unsubscribe(worker));
        scheduler.tell(new Scheduler.Left(worker));
        // In case its joining is still on the way.
        throughBlackboard(new Scheduler.Left(worker));
    }

    @Override
    public void reach(int worker, double work) {
        scheduler.tell(new Scheduler.Reached(work));
    }

    @Override
    public void tell(int worker, Blackboard.Command command) {
        blackboard.tell(command);
    }

    @Override
    public void tell(int worker, Scheduler.Command command) {
        scheduler.tell(command);
    }

    @Override
    public void hurry() {
        board.hurry();
    }

    @Override
    public void conclude(Consumer<Timeline> heir) {
        throughBlackboard(new Scheduler.Conclude(heir));
    }

    private void toScheduler(Scheduler.Command command) {
        scheduler.tell(command);
    }

    private void toBlackboard(Blackboard.Command command, double seconds) {
        if (seconds > 0) {
            // Akka's timers tick only every 10 ms.
            CompletableFuture.delayedExecutor((long) (1e9 * seconds), TimeUnit.NANOSECONDS, Runnable::run)
                    .execute(() -> blackboard.tell(command));
        } else {
            blackboard.tell(command);
        }
    }

    private void throughBlackboard(Scheduler.Command command) {
        blackboard.tell(new Blackboard.Forward(command));
    }
}
