package dev.portfolio.internal.actors.pool;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.worker.wire.Order;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class OrderQueueTest {
    private static final Order TURN = new Order.Assign("jump", 1, 1, 0);

    private final OrderQueue queue = new OrderQueue();

    @Test
    void aSlowWorkerLosesOldNewsButNeitherTheBestSolutionNorARareNote() throws Exception {
        Note relaxed = new Note.RelaxedOptimum(new Solution(new double[1], 0));
        Note best = found(-1);
        for (int k = 100_000; k > 0; k--) {
            queue.add(relay(k == 50_000 ? best : k == 60_000 ? relaxed : found(k), new Note.Completed(k)));
        }
        queue.add(TURN);

        List<Note> heard = new ArrayList<>();
        while (queue.take() instanceof Order.Relay relay) {
            heard.addAll(relay.notes());
        }

        assertThat(heard).contains(best, relaxed, new Note.Completed(1)).doesNotContain(new Note.Completed(90_000));
        assertThat(heard).filteredOn(Note.Found.class::isInstance).hasSizeLessThan(32);
    }

    @Test
    void newsAfterAMergedRelayHasLeftIsNotLost() throws Exception {
        for (int k = 0; k <= OrderQueue.MOST_UNMERGED; k++) {
            queue.add(relay(found(k)));
        }
        for (int k = 0; k <= OrderQueue.MOST_UNMERGED; k++) {
            queue.take();
        }
        Order.Relay later = relay(found(-1));

        queue.add(later);

        assertThat(queue.take()).isSameAs(later);
    }

    @Test
    void theNewsOfOneRunNeverReachesTheNext() throws Exception {
        for (int k = 0; k < 100; k++) {
            queue.add(relay(found(k)));
        }
        Order.Relay next = relay(found(500));

        queue.add(new Order.Close());
        queue.add(next);

        assertThat(queue.take()).isInstanceOf(Order.Close.class);
        assertThat(queue.take()).isSameAs(next);
    }

    private static Note found(double objective) {
        return new Note.Found(new Solution(new double[] {objective}, objective));
    }

    private static Order.Relay relay(Note... notes) {
        return new Order.Relay(List.of(notes), OptionalLong.empty());
    }
}
