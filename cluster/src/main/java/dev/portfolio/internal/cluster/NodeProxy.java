package dev.portfolio.internal.cluster;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.PostStop;
import akka.actor.typed.javadsl.ActorContext;
import akka.actor.typed.javadsl.Behaviors;
import dev.portfolio.internal.actors.pool.Launcher;
import dev.portfolio.internal.actors.pool.MergedNews;
import dev.portfolio.internal.actors.pool.WorkerLink;
import dev.portfolio.internal.cluster.protocol.LruCache;
import dev.portfolio.internal.cluster.protocol.Message;
import dev.portfolio.internal.cluster.protocol.Message.Kind;
import dev.portfolio.internal.cluster.protocol.Message.Parcel;
import dev.portfolio.internal.cluster.protocol.Pipe;
import dev.portfolio.internal.worker.wire.Baseline;
import dev.portfolio.internal.worker.wire.Codec;
import dev.portfolio.internal.worker.wire.Order;
import dev.portfolio.internal.worker.wire.Report;
import java.util.HashMap;
import java.util.LinkedHashMap;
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

    /** While this much waits for the line, news is merged instead of sent, and loses what is old. */
    private static final long MOST_WAITING_BYTES = 4L << 20;

    private static final byte[] NOTHING = {};

    private final Pipe pipe;
    private final ModelPacker packer;
    private final Map<Integer, Consumer<Report>> slots = new HashMap<>();
    /** What the node holds. */
    private final LruCache<String, Boolean> models = LruCache.models();

    private final LruCache<Order.Relay, String> news = LruCache.news();
    private final Map<Integer, MergedNews> heldBack = new LinkedHashMap<>();
    private final Baseline sent = new Baseline();
    private final Baseline received = new Baseline();
    private long newsSent;

    private NodeProxy(ActorContext<Command> context, Message.Hello hello, ModelPacker packer) {
        this.packer = packer;
        pipe = new Pipe(context, Line::new);
        pipe.connect(hello.inlet());
        hello.models().forEach(key -> models.use(key, () -> true));
        hello.node().tell(new Message.Welcome(pipe.inlet()));
    }

    static Behavior<Command> create(String name, Message.Hello hello, CoreAllocator allocator, ModelPacker packer) {
        return Behaviors.setup(context -> {
            NodeProxy proxy = new NodeProxy(context, hello, packer);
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
            pipe.take(line.step())
                    .ifPresent(parcel -> hear(parcel.slot(), Codec.decodeReport(parcel.bytes(), received)));
            while (!heldBack.isEmpty() && !isCongested()) {
                release(heldBack.keySet().iterator().next());
            }
        }
        return Behaviors.same();
    }

    private void send(int slot, Order order) {
        if (order instanceof Order.Load load) {
            ModelPacker.Packed packed = packer.pack(load);
            pipe.send(
                    new Parcel(slot, Kind.MODEL, packed.key(), models.holds(packed.key()) ? NOTHING : packed.bytes()));
            models.use(packed.key(), () -> true);
        } else if (!(order instanceof Order.Relay relay)) {
            if (order instanceof Order.Close) {
                heldBack.remove(slot);
            }
            release(slot);
            pipe.send(Parcel.plain(slot, Kind.ORDER, Codec.encodeOrder(order)));
        } else if (heldBack.containsKey(slot) || (isCongested() && !news.holds(relay))) {
            heldBack.computeIfAbsent(slot, unused -> new MergedNews()).add(relay);
        } else {
            sendNews(slot, relay);
        }
    }

    private boolean isCongested() {
        return pipe.waitingBytes() >= MOST_WAITING_BYTES;
    }

    private void release(int slot) {
        MergedNews merged = heldBack.remove(slot);
        if (merged != null && slots.containsKey(slot)) {
            sendNews(slot, merged.toRelay());
        }
    }

    /** A node gets a piece of news once, however many of its workers it is for. */
    private void sendNews(int slot, Order.Relay relay) {
        byte[] bytes = news.holds(relay) ? NOTHING : Codec.encodeOrder(relay, sent);
        pipe.send(new Parcel(slot, Kind.NEWS, news.use(relay, () -> Long.toString(newsSent++)), bytes));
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
