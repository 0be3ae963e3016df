package dev.portfolio.internal.cli.search;

import static dev.portfolio.internal.cli.Fixtures.incumbent;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.portfolio.internal.cli.Fixtures;
import dev.portfolio.internal.cli.log.LogFormat;
import dev.portfolio.internal.cli.log.RunLog;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.engine.Event;
import dev.portfolio.internal.engine.Incumbent;
import dev.portfolio.internal.engine.Reason;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.engine.Status;
import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.io.NlSource;
import dev.portfolio.internal.model.io.SolFile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecorderTest {
    private static final Incumbent POOR = incumbent(3.24, 0, 0);
    private static final Incumbent GOOD = incumbent(11.64, 2, 2);
    private static final Result NOTHING = Fixtures.result(Status.UNKNOWN, Reason.TIME);

    private final NlSource source = Fixtures.smallSource();
    private final Model model = source.parse();
    private final ByteArrayOutputStream printed = new ByteArrayOutputStream();
    private final RunLog log = new RunLog(LogFormat.JSON, new PrintStream(printed, true, UTF_8), 60, 0, () -> 0);

    @TempDir
    Path folder;

    private Path sol;
    private @Nullable Path start;
    private @Nullable Path stub;
    private @Nullable Path json;
    private @Nullable Path report;

    @BeforeEach
    void leaveAnEarlierSolution() {
        sol = folder.resolve("plan.sol");
        SolFile.write(sol, model, "earlier", 402, Optional.of(new double[] {1, 1}));
    }

    @Test
    void anEarlierSolutionIsGoneOnceTheSearchBegins() throws IOException {
        Files.copy(sol, folder.resolve("plan.3.sol"));
        begin();
        assertThatThrownBy(() -> SolFile.read(sol, model)).hasMessageContaining("no point");
        assertThat(folder.resolve("plan.3.sol")).doesNotExist();
    }

    @Test
    void aRunThatEndsWhileParsingStillReplacesIt() {
        Recorder recorder = recorder();
        recorder.read(source);
        assertThat(recorder.end(NOTHING).exitCode()).isEqualTo(1);
        assertThat(sol).content().contains("time limit, no feasible solution").endsWith("2\n0\nobjno 0 472\n");
    }

    @Test
    void aRunThatEndsBeforeTheModelIsReadWritesEveryOutput() {
        json = folder.resolve("plan.json");
        report = folder.resolve("plan.html");
        assertThat(recorder()
                        .end(Fixtures.result(Status.UNKNOWN, Reason.INTERRUPTED))
                        .exitCode())
                .isEqualTo(1);
        assertThatThrownBy(() -> SolFile.read(sol, model)).hasMessageContaining("no point");
        assertThat(json).content().contains("small.nl", "interrupted", "\"solution\" : null");
        assertThat(report).content().contains("it was interrupted");
    }

    @Test
    void aResultThatIsAlsoTheStartSurvivesAFruitlessRun() {
        Path result = folder.resolve("plan.json");
        json = result;
        begin().end(Fixtures.result(Status.FEASIBLE, Reason.TIME, GOOD));
        start = result;
        begin().end(NOTHING);
        assertThat(SolFile.read(result, model)).containsExactly(2, 2);
    }

    @Test
    void aStartThatIsAlsoTheOutputSurvivesAFruitlessRun() {
        start = sol;
        begin().end(NOTHING);
        assertThat(SolFile.read(sol, model)).containsExactly(1, 1);
        assertThat(logged()).anyMatch(line -> line.contains("still holds the start"));
    }

    @Test
    void anObjectiveIsLoggedOnlyOnceTheFileIsThatGood() {
        begin().accept(new Event.Improved(POOR), Optional.of(GOOD));
        assertThat(logged()).isEmpty();
    }

    @Test
    void aBurstIsLoggedInFullAndLeavesTheNewestInTheFile() {
        Recorder recorder = begin();
        recorder.accept(new Event.Improved(POOR), Optional.of(GOOD));
        recorder.accept(new Event.Improved(GOOD), Optional.of(GOOD));
        assertThat(SolFile.read(sol, model)).containsExactly(2, 2);
        assertThat(logged()).hasSize(2).last().asString().contains("11.64");
    }

    @Test
    void theEndLogsASolutionThatNoEventAnnouncedAndThenIgnoresEvents() {
        Recorder recorder = begin();
        recorder.end(Fixtures.result(Status.FEASIBLE, Reason.TIME, GOOD));
        recorder.accept(new Event.Improved(POOR), Optional.of(POOR));
        assertThat(SolFile.read(sol, model)).containsExactly(2, 2);
        assertThat(logged())
                .satisfiesExactly(
                        incumbent -> assertThat(incumbent).contains("11.64"),
                        remark -> assertThat(remark).contains("No dual values: there was no time"),
                        end -> assertThat(end).contains("11.64"));
    }

    @Test
    void thePoolGoesBesideTheSolution() {
        begin().end(Fixtures.result(Status.FEASIBLE, Reason.TIME, GOOD, POOR));
        assertThat(SolFile.read(folder.resolve("plan.2.sol"), model)).containsExactly(0, 0);
        assertThat(folder.resolve("plan.3.sol")).doesNotExist();
    }

    @Test
    void aSolutionStubNumbersThePoolFromTheBestAndCountsIt() {
        stub = folder.resolve("pool");
        begin().end(Fixtures.result(Status.FEASIBLE, Reason.TIME, GOOD, POOR));
        assertThat(SolFile.read(folder.resolve("pool1.sol"), model)).containsExactly(2, 2);
        assertThat(folder.resolve("pool2.sol")).exists();
        assertThat(sol).content().endsWith("nsol\n0 2\n");
    }

    @Test
    void findingNothingNamesTheWorstRowsAndPointsToExplain() {
        begin().end(NOTHING);
        assertThat(String.join("\n", logged())).contains("row room is 10", "portfolio explain");
    }

    @Test
    void theModelIsNeverAnOutputEvenThroughALink() throws IOException {
        Fixtures.small("x").save(folder.resolve("small.nl"));
        for (String input : List.of("small.nl", "small.col")) {
            sol = Files.createSymbolicLink(folder.resolve(input + ".sol"), folder.resolve(input));
            assertThatThrownBy(this::recorder).isInstanceOf(InputException.class);
        }
    }

    private Recorder begin() {
        Recorder recorder = recorder();
        recorder.read(source);
        recorder.begin(source, model, 1);
        return recorder;
    }

    private Recorder recorder() {
        SearchOrder order = new SearchOrder(
                folder.resolve("small.nl"),
                Settings.DEFAULTS.with("pool", "3"),
                Optional.empty(),
                Optional.ofNullable(start),
                Optional.of(sol),
                Optional.ofNullable(stub),
                Optional.ofNullable(json),
                Optional.empty(),
                Optional.empty(),
                Optional.ofNullable(report),
                LogFormat.JSON);
        Outputs outputs = new Outputs(order);
        outputs.requireUsable();
        return new Recorder(order, outputs, log);
    }

    private List<String> logged() {
        log.close();
        return printed.toString(UTF_8).lines().toList();
    }
}
