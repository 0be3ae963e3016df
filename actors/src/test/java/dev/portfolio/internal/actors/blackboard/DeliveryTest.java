package dev.portfolio.internal.actors.blackboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.worker.wire.Report;
import java.util.List;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;

class DeliveryTest {
    private final Delivery delivery = new Delivery(0, "jump", 1);

    @Test
    void aBlackboardThatIsBehindGetsAWorkersBestFewSolutions() {
        for (int objective = 1000; objective > 0; objective--) {
            assertThat(delivery.add("jump", batch(objective), 0)).isTrue();
        }

        assertThat(delivery.read().notes())
                .extracting(note -> ((Note.Found) note).solution().objective())
                .containsExactly(4.0, 3.0, 2.0, 1.0);
    }

    @Test
    void itTakesNothingOfAnotherHeuristicOrOnceItIsRead() {
        assertThat(delivery.add("dive", batch(1), 0)).isFalse();
        delivery.read();
        assertThat(delivery.add("jump", batch(1), 0)).isFalse();
    }

    private static Report.Noted batch(double objective) {
        return new Report.Noted(List.of(new Note.Found(new Solution(new double[1], objective))), OptionalLong.empty());
    }
}
