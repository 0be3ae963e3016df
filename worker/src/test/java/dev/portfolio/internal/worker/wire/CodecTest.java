package dev.portfolio.internal.worker.wire;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.model.Solution;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class CodecTest {
    private static final int SIZE = 10_000;

    private final Baseline written = new Baseline();
    private final Baseline read = new Baseline();

    @Test
    void everyPointArrivesBitForBitHoweverMuchOfItChanges() {
        SplittableRandom random = new SplittableRandom(1);
        double[] odd = {0.0, -0.0, Double.NaN, Double.MIN_VALUE, Double.POSITIVE_INFINITY, 1, 1 + 1e-15};
        double[] point = new double[50];
        for (int round = 0; round < 500; round++) {
            point = Arrays.copyOf(point, round % 50 == 0 ? random.nextInt(1, 100) : point.length);
            for (int left = random.nextInt(1 << random.nextInt(9)); left > 0; left--) {
                point[random.nextInt(point.length)] = odd[random.nextInt(odd.length)];
            }

            assertThat(Arrays.toString(arrived(Codec.encodeOrder(relay(point), written))))
                    .isEqualTo(Arrays.toString(point));
        }
    }

    @Test
    void aSmallChangeTakesFewBytesAndLeavesTheEarlierPointAlone() {
        double[] first = arrived(Codec.encodeOrder(relay(new double[SIZE]), written));

        byte[] frame = Codec.encodeOrder(relay(unit(7)), written);

        assertThat(frame).hasSizeLessThan(100);
        assertThat(arrived(frame)).isEqualTo(unit(7));
        assertThat(first).containsOnly(0);
    }

    @Test
    void aWhollyNewPointTakesNoMoreThanItsValues() {
        Codec.encodeOrder(relay(new double[SIZE]), written);
        double[] ones = new double[SIZE];
        Arrays.fill(ones, 1);

        assertThat(Codec.encodeOrder(relay(ones), written)).hasSizeLessThan(Double.BYTES * SIZE + 100);
    }

    @Test
    void workersThatAreLevelShareOneFrameAndOneThatIsBehindGetsItsOwn() {
        Baseline level = new Baseline();
        Baseline behind = new Baseline();
        Order.Relay first = relay(unit(1));
        Order.Relay second = relay(unit(2));
        Order.Relay third = relay(unit(3));
        arrived(Codec.encodeOrder(first, behind));

        for (Order.Relay relay : List.of(first, second, third)) {
            assertThat(Codec.encodeOrder(relay, level)).isSameAs(Codec.encodeOrder(relay, written));
        }
        assertThat(arrived(Codec.encodeOrder(third, behind))).isEqualTo(unit(3));
    }

    @Test
    void anOverwritingWriterSendsTheSamePointsAndLeavesThemAlone() {
        Baseline overwriting = Baseline.overwriting();
        List<double[]> points = List.of(unit(1), unit(2), unit(3));

        for (double[] point : points) {
            Report.Noted offer = new Report.Noted(relay(point).notes(), OptionalLong.empty());
            Report.Noted heard = (Report.Noted) Codec.decodeReport(Codec.encodeReport(offer, overwriting), read);
            assertThat(((Note.Found) heard.notes().get(0)).solution().point()).isEqualTo(point);
        }
        assertThat(points).containsExactly(unit(1), unit(2), unit(3));
    }

    private double[] arrived(byte[] frame) {
        Order.Relay relay = (Order.Relay) Codec.decodeOrder(frame, read);
        return ((Note.Found) relay.notes().get(0)).solution().point();
    }

    private static double[] unit(int variable) {
        double[] point = new double[SIZE];
        point[variable] = 1;
        return point;
    }

    private static Order.Relay relay(double[] point) {
        return new Order.Relay(List.of(new Note.Found(new Solution(point, 0))), OptionalLong.empty());
    }
}
