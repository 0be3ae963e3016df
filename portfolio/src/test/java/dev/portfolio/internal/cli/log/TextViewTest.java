package dev.portfolio.internal.cli.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.cli.Fixtures;
import dev.portfolio.internal.engine.Event;
import dev.portfolio.internal.engine.Incumbent;
import dev.portfolio.internal.engine.Reason;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.engine.Result.HeuristicStatistics;
import dev.portfolio.internal.engine.Result.State;
import dev.portfolio.internal.engine.Status;
import dev.portfolio.internal.model.io.NlSource;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextViewTest {
    @Test
    void aPipeGetsTheWholeStoryInPlainLines() {
        assertThat(show(false))
                .containsSubsequence(
                        "2 variables (1 integer, 1 continuous), 1 row",
                        "2 workers, at most 60 s",
                        "1.50 s",
                        "11.64",
                        "fp1",
                        "skipped: no binaries",
                        "Wrote plan.sol",
                        "the time was up",
                        "Feasible: objective 11.64")
                .doesNotContain("\033", "\r");
    }

    @Test
    void manyHeuristicsAreSummedUpAndTheVerdictComesLast() {
        List<HeuristicStatistics> heuristics = List.of(
                new HeuristicStatistics("dive", State.ACTIVE, 4, 2, 3, 1, 0, 0, 0, ""),
                new HeuristicStatistics("fp1", State.ACTIVE, 2, 1, 1, 0, 0, 0, 0, ""),
                new HeuristicStatistics("fp2", State.SKIPPED, 1, 0.5, 0, 0, 0, 0, 0, "no binaries"),
                new HeuristicStatistics("fp3", State.ACTIVE, 0, 0, 0, 0, 0, 0, 0, ""));
        Result result = Result.builder(Status.FEASIBLE, Reason.STALL)
                .seconds(4)
                .pool(List.of(Fixtures.incumbent(7, 2, 2)))
                .heuristics(heuristics)
                .workers(1)
                .build();
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        View view = new TextView(new Screen(new PrintStream(printed, true, UTF_8), false, false), 1e8, 0);

        view.begin(Fixtures.smallSource(), Fixtures.smallSource().parse(), 1);
        view.end(new ClosingSummary(result, List.of(), List.of()));

        assertThat(printed.toString(UTF_8))
                .containsSubsequence(
                        "no time limit", "dive", "3 other heuristics in 1.50 s (1 ran, 1 skipped, 1 had no turn)")
                .doesNotContain("fp")
                .endsWith("Feasible: objective 7\n");
    }

    @Test
    void noLineStartsWithADigit() {
        assertThat(show(false).lines()).noneMatch(line -> line.matches("\\s*\\d.*"));
    }

    @Test
    void aTerminalGetsABarThatIsErasedBeforeTheVerdict() {
        assertThat(show(true))
                .containsSubsequence("━".repeat(12), "30 s of 60 s  best 11.64  gap 3.09%", "\r\033[K", "Feasible");
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "-0.0, 0", "68.009740521, 68.00974052", "1200000, 1200000", "-2.5e-7, -2.5e-7", "3e20, 3e20"})
    void objectivesHaveTenDigitsAndAnExponentOnlyAtTheExtremes(double value, String text) {
        assertThat(Wording.objective(value)).isEqualTo(text);
    }

    private static String show(boolean terminal) {
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        View view = new TextView(new Screen(new PrintStream(printed, true, UTF_8), terminal, true), 60, 0);
        NlSource source = Fixtures.small("x").toSource("4\033[2Jtanks.nl");
        Incumbent best = Fixtures.incumbent(11.64, 2, 2);
        view.begin(source, source.parse(), 2);
        view.show(new Event.Improved(best));
        view.show(new Event.Bound(2, 12));
        view.tick(30);
        view.end(new ClosingSummary(
                Fixtures.result(Status.FEASIBLE, Reason.TIME, best), List.of(), List.of(Path.of("plan.sol"))));
        return printed.toString(UTF_8);
    }

    @Test
    void theBoundIsShownAsItMovesAndAQuietNightTakesAFewScreens() {
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        ProgressTable table = new ProgressTable(new Screen(new PrintStream(printed, true, UTF_8), false, false));
        table.bounded(1.2, 5);
        table.improved(Fixtures.incumbent(10, 2, 2));
        table.bounded(1.6, 6);
        table.bounded(1.7, 8);
        for (int second = 2; second < 8 * 3600; second++) {
            table.tick(second);
        }

        assertThat(printed.toString(UTF_8).strip().lines().map(line -> line.replaceAll(" +", " ")))
                .startsWith(
                        "Time Objective Bound Gap Heuristic",
                        "+ 1.20 s - 5 -",
                        "* 1.50 s 10 5 50% fp1",
                        "+ 3.00 s 10 8 20%",
                        ". 8.00 s 10 8 20%")
                .hasSizeBetween(40, 70);
    }
}
