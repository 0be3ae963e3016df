package dev.portfolio.internal.bench.score;

import static dev.portfolio.internal.bench.Runs.MACHINE;
import static dev.portfolio.internal.bench.Runs.configuration;
import static dev.portfolio.internal.bench.Runs.found;
import static dev.portfolio.internal.bench.Runs.nlpSolves;
import static dev.portfolio.internal.bench.Runs.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.portfolio.internal.bench.results.Measurement;
import dev.portfolio.internal.bench.results.Measurement.Improvement;
import dev.portfolio.internal.bench.results.RecordedRun;
import dev.portfolio.internal.bench.results.Results;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScoreboardTest {
    @ParameterizedTest
    @CsvSource({
        "100,false,125,0.2",
        "100,true,75,0.25",
        "100,false,90,0",
        "-10,false,5,1",
        "0,false,1e-7,0",
        "0,false,1e-3,1"
    })
    void gapIsRelativeToTheLargerValueAndAtMostOne(double best, boolean maximises, double objective, double gap) {
        assertThat(new Gap(best, maximises).of(objective)).isCloseTo(gap, within(1e-12));
    }

    @ParameterizedTest
    @CsvSource({"100,false", "100,true", "-3,false", "-3,true", "0,false", "0,true"})
    void aRunThatStopsAtTheTargetCountsAsBestKnown(double best, boolean maximises) {
        Gap gap = new Gap(best, maximises);
        assertThat(gap.of(gap.target())).isLessThanOrEqualTo(Gap.BEST);
    }

    @Test
    void integralIsTheGapAveragedOverTheBudget() {
        Score score =
                board(run("m", "a", found(1, 200), found(5, 125))).scores().get(0);
        assertThat(score.integral()).isCloseTo((1 + 4 * 0.5 + 5 * 0.2) / 10, within(1e-12));
        assertThat(score.secondsTo(1)).hasValue(1);
        assertThat(score.secondsTo(Gap.ONE_PERCENT)).isEmpty();
    }

    @Test
    void aSolutionCountsJustAfterTheBudgetButNoLater() {
        ConfigurationScores summary =
                only(run("m", "a", found(10.4, 100)), run("n", "a", found(10.6, 100)), run("o", "a"));
        assertThat(summary.feasible()).isEqualTo(1);
        assertThat(summary.integral()).isEqualTo(1);
    }

    @Test
    void withoutAReferenceTheBestValueSeenCountsInTheModelsSense() {
        List<RecordedRun> runs = new ArrayList<>();
        for (int value : new int[] {40, 50}) {
            Measurement measured = Measurement.of(10, List.of(found(1, value)));
            runs.add(new RecordedRun("m", "", true, null, configuration("c" + value, 1), 0, 0, measured));
        }
        assertThat(Scoreboard.of(runs).scores()).extracting(Score::gap).containsExactly(0.2, 0.0);
    }

    @Test
    void beatingTheReferenceIsNoticed() {
        assertThat(board(run("m", "a", found(1, 99)), run("n", "a", found(1, 99.9999)))
                        .scores())
                .extracting(Score::beatsReference)
                .containsExactly(true, false);
    }

    @Test
    void meanTimeIsShiftedAndChargesTheBudgetForNoSolution() {
        assertThat(only(run("m", "a", found(1, 100)), run("n", "a")).secondsTo(1))
                .isCloseTo(Math.sqrt(2 * 11) - 1, within(1e-12));
    }

    @Test
    void seedsAreScoredAsCampaignsOfTheirOwn() {
        ConfigurationScores summary = only(
                run("m", configuration("a", 1), 1, 0, Measurement.of(10, List.of(found(2, 100)))),
                run("m", configuration("a", 1), 2, 0, Measurement.of(10, List.of(found(4, 100)))));
        assertThat(summary.overSeeds(ConfigurationScores::integral).getSortedValues())
                .containsExactly(0.2, 0.4);
    }

    @Test
    void eachHeuristicIsCreditedWithTheGapThatItClosed() {
        ConfigurationScores summary =
                only(run("m", "a", found(1, 400), new Improvement(2, 100, "dive")), run("n", "a"));
        assertThat(Contribution.of(summary))
                .containsExactly(
                        new Contribution("dive", 0, 1, 1, 0.375, 0), new Contribution("pump", 1, 0, 1, 0.125, 0));
    }

    @Test
    void throughputCountsRunsAtOnceAndNotThePauseOfAnInterruption() {
        ConfigurationScores summary = only(
                run("m", configuration("a", 1), 0, 0, nlpSolves(5, 6)),
                run("n", configuration("a", 1), 0, 0, nlpSolves(7)),
                run("o", configuration("a", 1), 0, 9_000_000, nlpSolves(80_000_000, 8, 9)));
        assertThat(summary.modelsPerHour()).isCloseTo(3 * 3600 / 20.0, within(1e-9));
        assertThat(summary.subSolvesPerSecond()).isEqualTo(0.2);
        assertThat(summary.latencies().get("nlp").getValueAtPercentile(50)).isEqualTo(7);
    }

    @Test
    void speedUpComparesTheTimesToAGapThatBothReach() {
        Scoreboard board = board(
                run("m", "one", found(6, 125)),
                run("m", configuration("four", 4), 0, 0, Measurement.of(10, List.of(found(2, 120), found(9, 100)))));
        assertThat(SpeedUp.of(board)).singleElement().satisfies(gain -> {
            assertThat(gain.cores()).isEqualTo(4);
            assertThat(gain.time()).hasValueCloseTo(3.0, within(1e-9));
        });
    }

    @Test
    void sixWinsOutOfSixHaveTheExactProbability() {
        PairedTest test = pairedTest(7, k -> 5 - 0.5 * k);
        assertThat(test.better()).isEqualTo(6);
        assertThat(test.p()).isCloseTo(2.0 / 64, within(1e-12));
        assertThat(test.leansBetter()).isTrue();
    }

    @Test
    void manyPairsAreTestedInEitherDirection() {
        assertThat(pairedTest(60, k -> 5.1 + 0.01 * k).p()).isLessThan(1e-6);
        assertThat(pairedTest(60, k -> 4.9 - 0.01 * k).p()).isLessThan(1e-6);
        assertThat(pairedTest(60, k -> 5 + (k % 2 == 0 ? 0.02 : -0.02) * k).p()).isGreaterThan(0.5);
        assertThat(pairedTest(60, k -> 5).p()).isEqualTo(1);
    }

    @Test
    void aComparisonKeepsToTheModelsThatBothRanAndSaysSo() {
        Results a = new Results(MACHINE, List.of(run("m", "x"), run("n", "x")));
        Comparison comparison = Comparison.of(a, new Results(MACHINE, List.of(run("n", "x"), run("o", "x"))));
        assertThat(comparison.board().summaries())
                .extracting(ConfigurationScores::name)
                .containsExactly("A:x", "B:x");
        assertThat(comparison.board().modelCount()).isEqualTo(1);
        assertThat(comparison.caveats()).singleElement().asString().startsWith("Left out 2 of 3");
        assertThatThrownBy(() -> Comparison.of(a, new Results(MACHINE, List.of(run("z", "x")))))
                .hasMessageContaining("same models");
    }

    /** The baseline solves every model at 5 s, and the candidate at the times given. */
    private static PairedTest pairedTest(int models, IntToDoubleFunction seconds) {
        List<RecordedRun> runs = new ArrayList<>();
        for (int k = 0; k < models; k++) {
            runs.add(run("m" + k, "baseline", found(5, 100)));
            runs.add(run("m" + k, "candidate", found(seconds.applyAsDouble(k), 100)));
        }
        List<ConfigurationScores> summaries = Scoreboard.of(runs).summaries();
        return PairedTest.of(summaries.get(0), summaries.get(1), Score::integral, 1e-3);
    }

    private static Scoreboard board(RecordedRun... runs) {
        return Scoreboard.of(List.of(runs));
    }

    private static ConfigurationScores only(RecordedRun... runs) {
        return board(runs).summaries().get(0);
    }
}
