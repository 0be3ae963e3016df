package dev.portfolio.internal.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import dev.portfolio.internal.bench.results.Configuration;
import dev.portfolio.internal.bench.results.Measurement;
import dev.portfolio.internal.bench.results.RecordedRun;
import dev.portfolio.internal.bench.results.Results;
import dev.portfolio.internal.bench.run.SampleModels;
import dev.portfolio.internal.config.SettingException;
import dev.portfolio.internal.model.io.NlSource;
import dev.portfolio.internal.model.io.SolFile;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

@Timeout(120)
class BenchCommandTest {
    private final StringWriter screen = new StringWriter();

    @TempDir
    Path folder;

    @BeforeEach
    void writeAModelAndItsReference() throws IOException {
        Files.write(
                Files.createDirectory(folder.resolve("models")).resolve("mill.nl"),
                SampleModels.trivial().bytes());
        Files.writeString(folder.resolve("best.solu"), "=opt= mill 0.41\n=opt= kiln 0.41\n");
    }

    @AfterEach
    void forgetTheLauncher() {
        System.clearProperty("portfolio.launcher");
    }

    @Test
    void warmWorkersSolveTwoModelsAtOnceAndABrokenModelIsARow() throws Exception {
        Files.copy(folder.resolve("models/mill.nl"), folder.resolve("models/kiln.nl"));
        Files.writeString(folder.resolve("models/torn.nl"), "g3 1 1 0\n 5");
        List<RecordedRun> runs =
                bench("--cores=1", "--total-cores=2", "--set=oversubscribe=true", "--stop-at=best", "--time=60s");
        assertThat(runs).extracting(RecordedRun::model).containsExactly("kiln", "mill", "torn");
        assertThat(runs.subList(0, 2)).extracting(RecordedRun::measurement).allSatisfy(measured -> {
            assertThat(measured.trace().get(measured.trace().size() - 1).objective())
                    .isCloseTo(0.41, within(1e-4));
            assertThat(measured.fault()).isEmpty();
        });
        assertThat(runs.get(2).measurement().fault()).contains("torn.nl");
        assertThat(screen.toString()).containsPattern("default +3 +2 +2 +2 ").contains("Heuristics");
    }

    @Test
    void aForecastIsScoredInWorkAndSaysWhatItIs() throws Exception {
        List<RecordedRun> runs = bench("--forecast", "--cores=1,2,3", "--work=5", "--stop-at=first");

        assertThat(runs).extracting(run -> run.configuration().cores()).containsExactly(1, 2, 3);
        assertThat(runs).extracting(RecordedRun::measurement).allSatisfy(measured -> {
            assertThat(measured.fault()).isEmpty();
            assertThat(measured.trace().get(0).seconds()).isLessThan(measured.wall());
        });
        assertThat(screen.toString()).contains("Speed-up over one core (a forecast)");
        assertThatThrownBy(() -> bench("--forecast", "--time=5")).hasMessageContaining("Leave out --time");
    }

    @Test
    void anotherSolversPointIsCheckedAndItsFailuresAreRows() throws Exception {
        List<RecordedRun> runs = bench(
                "--time=1",
                "--solver=good: " + solver("good", 1.5, 2),
                "--solver=cheat: " + solver("cheat", 2, 2),
                "--solver=crash: " + script("crash", "echo no licence; exit 7"),
                "--solver=hang: " + script("hang", "sleep 100"));
        assertThat(runs)
                .extracting(RecordedRun::measurement)
                .extracting(
                        measured -> measured.trace().size(),
                        measured -> measured.fault().replaceFirst(";.*", ""))
                .containsExactly(
                        tuple(1, ""),
                        tuple(0, "its point is infeasible by 0.14"),
                        tuple(0, "exit code 7: no licence"),
                        tuple(0, "late: killed"));
    }

    @Test
    void aCampaignGoesOnWithWhatIsMissingAndRefusesAChangedBudget() throws Exception {
        Path calls = folder.resolve("calls");
        String solver = "--solver=s: " + script("s", "echo \"$2 $3 $4\" >> '" + calls + "'") + " t={time} \"s {seed}\"";
        bench(solver, "--seeds=1");
        assertThat(bench(solver, "--seeds=1,2")).hasSize(2);
        assertThat(calls).hasContent("-AMPL t=20 s 1\n-AMPL t=20 s 2");
        assertThatThrownBy(() -> bench(solver, "--time=5")).hasMessageContainingAll("20 s", "5 s");
    }

    @Test
    void aColdRunIsTimedFromOutsideAndScoresNothingIfItsLogIsNotBorneOut() throws Exception {
        String launcher = """
                case "$*" in *seed=1*) claim=0.41 ;; *) claim=0.3 ;; esac
                cp '%s' "$4"
                echo '{"status":"feasible","reason":"time"}' > "$6"
                echo '{"event":"incumbent","seconds":999,"objective":'$claim',"heuristic":"fp1"}'
                """.formatted(solution("cold", 1.5, 2));
        System.setProperty("portfolio.launcher", script("launcher", launcher).toString());
        List<Measurement> runs = bench("--cold", "--seeds=1,2").stream()
                .map(RecordedRun::measurement)
                .toList();
        assertThat(runs.get(0).trace()).singleElement().matches(found -> found.seconds() < 999);
        assertThat(runs.get(1).trace()).isEmpty();
        assertThat(runs.get(1).fault()).startsWith("wrong");
    }

    @Test
    void compareSetsTwoCampaignsSideBySide() throws Exception {
        bench("--solver=s: " + solver("poor", 1, 2));
        Path before = Files.move(folder.resolve("out"), folder.resolve("before"));
        bench("--solver=s: " + solver("good", 1.5, 2));
        execute(List.of(
                "compare", before.toString(), folder + "/out/results.json", "--report=" + folder + "/both.html"));
        assertThat(screen.toString())
                .containsPattern("mill +64.66% +\\S+ +0.00%")
                .contains("no clear difference");
        assertThat(folder.resolve("both.html")).content().contains("A:s", "B:s");
    }

    @Test
    void latencyMeasuresTheTurnRound() throws Exception {
        execute(List.of("latency", "--cores=1", "--runs=3", "--time=0.3"));
        assertThat(screen.toString()).containsPattern("trivial +turn-round +3 ");
    }

    @Test
    void variantsInheritTheCommonFlagsAndAreRepeatedForEachNumberOfCores() {
        ConfigurationOptions options = CommandLine.populateCommand(
                new ConfigurationOptions(),
                "--time=5",
                "--cores=1,3",
                "--set=oversubscribe=true",
                "--variant=plain",
                "--variant=slow: time=1m cores=2");
        assertThat(options.configurations(8))
                .extracting(Configuration::name, Configuration::cores, Configuration::seconds)
                .containsExactly(tuple("plain@1", 1, 5.0), tuple("plain@3", 3, 5.0), tuple("slow", 2, 60.0));
    }

    @Test
    void eachHeuristicCanRunAlone() {
        assertThat(CommandLine.populateCommand(new ConfigurationOptions(), "--alone=all")
                        .configurations(1))
                .hasSizeGreaterThan(3)
                .allSatisfy(alone -> assertThat(alone.settings()).containsEntry("heuristics", alone.name()));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--variant=heuristics=fp1|is not a configuration",
                "--variant=a: tme=3|Did you mean",
                "--alone=nonesuch|Unknown heuristic",
                "--set=seed=3|--seeds",
                "--solver=x: ./missing|no program",
                "--cores=1,1|Two configurations",
                "--total-cores=0|at least 1",
                "--total-cores=5000|oversubscribe"
            })
    void aMistakeIsExplainedBeforeAnythingIsWritten(String flag, String message) {
        assertThatThrownBy(() -> bench(flag))
                .isInstanceOf(SettingException.class)
                .hasMessageContaining(message);
        assertThat(folder.resolve("out")).doesNotExist();
    }

    private List<RecordedRun> bench(String... flags) throws Exception {
        List<String> words = new ArrayList<>(List.of(flags));
        words.addAll(List.of(folder + "/models", "--reference=" + folder + "/best.solu", "--out=" + folder + "/out"));
        execute(words);
        return Results.read(folder.resolve("out").resolve(Results.FILE)).runs();
    }

    private void execute(List<String> words) throws Exception {
        PrintWriter out = new PrintWriter(screen);
        List<CommandLine> commands = new CommandLine(new BenchCommand("1.0"))
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setOut(out)
                .setErr(out)
                .parseArgs(words.toArray(String[]::new))
                .asCommandLineList();
        Callable<Integer> command = commands.get(commands.size() - 1).getCommand();
        assertThat(command.call()).isZero();
    }

    private Path solver(String name, double... point) throws IOException {
        return script(name, "cp '" + solution(name, point) + "' \"$1.sol\"");
    }

    private Path solution(String name, double... point) {
        Path file = folder.resolve(name + ".sol");
        SolFile.write(file, SampleModels.trivial().parse(), name, 0, Optional.of(point));
        return file;
    }

    private Path script(String name, String body) throws IOException {
        Path file = Files.writeString(folder.resolve(name), "#!/bin/sh\n" + body + "\n");
        assertThat(file.toFile().setExecutable(true)).isTrue();
        return file;
    }

    @Test
    void aGeneratedModelCanBeRead() throws Exception {
        Path file = folder.resolve("depots.nl");
        execute(List.of("generate", "supply", "--variables=2000", "--out=" + file));
        assertThat(NlSource.read(file).parse().variableNames())
                .hasSizeBetween(1800, 2200)
                .contains("open[0,0]");
    }
}
