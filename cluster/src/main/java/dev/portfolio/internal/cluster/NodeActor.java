package dev.portfolio.internal.cluster;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.TimerScheduler;
import akka.actor.typed.receptionist.Receptionist;
import akka.cluster.ClusterEvent;
import akka.cluster.Member;
import akka.cluster.typed.Cluster;
import akka.cluster.typed.Subscribe;
import dev.portfolio.internal.cluster.protocol.Message;
import dev.portfolio.internal.cluster.protocol.Message.Parcel;
import dev.portfolio.internal.cluster.protocol.Pipe;
import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.worker.wire.Baseline;
import dev.portfolio.internal.worker.wire.Codec;
import dev.portfolio.internal.worker.wire.Report;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** A node's actor, for one stay with one coordinator. It finds the coordinator, and then carries parcels for its workers. */
final class NodeActor {
    sealed interface Command {}

    private record Listed(Receptionist.Listing listing) implements Command {}

    private record Heard(Message message) implements Command {}

    private record Line(Pipe.Step step) implements Command {}

    private record Reported(int slot, Report report) implements Command {}

    private record Changed(Member member) implements Command {}

    private record Knock() implements Command {}

    /**
     * One stay with a coordinator.
     *
     * @param end gets a sentence when the stay is over, or an {@link InputException} if the node is refused
     */
    record Stay(String version, int cores, NodeWorkers workers, Consumer<String> log, CompletableFuture<String> end) {}

    private static final Duration KNOCK_EVERY = Duration.ofSeconds(1);
    private static final int MOST_KNOCKS = 20;

    private final ActorRef<Command> self;
    private final ActorRef<Message> address;
    private final Cluster cluster;
    private final TimerScheduler<Command> timers;
    private final Stay stay;
    private final Pipe pipe;
    private final Baseline sent = new Baseline();
    private Set<ActorRef<Message>> coordinators = Set.of();
    private int knocks;
    private boolean welcome;

    private NodeActor(ActorContext<Command> context, TimerScheduler<Command> timers, Stay stay) {
        this.timers = timers;
        this.stay = stay;
        self = context.getSelf();
        address = context.messageAdapter(Message.class, Heard::new);
        pipe = new Pipe(context, Line::new);
        cluster = Cluster.get(context.getSystem());
        cluster.subscriptions()
                .tell(Subscribe.create(
                        context.messageAdapter(ClusterEvent.MemberEvent.class, event -> new Changed(event.member())),
                        ClusterEvent.MemberEvent.class));
        context.getSystem()
                .receptionist()
                .tell(Receptionist.subscribe(
                        ClusterMember.ADMISSION, context.messageAdapter(Receptionist.Listing.class, Listed::new)));
        timers.startTimerWithFixedDelay(new Knock(), KNOCK_EVERY);
    }

    static Behavior<Command> create(Stay stay) {
        return Behaviors.setup(context -> Behaviors.withTimers(
                timers -> Behaviors.receiveMessage(new NodeActor(context, timers, stay)::receive)));
    }

    private Behavior<Command> receive(Command command) {
        if (stay.end().isDone()) {
            return Behaviors.same();
        } else if (command instanceof Line line && line.step() instanceof Pipe.Broken) {
            stay.end().complete("The line to the coordinator failed.");
        } else if (command instanceof Line line) {
            pipe.take(line.step())
                    .ifPresent(parcel ->
                            stay.workers().obey(parcel, (slot, report) -> self.tell(new Reported(slot, report))));
        } else if (command instanceof Reported reported) {
            report(reported.slot(), reported.report());
        } else if (command instanceof Heard heard) {
            hear(heard.message());
        } else if (command instanceof Listed listed) {
            coordinators = listed.listing().getServiceInstances(ClusterMember.ADMISSION);
            knock();
        } else if (command instanceof Changed changed) {
            changed(changed.member());
        } else {
            knock();
        }
        return Behaviors.same();
    }

    private void knock() {
        if (welcome) {
            return;
        } else if (++knocks > MOST_KNOCKS) {
            stay.end()
                    .complete("The coordinator does not answer. It must be able to reach this node at "
                            + cluster.selfMember().address().hostPort().replaceFirst(".*@", "")
                            + ", which --address changes. --join must be the address that it listens on, and"
                            + " both or neither must have --certificates.");
        }
        Message hello =
                new Message.Hello(stay.version(), stay.cores(), stay.workers().models(), address, pipe.inlet());
        coordinators.forEach(coordinator -> coordinator.tell(hello));
    }

    private void hear(Message message) {
        if (message instanceof Message.Welcome admitted) {
            welcome = true;
            timers.cancelAll();
            pipe.connect(admitted.inlet());
            stay.log().accept("Joined the coordinator");
        } else if (message instanceof Message.Refused refused) {
            stay.end()
                    .completeExceptionally(
                            new InputException("The coordinator refused this node: " + refused.reason()));
        } else if (message instanceof Message.Goodbye) {
            stay.end().complete("The coordinator has finished with this node.");
        }
    }

    private void changed(Member member) {
        boolean mine = member.uniqueAddress().equals(cluster.selfMember().uniqueAddress());
        if (AdmissionActor.isGone(member) && (mine || member.hasRole(ClusterMember.COORDINATOR))) {
            stay.end().complete("The coordinator is lost.");
        }
    }

    private void report(int slot, Report report) {
        if (report.isLast()) {
            stay.workers().release(slot);
        }
        pipe.send(Parcel.plain(slot, Message.Kind.REPORT, Codec.encodeReport(report, sent)));
    }
}
