package dev.portfolio.internal.cluster;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.PostStop;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import dev.portfolio.internal.actors.pool.Launcher;
import dev.portfolio.internal.actors.pool.WorkerLink;
import dev.portfolio.internal.cluster.protocol.LruCache;
import dev.portfolio.internal.cluster.protocol.Message;
import dev.portfolio.internal.cluster.protocol.Message.Kind;
import dev.portfolio.internal.cluster.protocol.Message.Parcel;
import dev.portfolio.internal.cluster.protocol.Pipe;
import dev.portfolio.internal.worker.wire.Codec;
import dev.portfolio.internal.worker.wire.Order;
import dev.portfolio.internal.worker.wire.Report;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/** Stands for one node in the coordinator, and makes each of its workers look like a local one. */
final class NodeProxy {
    sealed interface Command {}

    private record Lease(int slot, Consumer<Report> reports) implements Command {}

    private record Send(int slot, Order order) implements Command {}

    private record Kill(int slot) implements Command {}

    private record Line(Pipe.Step step) implements Command {}

    /** A node that is this far behind misses news, which later news makes up for. */
    private static final long MOST_WAITING_BYTES = 256L << 20;

    private static final byte[] NOTHING = {};

    private final Pipe pipe;
    private final OrderEncoder encoder;
    private final Map<Integer, Consumer<Report>> slots = new HashMap<>();
    /** What the node holds. */
    private final LruCache<String, Boolean> models = LruCache.models();

    private final LruCache<String, Boolean> news = LruCache.news();

    private NodeProxy(ActorContext<Command> context, Message.Hello hello, OrderEncoder encoder) {
        this.encoder = encoder;
        pipe = new Pipe(context, Line::new);
        pipe.connect(hello.inlet());
        hello.models().forEach(key -> models.use(key, () -> true));
        hello.node().tell(new Message.Welcome(pipe.inlet()));
    }

    static Behavior<Command> create(String name, Message.Hello hello, CoreAllocator allocator, OrderEncoder encoder) {
        return Behaviors.setup(context -> {
            NodeProxy proxy = new NodeProxy(context, hello, encoder);
            CoreAllocator.Machine machine = new CoreAllocator.Machine(name, hello.cores(), launcher(context.getSelf()));
            allocator.add(machine);
            return Behaviors.receive(Command.class)
                    .onAnyMessage(proxy::receive)
                    .onSignal(PostStop.class, signal -> {
                        hello.node().tell(new Message.Goodbye());
                        allocator.remove(machine);
                        return Behaviors.same();
                    })
                    .build();
        });
    }

    private static Launcher launcher(ActorRef<Command> self) {
        AtomicInteger slots = new AtomicInteger();
        return reports -> {
            int slot = slots.incrementAndGet();
            self.tell(new Lease(slot, reports));
            return new Link(self, slot);
        };
    }

    private Behavior<Command> receive(Command command) {
        if (command instanceof Lease lease) {
            slots.put(lease.slot(), lease.reports());
        } else if (command instanceof Send send && slots.containsKey(send.slot())) {
            send(send.slot(), send.order());
        } else if (command instanceof Kill kill && slots.remove(kill.slot()) != null) {
            pipe.send(Parcel.plain(kill.slot(), Kind.KILL, NOTHING));
        } else if (command instanceof Line line && line.step() instanceof Pipe.Broken) {
            return Behaviors.stopped();
        } else if (command instanceof Line line) {
            pipe.take(line.step()).ifPresent(parcel -> hear(parcel.slot(), Codec.decodeReport(parcel.bytes())));
        }
        return Behaviors.same();
    }

    private void send(int slot, Order order) {
        if (order instanceof Order.Load load) {
            sendOnce(slot, Kind.MODEL, encoder.model(load), models);
        } else if (!(order instanceof Order.Relay relay)) {
            pipe.send(Parcel.plain(slot, Kind.ORDER, Codec.encodeOrder(order)));
        } else if (pipe.waitingBytes() < MOST_WAITING_BYTES) {
            sendOnce(slot, Kind.NEWS, encoder.news(relay), news);
        }
    }

    private void sendOnce(int slot, Kind kind, OrderEncoder.Packed packed, LruCache<String, Boolean> held) {
        pipe.send(new Parcel(slot, kind, packed.key(), held.holds(packed.key()) ? NOTHING : packed.bytes()));
        held.use(packed.key(), () -> true);
    }

    private void hear(int slot, Report report) {
        Consumer<Report> reports = report.isLast() ? slots.remove(slot) : slots.get(slot);
        if (reports != null) {
            // The time of a find is on the node's clock.
            reports.accept(
                    report instanceof Report.Noted noted
                            ? new Report.Noted(noted.notes(), OptionalLong.empty())
                            : report);
        }
    }

    private record Link(ActorRef<Command> proxy, int slot) implements WorkerLink {
        @Override
        public void send(Order order) {
            proxy.tell(new Send(slot, order));
        }

        @Override
        public void kill() {
            proxy.tell(new Kill(slot));
        }
    }
}
