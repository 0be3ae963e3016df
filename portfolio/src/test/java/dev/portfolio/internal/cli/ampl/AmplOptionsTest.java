package dev.portfolio.internal.cli.ampl;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.config.SettingException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AmplOptionsTest {
    @Test
    void theEnvironmentTakesEverySpellingOfAnAssignment() {
        assertThat(settings("TimeLimit=5  threads 2\nSEED = 7 first heuristics='fp1, fp2' sharing False"))
                .containsOnly(
                        entry("time", "5"),
                        entry("cores", "2"),
                        entry("seed", "7"),
                        entry("first", "true"),
                        entry("heuristics", "fp1, fp2"),
                        entry("sharing", "False"));
    }

    @Test
    void theSettingsOfAPlannerAreOptions() {
        assertThat(settings(
                        "work=5 memory=2g max-changes=3 change-cost 1.5 freeze='on[*,1];x*' goals=2,1 goals.slack=0.1",
                        "pool.distance=2",
                        "PoolGap=0.2"))
                .containsOnly(
                        entry("work", "5"),
                        entry("memory", "2g"),
                        entry("max-changes", "3"),
                        entry("change-cost", "1.5"),
                        entry("freeze", "on[*,1];x*"),
                        entry("goals", "2,1"),
                        entry("goals.slack", "0.1"),
                        entry("pool.distance", "2"),
                        entry("pool.gap", "0.2"));
    }

    @Test
    void anArgumentWinsOverTheEnvironmentUnderAnyOfItsNames() {
        assertThat(settings("timelimit=5", "max_cpu_time=9.5")).containsOnly(entry("time", "9.5"));
    }

    @Test
    void pyomoSendsEachOptionTwiceAndQuotesOnlyOne() {
        AmplOptions options = new AmplOptions("report=\"my plan=2.html\"", List.of("report=my plan=2.html"));
        assertThat(options.get(AmplOptions.REPORT)).contains(Path.of("my plan=2.html"));
    }

    @Test
    void jumpQuotesStringsAndLeavesAFlagBare() {
        assertThat(settings("", "first", "preset=\"pumps\""))
                .containsOnly(entry("first", "true"), entry("preset", "pumps"));
    }

    @Test
    void anInfiniteTimeLimitIsAccepted() {
        assertThat(new AmplOptions("timelimit=Inf", List.of()).settings().get(RunSettings.TIME))
                .isGreaterThan(1e7);
    }

    @Test
    void anOptionFileYieldsToTheArguments(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("my base.opt"), "# Tonight\nthreads 3\nseed 4 # any\n");
        assertThat(settings("", "option_file_name=\"" + file + "\"", "seed=5"))
                .containsOnly(entry("cores", "3"), entry("seed", "5"));
    }

    @Test
    void anUnknownOptionOrAMissingValueIsRefusedByName() {
        assertThatThrownBy(() -> settings("timelimt=5"))
                .isInstanceOf(SettingException.class)
                .hasMessageContainingAll("timelimt", "Did you mean", "-=");
        assertThatThrownBy(() -> settings("", "threads", "seed=1")).hasMessageContaining("threads has no value");
        assertThatThrownBy(() -> settings("", "--time", "5")).hasMessageContaining("portfolio run");
    }

    @Test
    void theListingHasSettingsSynonymsAndTheProtocolsOwnOptions() {
        assertThat(AmplOptions.listing()).contains("wantsol", "outlev", "timelimit", "threads", "objno");
    }

    private static Map<String, String> settings(String environment, String... arguments) {
        return new AmplOptions(environment, List.of(arguments)).settings().values();
    }
}
