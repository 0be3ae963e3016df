package dev.portfolio.internal.actors.schedule;

import static dev.portfolio.internal.config.Preset.Seat.FREE;
import static dev.portfolio.internal.config.Preset.Seat.PINNED;
import static dev.portfolio.internal.config.Preset.Seat.RESERVED;
import static dev.portfolio.internal.heuristics.HeuristicType.Role.BOTH;
import static dev.portfolio.internal.heuristics.HeuristicType.Role.CONSTRUCTS;
import static dev.portfolio.internal.heuristics.HeuristicType.Role.IMPROVES;
import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.config.Preset;
import dev.portfolio.internal.engine.Result.Span;
import dev.portfolio.internal.heuristics.HeuristicType.Role;
import dev.portfolio.internal.heuristics.Outcome;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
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
    void whileNobodyGainsTimeFollowsTheShares() {
        Map<String, Double> time =
                spend(policy(new ChosenHeuristic("big", 3, BOTH, false, 0, 0, FREE), choice("small", BOTH)), "");

        assertThat(time.get("big") / time.get("small")).isBetween(2.0, 4.0);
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

        policy.next(1, now);
        policy.ended(1, new Outcome.Exhausted(), 0.1, 0.1);

        assertThat(play(policy, 1)).isEqualTo("a");
    }

    @Test
    void sixtyFourWorkersCopyOnlyTheHeuristicsThatTheirSeedsSetApart() {
        SchedulingPolicy policy = policy(
                choice("deterministic", BOTH),
                new ChosenHeuristic("a", 1, BOTH, true, 0, 0, FREE),
                new ChosenHeuristic("b", 2, BOTH, true, 0, 0, FREE));
        Map<String, Integer> copies = new HashMap<>();

        for (int worker = 0; worker < 64; worker++) {
            copies.merge(policy.next(worker, now).orElseThrow().heuristic(), 1, Integer::sum);
        }

        assertThat(copies).containsEntry("deterministic", 1);
        assertThat(copies.get("a")).isBetween(19, 23);
        assertThat(copies.get("b")).isBetween(40, 44);
    }

    @Test
    void aLargeServerTriesAHeuristicOnOneWorkerAndGivesTheRestToWhatGains() {
        SchedulingPolicy policy = policy(replicable("gainer", FREE), replicable("unknown", FREE));
        IntStream.range(0, 32).forEach(policy::joined);
        policy.improved("start", 10, now);
        policy.improved("gainer", 9, now);

        assertThat(IntStream.range(0, 32)
                        .mapToObj(
                                worker -> policy.next(worker, now).orElseThrow().heuristic()))
                .filteredOn("unknown"::equals)
                .hasSize(1);
    }

    @Test
    void aLargeServerSoonerLeavesWhatGainedAtFirst() {
        assertThat(turnsOfAnEarlyGainer(16)).isLessThan(1 / 3.0);
        assertThat(turnsOfAnEarlyGainer(2)).isGreaterThan(0.5);
    }

    /** Returns its part of the turns from the 4th to the 6th second, when it has gained nothing since the first, and another a little. */
    private static double turnsOfAnEarlyGainer(int workers) {
        SchedulingPolicy policy = policy(replicable("early", FREE), replicable("steady", FREE));
        IntStream.range(0, workers).forEach(policy::joined);
        policy.improved("start", 100, 0);
        policy.improved("early", 50, 0);
        double objective = 50;
        List<String> late = new ArrayList<>();
        for (double time = 0; time < 6; time += 0.5) {
            for (int worker = 0; worker < workers; worker++) {
                String heuristic = policy.next(worker, time).orElseThrow().heuristic();
                if (heuristic.equals("steady")) {
                    objective *= 1 - 1e-4 / (workers * workers);
                    policy.improved(heuristic, objective, time);
                }
                policy.ended(worker, Outcome.PAUSED, 0.5, 0.5);
                if (time >= 4) {
                    late.add(heuristic);
                }
            }
        }
        return Collections.frequency(late, "early") / (double) late.size();
    }

    @Test
    void anIdleHeuristicWakesForAnIncumbentThatItMayNotHaveSeen() {
        SchedulingPolicy policy = policy(choice("a", BOTH));
        assertThat(policy.next(0, now)).isPresent();
        policy.improved("other", 10, now);
        policy.ended(0, Outcome.IDLE, 0.1, 0.1);

        assertThat(policy.next(0, now)).isPresent();
        policy.ended(0, Outcome.IDLE, 0.1, 0.1);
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
            assertThat(slice % 100 == 0 && fail(policy, 0)).isFalse();
        }
        assertThat(List.of(fail(policy, 0), fail(policy, 0), fail(policy, 0))).containsExactly(false, false, true);
        assertThat(policy.next(0, now)).isEmpty();
    }

    @Test
    void failuresOnOneWorkerRetireOnlyItsCopy() {
        SchedulingPolicy policy = policy(replicable("a", FREE));
        play(policy, 1);
        assertThat(List.of(fail(policy, 0), fail(policy, 0), fail(policy, 0))).containsOnly(false);
        assertThat(policy.next(0, now)).isEmpty();
        assertThat(play(policy, 1)).isEqualTo("a");
        assertThat(List.of(fail(policy, 1), fail(policy, 1), fail(policy, 1))).containsExactly(false, false, true);
    }

    @Test
    void anOverrunLengthensTheSlicesOfThatCopyAlone() {
        SchedulingPolicy policy = policy(replicable("a", FREE));
        play(policy, 0);
        double usual = policy.next(0, now).orElseThrow().seconds();
        policy.ended(0, Outcome.PAUSED, 10 * usual, 10 * usual);
        assertThat(policy.next(0, now).orElseThrow().seconds()).isEqualTo(2 * usual);
        assertThat(policy.next(1, now).orElseThrow().seconds()).isEqualTo(usual);
    }

    @Test
    void anEvictedHeuristicMayBeginAgainOnAnotherWorker() {
        SchedulingPolicy policy = policy(choice("tree", BOTH), replicable("other", FREE));
        assertThat(List.of(play(policy, 0), play(policy, 1), play(policy, 1)))
                .containsExactly("tree", "other", "other");
        policy.evicted(0, "tree");
        assertThat(play(policy, 1)).isEqualTo("tree");
    }

    @ParameterizedTest
    @CsvSource({"3, false", "4, true", "32, true"})
    void fromFourWorkersUpOneStaysOnTheBound(int workers, boolean pinned) {
        SchedulingPolicy policy =
                policy(replicable("gainer", FREE), new ChosenHeuristic("bound", 1, BOTH, false, 0, 0, PINNED));
        IntStream.range(0, workers).forEach(policy::joined);
        Set<String> onTheLast = new HashSet<>();
        for (int turn = 0; turn < 20 * workers; turn++) {
            String heuristic = play(policy, turn % workers);
            if (turn % workers == workers - 1) {
                onTheLast.add(heuristic);
            }
        }
        assertThat(onTheLast.equals(Set.of("bound"))).isEqualTo(pinned);
    }

    private boolean fail(SchedulingPolicy policy, int worker) {
        assertThat(policy.next(worker, now)).isPresent();
        return policy.failed(worker, "crashed", 0.1, 0.1);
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
        return new ChosenHeuristic(name, 1, role, false, 0, 0, FREE);
    }

    private static SchedulingPolicy policy(ChosenHeuristic... chosen) {
        return new SchedulingPolicy(List.of(chosen));
    }

    private String play(SchedulingPolicy policy, int worker) {
        Turn turn = policy.next(worker, now).orElseThrow();
        now += turn.seconds();
        policy.ended(worker, Outcome.PAUSED, turn.seconds(), turn.seconds());
        return turn.heuristic();
    }

    private static ChosenHeuristic replicable(String name, Preset.Seat seat) {
        return new ChosenHeuristic(name, 1, BOTH, true, 0, 0, seat);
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
    @CsvSource({"2, 0.08", "8, 0.25", "32, 0.12"})
    void theReservedHeuristicsKeepTheirPartThoughAnotherGainsAll(int workers, double part) {
        SchedulingPolicy policy = policy(
                new ChosenHeuristic("gainer", 20, BOTH, true, 0, 0, FREE),
                new ChosenHeuristic("paper", 0.1, BOTH, true, 0, 0, RESERVED));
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
                new ChosenHeuristic("gainer", 100, BOTH, true, 0, 0, FREE),
                new ChosenHeuristic("cheap", 1, BOTH, true, 0.1, 0.1, RESERVED),
                new ChosenHeuristic("costly", 0.001, BOTH, true, 2, 2, RESERVED));
        policy.improved("start", 10, now);
        while (now < 60) {
            play(policy, 0);
        }

        assertThat(policy.records().get(2).slices()).isPositive();
    }

    @Test
    void aReservedHeuristicGetsItsFirstTurnThoughAnotherTakesMoreThanTheirPart() {
        SchedulingPolicy policy = policy(
                new ChosenHeuristic("favourite", 100, BOTH, true, 0, 0, RESERVED),
                new ChosenHeuristic("minor", 0.001, BOTH, true, 1, 1, RESERVED));
        policy.improved("start", 10, now);
        while (now < 30) {
            play(policy, 0);
        }

        assertThat(policy.records().get(1).slices()).isPositive();
    }

    @Test
    void reservedTimeGoesToPatchesWhileTheWholeModelCostsTooMuch() {
        SchedulingPolicy policy = policy(
                new ChosenHeuristic("gainer", 1000, BOTH, true, 0, 0, FREE),
                new ChosenHeuristic("onPatches", 0.001, BOTH, true, 100, 1, RESERVED),
                new ChosenHeuristic("onTheWhole", 1, BOTH, true, 100, 100, RESERVED));
        policy.improved("start", 10, now);
        while (now < 1000) {
            play(policy, 0);
        }

        assertThat(policy.records().get(1).seconds() / now).isBetween(0.08, 0.11);
        assertThat(policy.records().get(2).slices()).isZero();
    }

    @Test
    void theFavouriteMayRunOnTwoWorkersAtOnce() {
        SchedulingPolicy policy = policy(
                new ChosenHeuristic("favourite", 50, BOTH, true, 0, 0, FREE),
                new ChosenHeuristic("other", 1, BOTH, true, 0, 0, FREE));
        policy.improved("start", 10, now);

        assertThat(policy.next(0, now).orElseThrow().heuristic()).isEqualTo("favourite");
        assertThat(policy.next(1, now).orElseThrow().heuristic()).isEqualTo("favourite");
    }
}
