package dev.portfolio.internal.server;

import static dev.portfolio.internal.server.WithDaemon.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.io.NlWriter;
import dev.portfolio.internal.model.io.SolFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code portfolio diff} on files, with no daemon. */
class DiffFilesTest {
    private static final Model MODEL = Models.loading(9).parse();

    @TempDir
    Path folder;

    @Test
    void solFilesGetTheirNamesFromTheModelBesideThemOrTheOneThatIsNamed() {
        Path monday = sol("monday.sol", 1, 2);
        Path tuesday = sol("tuesday.sol", 3, 4);
        assertThat(TestMain.run("diff", monday, tuesday).out()).contains("_svar[1]  1 -> 3", "_svar[2]  2 -> 4");

        new NlWriter(MODEL).save(folder.resolve("plan.nl"));
        assertThat(TestMain.run("diff", monday, tuesday, "--model", folder.resolve("plan.nl"))
                        .out())
                .containsSubsequence("objective -5", "objective -11", "Integers:", "crates  2 -> 4", "litres  1 -> 3");
        assertThat(TestMain.run("diff", monday, sol("plan.2.sol", 1 + 1e-9, 3), "--json")
                        .out())
                .contains("\"name\" : \"crates\"")
                .doesNotContain("litres");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "name,value\r\nsmall,0.75\r\nlarge,9.5\r\n\"open[a,1]\",0\r\n",
                "Plan\nname;value\nsmall;0,75\nlarge;9,5\nopen[a,1];0\n",
                "{\"version\": 1, \"gap\": 3, \"solution\": {\"small\": 0.75, \"large\": 9.5, \"open[a,1]\": 0}}",
                "objective value: 3\nsmall 0.75 (obj:1)\nlarge 9.5 (obj:1)\n"
            })
    void filesWithNamesNeedNoModel(String text) throws IOException {
        Path before = Files.writeString(folder.resolve("before.txt"), "small 0.5\nlarge 1.5\nopen[a,1] 1\n");
        assertThat(TestMain.run("diff", before, Files.writeString(folder.resolve("after.txt"), text))
                        .out())
                .containsSubsequence("open[a,1]  1 -> 0", "1.5 -> 9.5", "0.5 -> 0.75")
                .contains("Changed: 1 integer, 2 continuous. Unchanged: 0.");
    }

    @Test
    void whatCannotBeComparedIsRefusedWithItsCause() throws IOException {
        Path plan = sol("a.sol", 1, 2);
        Path empty = folder.resolve("empty.sol");
        SolFile.write(empty, MODEL, "", 470, Optional.empty());
        assertRefused(TestMain.run("diff", plan), "second plan");
        assertRefused(TestMain.run("diff", plan, folder.resolve("typo.sol")), "no such file");
        assertRefused(TestMain.run("diff", plan, empty), "holds no point");
        assertRefused(TestMain.run("diff", plan, Files.writeString(folder.resolve("b"), "Dear Ann")), "--model");
        assertRefused(TestMain.run("diff", plan, Files.writeString(folder.resolve("c"), "x 1")), "cannot be matched");
    }

    private Path sol(String name, double litres, double crates) {
        SolFile.write(folder.resolve(name), MODEL, "", 400, Optional.of(new double[] {litres, crates}));
        return folder.resolve(name);
    }
}
