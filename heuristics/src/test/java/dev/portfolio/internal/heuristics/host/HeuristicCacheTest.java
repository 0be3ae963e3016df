package dev.portfolio.internal.heuristics.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.portfolio.internal.heuristics.Heuristic;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.heuristics.Trial;
import dev.portfolio.internal.model.Problem;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class HeuristicCacheTest {
    private final List<String> events = new ArrayList<>();

    private Outcome run(HeuristicCache cache, String name, Outcome outcome) {
        return cache.run(
                name,
                () -> {
                    events.add("+" + name);
                    return new Heuristic() {
                        @Override
                        public Outcome run(Slice slice) {
                            return outcome;
                        }

                        @Override
                        public void close() {
                            events.add("-" + name);
                        }
                    };
                },
                Slice.of(1, Trial.ample()));
    }

    @Test
    void onALargeModelTheOneThatWaitedLongestMakesRoom() {
        HeuristicCache cache = new HeuristicCache(Problem.EMPTY.withVariables(1_000_000, 0, 1, false), Long.MAX_VALUE);
        for (String name : List.of("a", "b", "c", "d", "a", "e", "b")) {
            run(cache, name, Outcome.PAUSED);
        }

        assertThat(events).containsExactly("+a", "+b", "+c", "+d", "-b", "+e", "-c", "+b");
    }

    @Test
    void oneThatHasEndedIsLetGoAndNotBegunAgain() {
        HeuristicCache cache = new HeuristicCache(Problem.EMPTY, Long.MAX_VALUE);
        run(cache, "a", new Outcome.Exhausted());

        assertThat(run(cache, "a", Outcome.PAUSED)).isEqualTo(new Outcome.Exhausted());
        assertThat(events).containsExactly("+a", "-a");
    }

    @Test
    void oneThatHasThrownBeginsAfresh() {
        HeuristicCache cache = new HeuristicCache(Problem.EMPTY, Long.MAX_VALUE);
        Heuristic broken = slice -> {
            throw new IllegalStateException("injected");
        };

        assertThatThrownBy(() -> cache.run("a", () -> broken, Slice.of(1, Trial.ample())))
                .hasMessage("injected");
        assertThat(run(cache, "a", Outcome.PAUSED)).isEqualTo(Outcome.PAUSED);
        assertThat(events).containsExactly("+a");
    }

    @Test
    void aSmallHeapHoldsFewer() {
        HeuristicCache cache = new HeuristicCache(Problem.EMPTY.withVariables(1_000_000, 0, 1, false), 400L << 20);
        for (String name : List.of("a", "b", "c")) {
            run(cache, name, Outcome.PAUSED);
        }

        assertThat(events).containsExactly("+a", "+b", "-a", "+c");
    }
}
