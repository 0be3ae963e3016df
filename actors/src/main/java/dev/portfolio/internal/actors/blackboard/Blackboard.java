package dev.portfolio.internal.actors.blackboard;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.Behaviors;
import dev.portfolio.internal.actors.context.RunContext;
import dev.portfolio.internal.actors.schedule.Scheduler;
import dev.portfolio.internal.engine.Event;
import dev.portfolio.internal.engine.Incumbent;
import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.worker.wire.Order;
import dev.portfolio.internal.worker.wire.Report;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;

/** Passes what workers share through {@link Findings}, and tells the other workers, the scheduler and the user. */
public final class Blackboard {
    public sealed interface Command {}

    public record Offer(Delivery delivery) implements Command {}

    /** A worker that is to hear all news from now on, and with {@code catchUp} the old news first. */
    public record Subscribe(int worker, Consumer<Order.Relay> ear, boolean catchUp) implements Command {}

    public record Unsubscribe(int worker) implements Command {}

    /** Workers speak to the scheduler through here, so that it hears of a slice's finds before it hears of its end. */
    public record Forward(Scheduler.Command command) implements Command {}

    /** The incumbent's objective and the bound, in the minimising sense; infinite where there is none. */
    public record Progress(double best, double bound) {}

    private static final int MOST_REMARKS = 1000;
    private static final double SECONDS_BETWEEN_CHECKPOINTS = 2;

    private final RunContext run;
    private final Findings findings;
    private final News news;
    private final ActorRef<Scheduler.Command> scheduler;
    private final Consumer<Progress> progress;
    private final Map<Integer, Consumer<Order.Relay>> workers = new HashMap<>();
    private final Set<String> remarks = new HashSet<>();
    private double checkpointDue;

    private Blackboard(
            RunContext run,
            Findings findings,
            News news,
            ActorRef<Scheduler.Command> scheduler,
            Consumer<Progress> progress) {
        this.run = run;
        this.findings = findings;
        this.news = news;
        this.scheduler = scheduler;
        this.progress = progress;
    }

    public static Behavior<Command> create(
            RunContext run,
            Findings findings,
            News news,
            ActorRef<Scheduler.Command> scheduler,
            Consumer<Progress> progress) {
        return Behaviors.setup(context -> {
            Blackboard blackboard = new Blackboard(run, findings, news, scheduler, progress);
            blackboard.reportProgress();
            findings.checker();
            return Behaviors.receiveMessage(blackboard::receive);
        });
    }

    private Behavior<Command> receive(Command command) {
        if (run.now() >= checkpointDue
                || (command instanceof Forward last && last.command() instanceof Scheduler.Conclude)) {
            news.leaveCheckpointWith(run.handle());
            checkpointDue = run.now() + SECONDS_BETWEEN_CHECKPOINTS;
        }
        if (command instanceof Offer offer) {
            take(offer.delivery());
        } else if (command instanceof Forward forward) {
            scheduler.tell(forward.command());
        } else if (command instanceof Subscribe subscribe) {
            workers.put(subscribe.worker(), subscribe.ear());
            if (subscribe.catchUp()) {
                subscribe.ear().accept(new Order.Relay(news.replay(), OptionalLong.empty()));
            }
        } else if (command instanceof Unsubscribe unsubscribe) {
            workers.remove(unsubscribe.worker());
        }
        return Behaviors.same();
    }

    private void take(Delivery delivery) {
        Report.Noted noted = delivery.read();
        double bound = findings.bound();
        List<Note> relayed = new ArrayList<>();
        List<Incumbent> improvements = new ArrayList<>();
        for (Note note : noted.notes()) {
            if (!(note instanceof Note.Remark remark)) {
                double before = findings.best();
                findings.take(delivery.heuristic(), note, run.now())
                        .filter(news::admit)
                        .ifPresent(relayed::add);
                findings.incumbent().filter(unused -> findings.best() < before).ifPresent(improvements::add);
            } else if (remarks.size() < MOST_REMARKS && remarks.add(remark.text())) {
                run.remark(remark.text());
            }
        }
        boolean improved = !improvements.isEmpty();
        relay(delivery.worker(), new Order.Relay(relayed, improved ? noted.foundAt() : OptionalLong.empty()));
        if (improved) {
            improvements.forEach(incumbent -> run.publish(new Event.Improved(incumbent)));
            scheduler.tell(new Scheduler.Improved(delivery.heuristic(), findings.best()));
        }
        if (noted.notes().stream().anyMatch(Note.Found.class::isInstance)) {
            scheduler.tell(new Scheduler.Counted(findings.tallies()));
        }
        if (findings.bound() > bound) {
            run.publish(new Event.Bound(run.now(), findings.userBound().orElseThrow()));
        }
        if (improved || findings.bound() > bound) {
            reportProgress();
        }
    }

    private void relay(int finder, Order.Relay relay) {
        workers.forEach((worker, ear) -> {
            if (worker != finder && !relay.notes().isEmpty()) {
                ear.accept(relay);
            }
        });
    }

    private void reportProgress() {
        progress.accept(new Progress(findings.best(), findings.bound()));
    }
}
