package dev.portfolio.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 90, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class AmplIT {
    @TempDir
    Path folder;

    @Test
    void theVersionIsAllThatTheProbePrints() throws Exception {
        try (Launched probe = Launched.portfolio(folder, "-v")) {
            assertThat(probe.exitsWith(0).lines())
                    .containsExactly("portfolio " + System.getProperty("portfolio.version"));
            assertThat(probe.errors()).isEmpty();
        }
    }

    @Test
    void twoQuickInterruptsStillGiveASolutionBesideTheModel() throws Exception {
        Path models = Files.createDirectory(folder.resolve("models"));
        Fixtures.endless().save(models.resolve("4x.pyomo.nl"));
        // A process that a shell has put in the background ignores SIGINT, and so would the solver: SIGTERM stands in.
        String signal = ignoresInterrupts() ? "TERM" : "INT";
        Map<String, String> environment = Map.of("portfolio_options", "TimeLimit=1h threads 1");
        try (Launched solver = Launched.portfolio(folder, environment, "models/4x.pyomo.nl -AMPL seed=3")) {
            solver.awaitLine("* ");
            solver.signal(signal);
            solver.signal(signal);
            assertThat(solver.exitsWith(0).lines())
                    .contains("Search  1 worker, at most 1 h")
                    .noneMatch(line -> line.matches("\\s*\\d.*"));
        }
        assertThat(models.resolve("4x.pyomo.sol"))
                .content()
                .contains("\n60\n60\n")
                .contains("objno 0 401\n");
    }

    @Test
    void findingNothingExitsWithZeroAndNoPoint() throws Exception {
        Fixtures.infeasible().save(folder.resolve("run.nl"));
        try (Launched solver = Launched.portfolio(folder, "run -AMPL outlev=0 threads=1")) {
            assertThat(solver.exitsWith(0).lines()).isEmpty();
        }
        assertThat(folder.resolve("run.sol")).content().endsWith("1\n0\nobjno 0 200\n");
    }

    @Test
    void withoutTheAmplFlagWantsolChoosesWhatIsPrinted() throws Exception {
        Fixtures.small("x").save(folder.resolve("small.nl"));
        try (Launched solver = Launched.portfolio(folder, "small wantsol=2 outlev=0 threads=1 target=11.63")) {
            assertThat(solver.exitsWith(0).lines())
                    .anyMatch(line -> line.contains("objective 11.6"))
                    .anyMatch(line -> line.matches("x +2"));
        }
        assertThat(folder.resolve("small.sol")).doesNotExist();
    }

    private static boolean ignoresInterrupts() throws Exception {
        return new ProcessBuilder("sh", "-c", "kill -INT $$").start().waitFor() == 0;
    }
}
