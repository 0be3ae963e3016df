package dev.portfolio.internal.actors.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class SequencerTest {
    private final List<String> ran = new ArrayList<>();
    private final Set<Integer> idle = new HashSet<>();
    private final Sequencer sequencer = new Sequencer(3, worker -> !idle.contains(worker));

    @Test
    void anEventWaitsUntilNobodyCanReportAnEarlierOne() {
        post(2, 1, "late");
        sequencer.reach(1, 5);
        assertThat(sequencer.advance()).isZero();

        post(0, 0.5, "early");
        assertThat(sequencer.advance()).isEqualTo(0.5);
        assertThat(ran).containsExactly("early");

        sequencer.reach(0, 2);
        assertThat(sequencer.advance()).isEqualTo(1);
        assertThat(ran).containsExactly("early", "late");
    }

    @Test
    void eventsOfOneTimeRunInTheOrderOfTheirWorkersAfterAnyAlarm() {
        post(2, 1, "c");
        post(1, 1, "b");
        post(0, 1, "a");
        sequencer.at(1, () -> ran.add("alarm"));
        sequencer.advance();
        assertThat(ran).containsExactly("alarm", "a");

        sequencer.reach(0, 2);
        sequencer.reach(1, 2);
        sequencer.advance();
        assertThat(ran).containsExactly("alarm", "a", "b", "c");
    }

    @Test
    void anIdleWorkerHoldsUpNobodyUntilAnEventWakesIt() {
        idle.addAll(List.of(1, 2));
        sequencer.reach(0, 3);
        sequencer.post(0, () -> idle.remove(2));
        post(0, 4, "after the waking");

        assertThat(sequencer.advance()).isEqualTo(3);
        assertThat(ran).isEmpty();
    }

    @Test
    void nothingRunsAfterTheEventThatHalts() {
        sequencer.at(1, sequencer::halt);
        List.of(0, 1, 2).forEach(worker -> post(worker, 0.6 * worker, "by " + worker));
        List.of(0, 1, 2).forEach(worker -> sequencer.reach(worker, 9));

        sequencer.advance();
        sequencer.flushAll();

        assertThat(ran).containsExactly("by 0", "by 1");
        assertThat(sequencer.now()).isEqualTo(1);
    }

    private void post(int worker, double time, String name) {
        sequencer.reach(worker, time);
        sequencer.post(worker, () -> ran.add(name));
    }
}
