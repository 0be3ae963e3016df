package dev.portfolio.internal.cluster.protocol;

import akka.actor.typed.ActorRef;
import akka.actor.typed.delivery.ConsumerController;
import akka.actor.typed.delivery.ProducerController;
import akka.actor.typed.javadsl.ActorContext;
import dev.portfolio.internal.cluster.protocol.Message.Kind;
import dev.portfolio.internal.cluster.protocol.Message.Parcel;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One end of a two-way line of parcels, on Akka's reliable delivery: in order, without loss, and in chunks that the other
 * end asks for. It belongs to an actor, which passes each {@link Step} on to {@link #take}.
 */
public final class Pipe {
    /** Something that the line has to tell its end. */
    public sealed interface Step {}

    /** One of the actors at this end has stopped, so nothing more gets through. The owner gives up the line. */
    public record Broken() implements Step {}

    private record Ready(ProducerController.RequestNext<Parcel> request) implements Step {}

    private record Arrived(ConsumerController.Delivery<Parcel> delivery) implements Step {}

    /**
     * Akka can cut messages up itself, but then confirms no chunk before the last. If that takes over a second, each resend
     * of the first chunk has all the others sent again, and the message may never arrive.
     */
    static final int CHUNK_BYTES = 64 << 10;

    private final ActorRef<ProducerController.Command<Parcel>> outlet;
    private final ActorRef<ConsumerController.Command<Parcel>> inlet;
    private final Queue<Parcel> waiting = new ArrayDeque<>();
    private final List<byte[]> arrived = new ArrayList<>();
    private long waitingBytes;

    /** How much of the oldest waiting parcel has left. */
    private int sentBytes;

    private @Nullable ActorRef<Parcel> demand;

    /** {@code wrap} makes a step into one of the actor's own messages. */
    public <T> Pipe(ActorContext<T> context, Function<Step, T> wrap) {
        outlet = context.spawnAnonymous(ProducerController.create(Parcel.class, "parcels", Optional.empty()));
        inlet = context.spawnAnonymous(ConsumerController.create());
        context.watchWith(outlet, wrap.apply(new Broken()));
        context.watchWith(inlet, wrap.apply(new Broken()));
        outlet.tell(new ProducerController.Start<>(context.messageAdapter(
                ProducerController.<Parcel>requestNextClass(), request -> wrap.apply(new Ready(request)))));
        inlet.tell(new ConsumerController.Start<>(context.messageAdapter(
                ConsumerController.<Parcel>deliveryClass(), delivery -> wrap.apply(new Arrived(delivery)))));
    }

    /** Returns what the other end must connect to. */
    public ActorRef<ConsumerController.Command<Parcel>> inlet() {
        return inlet;
    }

    public void connect(ActorRef<ConsumerController.Command<Parcel>> otherInlet) {
        outlet.tell(new ProducerController.RegisterConsumer<>(otherInlet));
    }

    public void send(Parcel parcel) {
        waiting.add(parcel);
        waitingBytes += parcel.bytes().length;
        flow();
    }

    public long waitingBytes() {
        return waitingBytes;
    }

    /** Returns the parcel that has arrived, if that is what the step was. */
    public Optional<Parcel> take(Step step) {
        if (step instanceof Arrived next) {
            next.delivery().confirmTo().tell(ConsumerController.confirmed());
            return assemble(next.delivery().message());
        } else if (step instanceof Ready ready) {
            demand = ready.request().sendNextTo();
            flow();
        }
        return Optional.empty();
    }

    private Optional<Parcel> assemble(Parcel chunk) {
        arrived.add(chunk.bytes());
        if (chunk.kind() == Kind.CHUNK) {
            return Optional.empty();
        }
        ByteBuffer whole = ByteBuffer.allocate(
                arrived.stream().mapToInt(bytes -> bytes.length).sum());
        arrived.forEach(whole::put);
        arrived.clear();
        return Optional.of(new Parcel(chunk.slot(), chunk.kind(), chunk.key(), whole.array()));
    }

    private void flow() {
        if (demand != null && !waiting.isEmpty()) {
            demand.tell(nextChunk());
            demand = null;
        }
    }

    private Parcel nextChunk() {
        Parcel parcel = waiting.element();
        int size = Math.min(CHUNK_BYTES, parcel.bytes().length - sentBytes);
        byte[] bytes = Arrays.copyOfRange(parcel.bytes(), sentBytes, sentBytes + size);
        sentBytes += size;
        waitingBytes -= size;
        if (sentBytes < parcel.bytes().length) {
            return Parcel.plain(parcel.slot(), Kind.CHUNK, bytes);
        }
        waiting.remove();
        sentBytes = 0;
        return new Parcel(parcel.slot(), parcel.kind(), parcel.key(), bytes);
    }
}
