package dev.portfolio.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.portfolio.internal.model.Checker;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.Verdict;
import dev.portfolio.internal.model.io.NlSource;
import dev.portfolio.internal.model.io.SolFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 90, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RunIT {
    /** What a busy machine may add to starting and ending a process. A run itself must not count a second more than its budget. */
    private static final Duration LATENESS = Duration.ofMillis(2500);

    @TempDir
    Path folder;

    @BeforeEach
    void writeModels() {
        Fixtures.endless().save(folder.resolve("endless.nl"));
        Fixtures.small("x").save(folder.resolve("small.nl"));
    }

    @Test
    void endsOnTimeWithEveryFileAndNoWorker() throws Exception {
        Instant started = Instant.now();
        try (Launched run = Launched.portfolio(
                folder, "run endless.nl --time 10 --log json --pool 2 --json result.json --report report.html")) {
            run.awaitLine("incumbent");
            List<ProcessHandle> workers = run.workers();
            run.exitsWith(0);
            assertThat(Duration.between(started, Instant.now())).isLessThan(LATENESS.plusSeconds(10));
            assertGone(workers);
            assertEndsWithTheFilesObjective(run, "time");
            assertThat(run.errors()).isEmpty();
        }
        JsonNode result =
                new ObjectMapper().readTree(folder.resolve("result.json").toFile());
        assertThat(result.at("/seconds").asDouble()).isBetween(9.0, 11.0);
        assertThat(result.at("/solution/x59").isNumber()).isTrue();
        assertThat(result.at("/latencyMillis/slice/p99").asDouble()).isPositive();
        assertThat(folder.resolve("endless.2.sol")).content().contains("member of the pool");
        assertThat(folder.resolve("report.html")).content().contains("<circle", "worker 1", "x59");
    }

    @Test
    void endsOnTimeWhileTheModelIsStillLoading() throws Exception {
        Files.writeString(folder.resolve("slow.sol"), "from an earlier run");
        // Reading from a pipe that nobody writes to never ends.
        assertThat(new ProcessBuilder("mkfifo", folder.resolve("slow.nl").toString())
                        .start()
                        .waitFor())
                .isZero();
        Instant started = Instant.now();
        try (Launched run = Launched.portfolio(folder, "run slow.nl --time 0.5 --json slow.json --report slow.html")) {
            assertThat(run.exitsWith(1).lines()).contains("No solution found", "The model was still being loaded.");
        }
        assertThat(Duration.between(started, Instant.now())).isLessThan(LATENESS.plusMillis(500));
        assertThat(folder.resolve("slow.sol")).content().endsWith("objno 0 472\n");
        assertThat(folder.resolve("slow.json")).content().contains("\"reason\" : \"time\"");
        assertThat(folder.resolve("slow.html")).content().contains("still being loaded");
    }

    @Test
    void sigtermKeepsTheIncumbent() throws Exception {
        try (Launched run = Launched.portfolio(folder, "run endless.nl --time 1h --cores 1 --log json")) {
            run.awaitLine("incumbent");
            run.signal("TERM");
            assertEndsWithTheFilesObjective(run.exitsWith(0), "interrupted");
        }
    }

    @Test
    void sigkillLeavesASolutionAndNoWorker() throws Exception {
        try (Launched run = Launched.portfolio(folder, "run endless.nl --time 1h --log json")) {
            run.awaitLine("incumbent");
            List<ProcessHandle> workers = run.workers();
            run.signal("KILL");
            assertGone(workers);
        }
        assertThat(judge("endless").isFeasible()).isTrue();
    }

    @Test
    void anInfeasibleModelExitsWithOneAndNamesTheRow() throws Exception {
        Fixtures.infeasible().save(folder.resolve("none.nl"));
        try (Launched run = Launched.portfolio(folder, "run none.nl --cores 1")) {
            assertThat(run.exitsWith(1).lines()).contains("Infeasible").anyMatch(line -> line.contains("orders"));
        }
        assertThat(folder.resolve("none.sol")).content().endsWith("objno 0 200\n");
    }

    @Test
    void badInputExitsWithTwoAndLeavesAnEarlierSolutionAlone() throws Exception {
        String text = Files.readString(folder.resolve("endless.nl"));
        Files.writeString(folder.resolve("cut.nl"), text.substring(0, text.length() / 2));
        Files.writeString(folder.resolve("kept.sol"), "precious");
        Map<String, String> causes = Map.of(
                "cut.nl", "line",
                "absent.nl", "no such file",
                "small.nl --heuristics imga1", "Did you mean \"igma1\"?",
                "small.nl --start endless.nl", "endless.nl");
        for (Map.Entry<String, String> bad : causes.entrySet()) {
            try (Launched run = Launched.portfolio(folder, "run --cores 1 --log json --sol kept.sol " + bad.getKey())) {
                assertThat(run.exitsWith(2).lines()).isEmpty();
                assertThat(run.errors()).contains(bad.getValue()).doesNotContain("\tat ");
            }
        }
        assertThat(folder.resolve("kept.sol")).hasContent("precious");
    }

    @Test
    void withoutIpoptItSaysSoAndStillSolves() throws Exception {
        Map<String, String> environment =
                Map.of("PORTFOLIO_IPOPT", folder.resolve("absent").toString());
        try (Launched run = Launched.portfolio(folder, environment, "run small.nl --cores 1 --target 11.63")) {
            assertThat(run.exitsWith(0).lines())
                    .anyMatch(line -> line.contains("absent, where there is no Ipopt library"));
        }
    }

    @Test
    void theAmplSolverLibraryReadsOurSolution() throws Exception {
        Path judge = Fixtures.ROOT.resolve("../shared/tools/nlcheck");
        assumeTrue(Files.isExecutable(judge), "../shared is absent");
        String arguments = "small -AMPL threads=1 target=11.63 solutionstub=pool";
        try (Launched run = Launched.portfolio(folder, arguments)) {
            run.exitsWith(0);
        }
        for (String sol : List.of("small.sol", "pool1.sol")) {
            try (Launched check = new Launched(folder, Map.of(), List.of(judge.toString(), "small.nl", sol))) {
                assertThat(check.exitsWith(0).events().get(0).get("objective").asDouble())
                        .isCloseTo(11.64, within(0.01));
            }
        }
    }

    private void assertEndsWithTheFilesObjective(Launched run, String reason) throws IOException {
        List<JsonNode> events = run.events();
        JsonNode last = events.get(events.size() - 1);
        Verdict verdict = judge("endless");
        assertThat(verdict.isFeasible()).isTrue();
        assertThat(last.get("event").asText()).isEqualTo("finished");
        assertThat(last.get("reason").asText()).isEqualTo(reason);
        assertThat(last.get("objective").asDouble()).isEqualTo(verdict.objective());
        assertThat(events.stream()
                        .filter(event -> event.get("event").asText().equals("incumbent"))
                        .map(event -> event.get("objective").asDouble()))
                .endsWith(verdict.objective());
    }

    private Verdict judge(String stem) {
        Model model = NlSource.read(folder.resolve(stem + ".nl")).parse();
        return new Checker(model).checkUnrounded(SolFile.read(folder.resolve(stem + ".sol"), model));
    }

    private static void assertGone(List<ProcessHandle> workers) {
        assertThat(workers).isNotEmpty();
        workers.forEach(worker -> assertThat(worker.onExit()).succeedsWithin(15, TimeUnit.SECONDS));
    }
}
