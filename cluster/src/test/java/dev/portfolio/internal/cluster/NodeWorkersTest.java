package dev.portfolio.internal.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.actors.pool.WorkerLink;
import dev.portfolio.internal.cluster.protocol.LruCache;
import dev.portfolio.internal.cluster.protocol.Message.Kind;
import dev.portfolio.internal.cluster.protocol.Message.Parcel;
import dev.portfolio.internal.worker.wire.Codec;
import dev.portfolio.internal.worker.wire.Order;
import dev.portfolio.internal.worker.wire.Report;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class NodeWorkersTest {
    private final List<String> log = new ArrayList<>();
    private final NodeWorkers workers = new NodeWorkers(reports -> new SilentWorker(), LruCache.models(), log::add);

    @Test
    void eachRunIsAnnouncedOnceEvenWhileTheLastOnesWorkersAreClosing() {
        ModelPacker.Packed packed = new ModelPacker().pack(new Order.Load("tiny.nl", new byte[] {1}, new byte[] {2}));

        obey(new Parcel(1, Kind.MODEL, packed.key(), packed.bytes()));
        obey(new Parcel(2, Kind.MODEL, packed.key(), new byte[0]));
        obey(Parcel.plain(1, Kind.ORDER, Codec.encodeOrder(new Order.Close())));
        obey(Parcel.plain(2, Kind.ORDER, Codec.encodeOrder(new Order.Close())));
        obey(new Parcel(3, Kind.MODEL, packed.key(), new byte[0]));

        assertThat(log)
                .containsExactly(
                        "Searching tiny.nl (" + packed.bytes().length + " bytes received)",
                        "Searching tiny.nl (from the cache)");
    }

    @Test
    void aRunThatEndsBeforeItsModelHasComeIsAnsweredAtOnce() {
        List<Report> answers = new ArrayList<>();

        workers.obey(
                Parcel.plain(1, Kind.ORDER, Codec.encodeOrder(new Order.Close())),
                (slot, report) -> answers.add(report));

        assertThat(answers).containsExactly(new Report.Closed());
    }

    private void obey(Parcel parcel) {
        workers.obey(parcel, (slot, report) -> {});
    }

    private static final class SilentWorker implements WorkerLink {
        @Override
        public void send(Order order) {}

        @Override
        public void kill() {}
    }
}
