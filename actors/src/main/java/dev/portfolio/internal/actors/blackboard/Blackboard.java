package dev.portfolio.internal.actors.blackboard;

import dev.portfolio.internal.actors.context.RunContext;
import dev.portfolio.internal.actors.schedule.Scheduler;
import dev.portfolio.internal.engine.Event;
import dev.portfolio.internal.engine.Incumbent;
import dev.portfolio.internal.engine.Reason;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.worker.wire.Order;
import dev.portfolio.internal.worker.wire.Report;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ObjDoubleConsumer;

/** Passes what workers share through {@link Findings}, and tells the other workers, the scheduler and the user. For one thread. */
public final class Blackboard {
    public sealed interface Command {}

    /** Say what is known before any worker has spoken, and get ready to verify. */
    public record Begin() implements Command {}

    public record Offer(Delivery delivery) implements Command {}

    /** A slice has ended with the claim that the model is infeasible or unbounded. */
    public record Claim(Outcome outcome) implements Command {}

    /** A worker that is to hear all news from now on, and with {@code catchUp} the old news first. */
    public record Subscribe(int worker, Consumer<Order.Relay> ear, boolean catchUp) implements Command {}

    public record Unsubscribe(int worker) implements Command {}

    /** For what the scheduler must hear only after the finds before it. */
    public record Forward(Scheduler.Command command) implements Command {}

    /** The blackboard's own word, come back behind the offers that were queued, that their news may go out. */
    private record Release() implements Command {}

    /** What bears on the end of the run. */
    public sealed interface Notice {}

    /** The incumbent's objective and the bound, in the minimising sense; infinite where there is none. */
    public record Progress(double best, double bound) implements Notice {}

    /** There is nothing left to search for. */
    public record Settled(Reason reason, String detail) implements Notice {}

    /** A worker has offered all that it made of the start. */
    public record StartDone() implements Command, Notice {}

    private static final int MOST_REMARKS = 1000;
    private static final double SECONDS_BETWEEN_CHECKPOINTS = 2;

    /** For so long the end of a run waits for solutions that do not claim to be the best. */
    private static final double LAST_VERIFYING_SECONDS = 0.03;

    private final RunContext run;
    private final Findings findings;
    private final News news;
    private final Consumer<Scheduler.Command> scheduler;
    private final Consumer<Notice> notices;
    private final ObjDoubleConsumer<Command> self;
    private final Relays relays;

    /** Whether the tallies have changed since the scheduler last had them. */
    private boolean counted;

    private final Set<String> remarks = new HashSet<>();
    private double checkpointDue;
    private final List<Delivery> last = new ArrayList<>();
    private volatile boolean ending;

    /** @param self sends this blackboard a command after so many seconds, behind those that are then queued */
    public Blackboard(
            RunContext run,
            Findings findings,
            News news,
            ObjDoubleConsumer<Command> self,
            Consumer<Scheduler.Command> scheduler,
            Consumer<Notice> notices) {
        this.self = self;
        this.run = run;
        this.findings = findings;
        this.news = news;
        this.scheduler = scheduler;
        this.notices = notices;
        relays = new Relays(scheduler);
    }

    public void receive(Command command) {
        if (!(command instanceof Offer)) {
            release();
        }
        if (command instanceof Begin) {
            reportProgress();
            findings.checker();
        } else if (command instanceof Offer offer) {
            if (ending) {
                last.add(offer.delivery());
            } else {
                take(offer.delivery(), false);
                relays.schedule(run.now()).ifPresent(seconds -> self.accept(new Release(), seconds));
            }
        } else if (command instanceof Claim claim) {
            weigh(claim.outcome());
        } else if (command instanceof StartDone done) {
            notices.accept(done);
        } else if (command instanceof Forward forward) {
            if (forward.command() instanceof Scheduler.Conclude) {
                takeTheLast();
                release();
                leaveCheckpoint();
            }
            scheduler.accept(forward.command());
            return;
        } else if (command instanceof Subscribe subscribe) {
            relays.subscribe(subscribe.worker(), subscribe.ear());
            if (subscribe.catchUp()) {
                subscribe.ear().accept(new Order.Relay(news.replay(), OptionalLong.empty()));
            }
        } else if (command instanceof Unsubscribe unsubscribe) {
            relays.unsubscribe(unsubscribe.worker());
        }
        if (run.now() >= checkpointDue) {
            leaveCheckpoint();
        }
    }

    /** Any thread may say that the run is ending. What has yet to be verified then waits for the end, and goes best first. */
    public void hurry() {
        ending = true;
    }

    public void leaveCheckpoint() {
        news.leaveCheckpointWith(run.handle());
        checkpointDue = run.now() + SECONDS_BETWEEN_CHECKPOINTS;
    }

    /** A verified solution refutes the one claim, and the other needs one. */
    private void weigh(Outcome claim) {
        boolean solved = findings.incumbent().isPresent();
        if (claim instanceof Outcome.Infeasible proof && !solved) {
            notices.accept(new Settled(Reason.INFEASIBLE, proof.reason()));
        } else if (claim instanceof Outcome.Unbounded && solved) {
            notices.accept(new Settled(Reason.UNBOUNDED, ""));
        }
    }

    private void takeTheLast() {
        relays.unsubscribeAll();
        last.sort(Comparator.comparingDouble(Delivery::leastClaimed));
        double end = run.now() + LAST_VERIFYING_SECONDS;
        last.forEach(delivery -> take(delivery, run.now() > end));
        last.clear();
    }

    private void take(Delivery delivery, boolean onlyImprovements) {
        Report.Noted noted = delivery.read();
        double bound = findings.bound();
        OptionalDouble shownBound = findings.userBound();
        List<Note> relayed = new ArrayList<>();
        List<Incumbent> improvements = new ArrayList<>();
        for (Note note : noted.notes()) {
            if (onlyImprovements
                    && note instanceof Note.Found found
                    && found.solution().objective() >= findings.best()) {
                continue;
            }
            if (!(note instanceof Note.Remark remark)) {
                double before = findings.best();
                findings.take(delivery.heuristic(), note, run.now(), delivery.work())
                        .filter(news::admit)
                        .ifPresent(relayed::add);
                findings.incumbent().filter(unused -> findings.best() < before).ifPresent(improvements::add);
            } else if (remarks.size() < MOST_REMARKS && remarks.add(remark.text())) {
                run.remark(remark.text());
            }
        }
        boolean improved = !improvements.isEmpty();
        OptionalDouble sentAt = run.countsWork() ? OptionalDouble.of(delivery.work()) : OptionalDouble.empty();
        relays.hold(
                delivery.worker(), new Order.Relay(relayed, improved ? noted.foundAt() : OptionalLong.empty(), sentAt));
        boolean boundMoved = !findings.userBound().equals(shownBound);
        if (boundMoved && findings.bound() < bound) {
            publishBound();
        }
        improvements.forEach(incumbent -> run.publish(new Event.Improved(incumbent)));
        if (improved) {
            relays.holdBehind(new Scheduler.Improved(delivery.heuristic(), findings.best()));
        }
        counted |= noted.notes().stream().anyMatch(Note.Found.class::isInstance);
        if (findings.bound() > bound) {
            publishBound();
            double closed = (findings.bound() - bound) / (findings.best() - bound);
            if (closed > 0) {
                relays.holdBehind(new Scheduler.Narrowed(delivery.heuristic(), closed));
            }
        }
        if (improved || boundMoved) {
            reportProgress();
        }
    }

    /** One that a solution has refuted is withdrawn as an infinite one. */
    private void publishBound() {
        run.publish(new Event.Bound(run.now(), run.request().model().flipIfMaximising(findings.bound())));
    }

    private void release() {
        relays.send(run.now());
        if (counted) {
            scheduler.accept(new Scheduler.Counted(findings.tallies()));
        }

        counted = false;
    }

    private void reportProgress() {
        notices.accept(new Progress(findings.best(), findings.bound()));
    }
}
