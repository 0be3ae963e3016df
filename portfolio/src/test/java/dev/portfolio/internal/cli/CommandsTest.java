package dev.portfolio.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.cli.process.Exit;
import dev.portfolio.internal.cli.search.Launch;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntSupplier;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandsTest {
    @TempDir
    Path folder;

    private String model;

    private record Answer(int code, String out, String err) {}

    @BeforeEach
    void writeModel() {
        Fixtures.small("x").save(folder.resolve("small.nl"));
        model = folder.resolve("small.nl").toString();
    }

    @Test
    void infoGivesSizesKindConvexityAndPresolve() {
        assertThat(execute("info", model).out())
                .contains("MIQP", "maximise, quadratic", "2 variables (1 integer, 1 continuous)", "1 row (1 linear)")
                .contains("tightens 2", "relaxation is convex");
    }

    @Test
    void infoNamesTheRowThatMakesAModelInfeasible() {
        Fixtures.infeasible().save(Path.of(model));
        assertThat(execute("info", model).out()).contains("infeasible", "orders");
    }

    @Test
    void checkGivesTheObjectiveInTheUsersSense() throws IOException {
        Answer answer = check("x 2\ny 2\n");
        assertThat(answer.code()).isZero();
        assertThat(answer.out()).startsWith("Feasible: objective 11.64");
    }

    @Test
    void checkNamesWhatIsBrokenAndDoesNotRound() throws IOException {
        Answer answer = check("x 2.25\ny 3\n");
        assertThat(answer.code()).isEqualTo(1);
        assertThat(answer.out()).contains("Not feasible", "row room is 5.25", "x is 2.25, not an integer");
    }

    @Test
    void heuristicsListsMembersPresetsAndSettings() {
        assertThat(execute("heuristics").out()).contains("igma1", "first-feasible", "oversubscribe");
    }

    @Test
    void everyCommandIsInTheOverviewAndHasHelp() {
        assertThat(execute("--help").out()).contains(Commands.names());
        for (String name : Commands.names()) {
            assertThat(execute(name, "--help").out()).contains("Usage: portfolio " + name);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "rnu MODEL | Did you mean \"run\"?",
                "run | MODEL",
                "run MODEL --tiem=5 | Did you mean \"--time\"?",
                "run MODEL --time soon | such as 90",
                "run MODEL --cores -1 | whole number",
                "run MODEL --log xml | xml",
                "run MODEL --set time | key=value",
                "run MODEL --config absent.conf | absent.conf",
                "run MODEL --sol MODEL | would replace",
                "run MODEL --sol MODEL/x.sol | Cannot write",
                "info absent.nl | absent.nl"
            })
    void badUsageExitsWithTwoAndSaysWhy(String line, String cause) {
        Answer answer = execute(line.replace("MODEL", model).split(" "));
        assertThat(answer.code()).isEqualTo(2);
        assertThat(answer.out()).isEmpty();
        assertThat(answer.err()).contains(cause).doesNotContain("\tat ");
    }

    @Test
    void lackOfMemorySaysHowToAllowMore() {
        Answer answer = capture(() -> Exit.guard(() -> {
            throw new OutOfMemoryError();
        }));
        assertThat(answer.code()).isEqualTo(3);
        assertThat(answer.err()).contains("Out of memory", "-Xmx").doesNotContain("\tat ");
    }

    @Test
    void theSettingsPageIsCurrent() throws IOException {
        assertThat(Files.readString(Fixtures.ROOT.resolve("docs/settings.md")))
                .as("Regenerate it: bin/portfolio heuristics --markdown > docs/settings.md")
                .isEqualTo(execute("heuristics", "--markdown").out());
    }

    private Answer check(String values) throws IOException {
        return execute(
                "check",
                model,
                Files.writeString(folder.resolve("point.txt"), values).toString());
    }

    private static Answer execute(String... words) {
        return capture(() -> Commands.execute(List.of(words), Launch.detached()));
    }

    private static Answer capture(IntSupplier command) {
        PrintStream realOut = System.out;
        PrintStream realErr = System.err;
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        System.setOut(new PrintStream(out, true, UTF_8));
        System.setErr(new PrintStream(err, true, UTF_8));
        try {
            return new Answer(command.getAsInt(), out.toString(UTF_8), err.toString(UTF_8));
        } finally {
            System.setOut(realOut);
            System.setErr(realErr);
        }
    }
}
