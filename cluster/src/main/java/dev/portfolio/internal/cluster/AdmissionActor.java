package dev.portfolio.internal.cluster;

import akka.actor.Address;
import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.receptionist.Receptionist;
import akka.cluster.ClusterEvent;
import akka.cluster.Member;
import akka.cluster.MemberStatus;
import akka.cluster.typed.Cluster;
import akka.cluster.typed.Subscribe;
import dev.portfolio.internal.cluster.protocol.Message;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** The coordinator's actor that nodes find through the receptionist. It admits or refuses them, and sees them go. */
final class AdmissionActor {
    sealed interface Command {}

    /** Say goodbye to all nodes. */
    record Close() implements Command {}

    private record Heard(Message message) implements Command {}

    private record Changed(Member member) implements Command {}

    private static final int MOST_CORES = 1024;

    private final ActorContext<Command> context;
    private final String version;
    private final CoreAllocator allocator;
    private final Consumer<String> log;
    private final ModelPacker packer = new ModelPacker();
    private final Map<Address, ActorRef<NodeProxy.Command>> proxies = new HashMap<>();

    private AdmissionActor(
            ActorContext<Command> context, String version, CoreAllocator allocator, Consumer<String> log) {
        this.context = context;
        this.version = version;
        this.allocator = allocator;
        this.log = log;
    }

    static Behavior<Command> create(String version, CoreAllocator allocator, Consumer<String> log) {
        return Behaviors.setup(context -> {
            context.getSystem()
                    .receptionist()
                    .tell(Receptionist.register(
                            ClusterMember.ADMISSION, context.messageAdapter(Message.class, Heard::new)));
            Cluster.get(context.getSystem())
                    .subscriptions()
                    .tell(Subscribe.create(
                            context.messageAdapter(
                                    ClusterEvent.MemberEvent.class, event -> new Changed(event.member())),
                            ClusterEvent.MemberEvent.class));
            return Behaviors.receiveMessage(new AdmissionActor(context, version, allocator, log)::receive);
        });
    }

    /** Whether a member is leaving, has left or has been downed. */
    static boolean isGone(Member member) {
        return Set.of(MemberStatus.leaving(), MemberStatus.exiting(), MemberStatus.down(), MemberStatus.removed())
                .contains(member.status());
    }

    private Behavior<Command> receive(Command command) {
        if (command instanceof Heard heard && heard.message() instanceof Message.Hello hello) {
            greet(hello);
        } else if (command instanceof Changed changed && isGone(changed.member())) {
            Optional.ofNullable(proxies.remove(changed.member().address())).ifPresent(context::stop);
        } else if (command instanceof Close) {
            allocator.shut();
            proxies.values().forEach(context::stop);
        }
        return Behaviors.same();
    }

    private void greet(Message.Hello hello) {
        Address address = hello.node().path().address();
        String name = address.getHost().orElse("") + ":" + address.getPort().orElse(0);
        if (!hello.version().equals(version)) {
            String reason = "it is Portfolio " + hello.version() + " and the coordinator is " + version
                    + ". Install the same version on both, with the same heuristics in PORTFOLIO_CLASSPATH.";
            log.accept("Node " + name + " was refused: " + reason);
            hello.node().tell(new Message.Refused(reason));
        } else if (hello.cores() < 1 || hello.cores() > MOST_CORES) {
            hello.node().tell(new Message.Refused("it must offer from 1 to " + MOST_CORES + " cores."));
        } else if (!proxies.containsKey(address)) {
            proxies.put(address, context.spawnAnonymous(NodeProxy.create(name, hello, allocator, packer)));
        }
    }
}
