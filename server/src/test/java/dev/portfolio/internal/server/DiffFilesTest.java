package dev.portfolio.internal.server;

import static dev.portfolio.internal.server.WithDaemon.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.io.NlWriter;
import dev.portfolio.internal.model.io.SolFile;
import dev.portfolio.internal.model.util.NamePatterns;
import dev.portfolio.internal.server.diff.Plan;
import dev.portfolio.internal.server.diff.PlanDiff;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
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

    @Test
    void aLongDiffOpensWithItsFamiliesAndPatternsChooseWhatIsListed() throws IOException {
        StringBuilder before = new StringBuilder("gone[1] 1\n");
        StringBuilder after = new StringBuilder();
        for (int t = 0; t < 300; t++) {
            before.append("on[%1$d] 0\nstock[%1$d] 2\n".formatted(t));
            after.append("on[%1$d] %2$d\nstock[%1$d] %3$s\n".formatted(t, t % 3 == 0 ? 1 : 0, t == 0 ? "2.5" : "3"));
        }
        Path monday = Files.writeString(folder.resolve("monday.txt"), before);
        Path tuesday = Files.writeString(folder.resolve("tuesday.txt"), after);

        assertThat(TestMain.run("diff", monday, tuesday).out().lines().map(line -> line.replaceAll(" +", " ")))
                .containsSubsequence(
                        "on integer 100 300 0 100 0 0", "stock continuous 300 300 600 899.5 0 0", "Integers:")
                .hasSizeLessThan(55);
        TestMain.Output chosen = TestMain.run("diff", monday, tuesday, "--only", "on; stock[29*];stok*");
        assertThat(chosen.out())
                .contains("Changed: 100 integer, 11 continuous. Unchanged: 200.", "on[297]", "stock[299]")
                .doesNotContain("gone", "not listed");
        assertThat(chosen.err()).contains("No variable matches \"stok*\"");
    }

    @Test
    void aVariableIsListedUnderTheKindThatItHasNow() {
        Plan relaxed = new Plan("a", null, true, List.of(new Plan.Value("trucks", false, 2.75)));
        Plan whole = new Plan("b", null, true, List.of(new Plan.Value("trucks", true, 3)));
        NamePatterns all = NamePatterns.parse("");

        assertThat(new PlanDiff(relaxed, whole, all)
                        .toJson(1)
                        .at("/changes/0/kind")
                        .asText())
                .isEqualTo("integer");
        assertThat(new PlanDiff(whole, relaxed, all)
                        .toJson(1)
                        .at("/changes/0/kind")
                        .asText())
                .isEqualTo("continuous");
    }

    private Path sol(String name, double litres, double crates) {
        SolFile.write(folder.resolve(name), MODEL, "", 400, Optional.of(new double[] {litres, crates}));
        return folder.resolve(name);
    }
}
