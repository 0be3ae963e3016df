package dev.portfolio.internal.cluster.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.Behaviors;
import com.typesafe.config.ConfigFactory;
import dev.portfolio.internal.cluster.protocol.Message.Kind;
import dev.portfolio.internal.cluster.protocol.Message.Parcel;
import java.util.List;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class PipeTest {
    private final BlockingQueue<Parcel> received = new LinkedBlockingQueue<>();

    @Test
    void parcelsOfAnySizeArriveWholeAndInOrder() throws InterruptedException {
        int chunk = Pipe.CHUNK_BYTES;
        List<Parcel> sent = IntStream.of(120 * chunk + 7, 0, 1, chunk, chunk + 1, 2 * chunk)
                .mapToObj(PipeTest::parcel)
                .toList();
        ActorSystem<Pipe.Step> system = ActorSystem.create(
                loop(sent), "pipe", ConfigFactory.parseResources("dev/portfolio/internal/actors/akka.conf"));
        try {
            for (Parcel expected : sent) {
                Parcel actual = received.take();
                assertThat(actual.slot()).isEqualTo(expected.slot());
                assertThat(actual.kind()).isEqualTo(Kind.MODEL);
                assertThat(actual.key()).isEqualTo(expected.key());
                assertThat(actual.bytes()).isEqualTo(expected.bytes());
            }
        } finally {
            system.terminate();
        }
    }

    /** A pipe whose far end is itself. */
    private Behavior<Pipe.Step> loop(List<Parcel> parcels) {
        return Behaviors.setup(context -> {
            Pipe pipe = new Pipe(context, step -> step);
            pipe.connect(pipe.inlet());
            parcels.forEach(pipe::send);
            return Behaviors.receiveMessage(step -> {
                pipe.take(step).ifPresent(received::add);
                return Behaviors.same();
            });
        });
    }

    private static Parcel parcel(int size) {
        byte[] bytes = new byte[size];
        new Random(size).nextBytes(bytes);
        return new Parcel(size, Kind.MODEL, "key " + size, bytes);
    }
}
