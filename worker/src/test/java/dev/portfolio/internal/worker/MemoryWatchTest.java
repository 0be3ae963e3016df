package dev.portfolio.internal.worker;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.PrimitiveIterator;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class MemoryWatchTest {
    private static MemoryWatch after(long... readings) {
        PrimitiveIterator.OfLong resident = LongStream.of(readings).iterator();
        MemoryWatch watch = new MemoryWatch(1000, resident::nextLong);
        watch.look();
        return watch;
    }

    @Test
    void whatIsMerelyUnusedCostsNoState() {
        assertThat(after(900).isLacking()).isFalse();
        assertThat(after(1200, 600).isLacking()).isFalse();
    }

    @Test
    void beyondItsShareAWorkerShedsAndSaysWhatIsLeft() {
        MemoryWatch watch = after(1600, 1500, 1250);
        assertThat(watch.isLacking()).isTrue();
        assertThat(watch.recover()).isEqualTo(1.25);
        assertThat(watch.isLacking()).isFalse();
    }
}
