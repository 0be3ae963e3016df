package dev.portfolio.internal.actors.context;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.engine.Event;
import dev.portfolio.internal.engine.Incumbent;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BacklogTest {
    @Test
    void anOverflowKeepsTheNewestIncumbent() {
        Backlog backlog = new Backlog();
        double[] large = new double[1_000_000];
        for (int k = 0; k < 100; k++) {
            backlog.add(new Event.Improved(new Incumbent(k, -k, "any", large)));
        }
        for (int k = 100; k < 10_000; k++) {
            backlog.add(new Event.Bound(k, 0));
        }

        List<Event> kept =
                Stream.generate(backlog::poll).takeWhile(Objects::nonNull).toList();

        assertThat(kept).hasSizeLessThan(5000);
        assertThat(kept)
                .filteredOn(Event.Improved.class::isInstance)
                .extracting(Event::seconds)
                .containsExactly(99.0);
    }
}
