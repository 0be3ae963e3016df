package dev.portfolio.internal.actors.schedule;

import static dev.portfolio.internal.heuristics.HeuristicType.Role.BOTH;
import static dev.portfolio.internal.heuristics.HeuristicType.Role.CONSTRUCTS;
import static dev.portfolio.internal.heuristics.HeuristicType.Role.IMPROVES;
import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.engine.Result.Span;
import dev.portfolio.internal.heuristics.HeuristicType.Role;
import dev.portfolio.internal.heuristics.Outcome;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SchedulingPolicyTest {
    private double now;

    @Test
    void firstSlicesFollowThePresetAndImproversWaitForAnIncumbent() {
        SchedulingPolicy policy = policy(choice("better", IMPROVES), choice("a", CONSTRUCTS), choice("b", BOTH));

        assertThat(List.of(play(policy, 0), play(policy, 0), play(policy, 0))).containsExactly("a", "b", "a");
        policy.improved("a", 10, now);
        assertThat(play(policy, 0)).isEqualTo("better");
    }

    @Test
    void inALongRunTimeFollowsTheRootsOfTheShares() {
        Map<String, Double> time =
                spend(policy(new ChosenHeuristic("big", 3, BOTH, false, 0, 0, false), choice("small", BOTH)), "");

        assertThat(time.get("big") / time.get("small")).isBetween(1.3, 2.2);
    }

    @Test
    void timeFollowsGainButNobodyStarves() {
        Map<String, Double> time = spend(policy(choice("barren", BOTH), choice("fruitful", BOTH)), "fruitful");

        assertThat(time.get("barren") / time.get("fruitful")).isBetween(0.03, 0.4);
    }

    @Test
    void aResumedPolicyStillFavoursWhatGainedBefore() {
        SchedulingPolicy earlier = policy(choice("barren", BOTH), choice("fruitful", BOTH));
        spend(earlier, "fruitful");
        SchedulingPolicy resumed = policy(choice("barren", BOTH), choice("fruitful", BOTH));
        resumed.resume(earlier.experience(now));
        now = 0;
        resumed.improved("start", 1, now);

        Map<String, Integer> turns = new HashMap<>();
        while (now < 30) {
            turns.merge(play(resumed, 0), 1, Integer::sum);
        }
        assertThat(turns.get("fruitful")).isGreaterThan(2 * turns.getOrDefault("barren", 0));
    }

    @Test
    void whereSlicesOverrunAMinorHeuristicWaitsForItsFirst() {
        SchedulingPolicy policy =
                policy(choice("main", BOTH), new ChosenHeuristic("minor", 0.1, BOTH, false, 0, 0, false));
        policy.improved("start", 10, now);
        assertThat(policy.next(0, now).orElseThrow().heuristic()).isEqualTo("main");
        now = 4;
        policy.ended(0, "main", Outcome.PAUSED, 4);
        policy.improved("main", 9.9999, now);
        assertThat(play(policy, 0)).isEqualTo("main");
    }

    @Test
    void constructorsAreCutBackOnceThereIsAnIncumbent() {
        SchedulingPolicy policy = policy(choice("builder", CONSTRUCTS), choice("better", IMPROVES));
        policy.improved("start", 10, now);

        Map<String, Double> time = spend(policy, "");

        assertThat(time.get("builder")).isPositive().isLessThan(0.7 * time.get("better"));
    }

    @Test
    void aHeuristicStaysWithItsWorkerUnlessAnotherWouldIdle() {
        SchedulingPolicy policy = policy(choice("a", BOTH), choice("b", BOTH));
        for (int round = 0; round < 10; round++) {
            assertThat(List.of(play(policy, 0), play(policy, 1))).containsExactly("a", "b");
        }

        policy.ended(1, "b", new Outcome.Exhausted(), 0.1);

        assertThat(play(policy, 1)).isEqualTo("a");
    }

    @Test
    void sixtyFourWorkersCopyOnlyTheHeuristicsThatTheirSeedsSetApart() {
        SchedulingPolicy policy = policy(
                choice("deterministic", BOTH),
                new ChosenHeuristic("a", 1, BOTH, true, 0, 0, false),
                new ChosenHeuristic("b", 2, BOTH, true, 0, 0, false));
        Map<String, Integer> copies = new HashMap<>();

        for (int worker = 0; worker < 64; worker++) {
            copies.merge(policy.next(worker, now).orElseThrow().heuristic(), 1, Integer::sum);
        }

        assertThat(copies).containsEntry("deterministic", 1);
        assertThat(copies.get("a")).isBetween(19, 23);
        assertThat(copies.get("b")).isBetween(40, 44);
    }

    @Test
    void anIdleHeuristicWakesForAnIncumbentThatItMayNotHaveSeen() {
        SchedulingPolicy policy = policy(choice("a", BOTH));
        assertThat(policy.next(0, now)).isPresent();
        policy.improved("other", 10, now);
        policy.ended(0, "a", Outcome.IDLE, 0.1);

        assertThat(policy.next(0, now)).isPresent();
        policy.ended(0, "a", Outcome.IDLE, 0.1);
        assertThat(policy.next(0, now)).isEmpty();
        assertThat(policy.next(1, now)).isEmpty();
    }

    @Test
    void slicesLengthenAsARunStalls() {
        SchedulingPolicy policy = policy(choice("a", BOTH));
        play(policy, 0);

        double early = policy.next(0, 1).orElseThrow().seconds();

        assertThat(policy.next(0, 600).orElseThrow().seconds()).isGreaterThan(4 * early);
    }

    @Test
    void onlyFailuresCloseTogetherRetireAHeuristic() {
        SchedulingPolicy policy = policy(choice("a", BOTH));
        for (int slice = 0; slice < 1000; slice++) {
            play(policy, 0);
            assertThat(slice % 100 == 0 && policy.failed(0, "a", "crashed", 0.1))
                    .isFalse();
        }

        assertThat(List.of(policy.failed(0, "a", "", 0), policy.failed(0, "a", "", 0), policy.failed(0, "a", "", 0)))
                .containsExactly(false, false, true);
        assertThat(policy.next(0, now)).isEmpty();
    }

    @Test
    void theTimelineOfANightStaysSmallAndCoversAllOfIt() {
        Timeline timeline = new Timeline();
        for (int k = 0; k < 115_200; k++) {
            timeline.add(new Span(0, "h" + k % 7, k * 0.25, (k + 1) * 0.25));
        }

        assertThat(timeline.spans()).hasSizeBetween(Timeline.MOST_SPANS / 8, Timeline.MOST_SPANS);
        assertThat(timeline.spans().stream()
                        .mapToDouble(span -> span.to() - span.from())
                        .sum())
                .isEqualTo(8 * 3600);
    }

    private static ChosenHeuristic choice(String name, Role role) {
        return new ChosenHeuristic(name, 1, role, false, 0, 0, false);
    }

    private static SchedulingPolicy policy(ChosenHeuristic... chosen) {
        return new SchedulingPolicy(List.of(chosen));
    }

    private String play(SchedulingPolicy policy, int worker) {
        Turn turn = policy.next(worker, now).orElseThrow();
        now += turn.seconds();
        policy.ended(worker, turn.heuristic(), Outcome.PAUSED, turn.seconds());
        return turn.heuristic();
    }

    /** Plays ten minutes on one worker, in which each slice of the gainer improves by 1%. */
    private Map<String, Double> spend(SchedulingPolicy policy, String gainer) {
        Map<String, Double> time = new HashMap<>();
        double objective = 1;
        while (now < 600) {
            double before = now;
            String heuristic = play(policy, 0);
            time.merge(heuristic, now - before, Double::sum);
            if (heuristic.equals(gainer)) {
                objective *= 0.99;
                policy.improved(heuristic, objective, now);
            }
        }
        return time;
    }

    @ParameterizedTest
    @CsvSource({"2, 0.08", "4, 0.25"})
    void theReservedHeuristicsKeepTheirPartThoughAnotherGainsAll(int workers, double part) {
        SchedulingPolicy policy = policy(
                new ChosenHeuristic("gainer", 20, BOTH, true, 0, 0, false),
                new ChosenHeuristic("paper", 0.1, BOTH, true, 0, 0, true));
        double objective = 1;
        for (int turn = 0; turn < 1000; turn++) {
            if (play(policy, turn % workers).equals("gainer")) {
                objective *= 0.99;
                policy.improved("gainer", objective, now);
            }
        }

        assertThat(policy.records().get(1).seconds() / now).isBetween(part, part + 0.05);
    }

    @Test
    void aReservedHeuristicWithACostlySetUpStillGetsItsTurn() {
        SchedulingPolicy policy = policy(
                new ChosenHeuristic("gainer", 100, BOTH, true, 0, 0, false),
                new ChosenHeuristic("cheap", 1, BOTH, true, 0.1, 0.1, true),
                new ChosenHeuristic("costly", 0.001, BOTH, true, 2, 2, true));
        policy.improved("start", 10, now);
        while (now < 60) {
            play(policy, 0);
        }

        assertThat(policy.records().get(2).slices()).isPositive();
    }

    @Test
    void aReservedHeuristicGetsItsFirstTurnThoughAnotherTakesMoreThanTheirPart() {
        SchedulingPolicy policy = policy(
                new ChosenHeuristic("favourite", 100, BOTH, true, 0, 0, true),
                new ChosenHeuristic("minor", 0.001, BOTH, true, 1, 1, true));
        policy.improved("start", 10, now);
        while (now < 30) {
            play(policy, 0);
        }

        assertThat(policy.records().get(1).slices()).isPositive();
    }

    @Test
    void reservedTimeGoesToPatchesWhileTheWholeModelCostsTooMuch() {
        SchedulingPolicy policy = policy(
                new ChosenHeuristic("gainer", 1000, BOTH, true, 0, 0, false),
                new ChosenHeuristic("onPatches", 0.001, BOTH, true, 100, 1, true),
                new ChosenHeuristic("onTheWhole", 1, BOTH, true, 100, 100, true));
        policy.improved("start", 10, now);
        while (now < 1000) {
            play(policy, 0);
        }

        assertThat(policy.records().get(1).seconds() / now).isBetween(0.08, 0.11);
        assertThat(policy.records().get(2).slices()).isZero();
    }

    @Test
    void nobodyCopiesAHeuristicBeforeItsCostIsKnown() {
        SchedulingPolicy policy = policy(
                new ChosenHeuristic("favourite", 50, BOTH, true, 0, 0, false),
                new ChosenHeuristic("other", 1, BOTH, true, 0, 0, false));
        policy.improved("start", 10, now);

        assertThat(policy.next(0, now).orElseThrow().heuristic()).isEqualTo("favourite");
        assertThat(policy.next(1, now).orElseThrow().heuristic()).isEqualTo("other");
    }

    @Test
    void aSliceThatTookLongOnACrowdedWorkerDidNotRunOver() {
        SchedulingPolicy policy = policy(choice("a", BOTH));
        policy.paced(0, 0.1);
        double slice = 0;
        for (int turn = 0; turn < 5; turn++) {
            slice = policy.next(0, now).orElseThrow().seconds();
            now += slice / 0.1;
            policy.ended(0, "a", Outcome.PAUSED, slice / 0.1);
        }

        assertThat(slice).isEqualTo(0.5);
        assertThat(policy.records().get(0).seconds()).isEqualTo(now);
    }
}
