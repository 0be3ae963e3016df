package dev.portfolio.internal.worker;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.worker.wire.NewsDelay;
import dev.portfolio.internal.worker.wire.Order;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;

class InboxTest {
    private static final Note NEWS = new Note.Bound(1);

    @Test
    void inATimedRunNewsIsDueAsItComes() throws InterruptedException {
        Inbox inbox = new Inbox(false);
        inbox.add(sentAt(50));

        assertThat(inbox.awaitNews(1000, 0)).isTrue();
        assertThat(inbox.takeNews(0)).containsExactly(NEWS);
    }

    @Test
    void inARepeatableRunNewsIsSeenAfterItsDelayHoweverEarlyItCame() {
        Inbox inbox = new Inbox(true);
        inbox.add(sentAt(5));

        assertThat(inbox.takeNews(Math.nextDown(NewsDelay.seenAt(5)))).isEmpty();
        assertThat(inbox.takeNews(NewsDelay.seenAt(5))).containsExactly(NEWS);
    }

    @Test
    void aWorkerWaitsOnlyWhenItIsADelayAheadOfTheSlowest() throws InterruptedException {
        Inbox inbox = new Inbox(true);
        inbox.add(new Order.Horizon(5));

        assertThat(inbox.awaitNews(Math.nextDown(NewsDelay.seenAt(5)), 0)).isTrue();
        assertThat(inbox.awaitNews(NewsDelay.seenAt(5), 1)).isFalse();

        inbox.close();
        assertThat(inbox.awaitNews(1000, 0)).isTrue();
    }

    private static Order.Relay sentAt(double work) {
        return new Order.Relay(List.of(NEWS), OptionalLong.empty(), OptionalDouble.of(work));
    }
}
