package dev.portfolio.internal.model.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.portfolio.internal.model.Checker;
import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.analysis.Reformulation;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.io.text.Limits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BadInputTest {
    private static final int MUTANTS = Integer.getInteger("portfolio.mutants", 4000);
    private static final List<String> INSERTS =
            List.of("-1", "2147483647", "99999999999999999999", "1e999", "nan", "\n", " ", "o54\n", "o64\n", "v4\n");

    private static void assertRefused(byte[] bytes, String... words) {
        assertThatThrownBy(() -> Samples.parse(bytes))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("sample.nl")
                .hasMessageContainingAll(words);
    }

    private static void assertRefused(String text, String... words) {
        assertRefused(text.getBytes(UTF_8), words);
    }

    private static List<byte[]> forms() throws IOException {
        byte[] text = Samples.text().getBytes(UTF_8);
        return List.of(text, Samples.binary('b', false), Samples.binary('h', true), Samples.gzip(text, 1));
    }

    @Test
    void aFileCutAnywhereIsRefused() throws IOException {
        for (byte[] whole : forms()) {
            for (int length = 2; length < whole.length; length++) {
                assertRefused(Arrays.copyOf(whole, length), "truncated");
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            o99 v0 | line 12: operator o99
            o0 v0 v2 | line 14: variable 2 is out of range
            o0 v0 n1,5 | line 14: expected a number, found "1,5"
            n1.5d | expected a number
            nNaN | missing data
            o54 0 | no operands
            o54 2000000000 v0 | truncated
            o64 3 n1 n2 n1 n0 n1 v0 | breakpoints
            h3:abc | strings
            o0 v0 | line 14: expected an expression
            """)
    void aFaultInAnExpressionIsNamedWithItsLine(String tokens, String words) {
        assertRefused(Samples.objective(tokens), words);
    }

    @Test
    void whatCannotBeHonouredIsRefusedByName() {
        assertRefused(Samples.header("2 0 1", 0) + "F0 1 -1 viscosity\nO0 0\n", "imported function \"viscosity\"");
        NlSource logical = NlSource.of(
                "sample.nl", (Samples.header("2 0 0 0 0 1", 0) + "L0\no22\nv0\nv1\nb\n3\n3\n").getBytes(UTF_8));

        assertThatThrownBy(() -> logical.withNames("", "either\n").parse())
                .hasMessageContaining("logical constraint \"either\"");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a.mod | set CITIES; | write gmodel;
            a.nl | var x >= 0; | write gmodel;
            a.GMS | $title plan | CONVERT
            a.lp.gz | hello | Minimize or Maximize
            a.osil | <?xml version="1.0"?> | an OSiL file
            a.xml | <osil xmlns="os.optimizationservices.org"> | an OSiL file
            a.qplib.gz | QPLIB_0018 | a QPLIB file
            a.mod | minimize cost: x; | write gmodel;
            a.nl | import pyomo.environ | model.write
            a.nl | hello | not a .nl file
            a.nl | ' ' | empty
            """)
    void aForeignFileGetsALineOnHowToMakeAModelFile(String name, String content, String words) {
        assertThatThrownBy(() -> NlSource.of(name, (content + "\n").getBytes(UTF_8)))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(name, words);
    }

    @Test
    void aMissingFileAndAFolderAreNamed(@TempDir Path folder) {
        assertThatThrownBy(() -> NlSource.read(folder.resolve("gone.nl")))
                .hasMessageContainingAll("gone.nl", "no such file");
        assertThatThrownBy(() -> NlSource.read(folder)).hasMessageContaining("is a folder");
    }

    @Test
    void nestingHasALimit() {
        assertRefused(Samples.objective("o15 ".repeat(Limits.NESTING + 1) + "v0"), "nested deeper");
    }

    @Test
    void hugeClaimsAndBombsAreRefusedInASmallHeap(@TempDir Path folder) throws Exception {
        Files.writeString(folder.resolve("rows"), Samples.header("2 2000000000 1", 0) + "b\n");
        Files.writeString(folder.resolve("short"), Samples.header("40000000 40000000 1", 0) + "b\n");
        Files.write(
                folder.resolve("heavy"),
                (Samples.header("20000000 0 0", 0) + "b\n" + "3\n".repeat(20_000_000)).getBytes(UTF_8));
        byte[] member = Samples.gzip(" ".repeat(1 << 20).getBytes(UTF_8), 4);
        try (var out = Files.newOutputStream(folder.resolve("bomb"))) {
            for (int k = 0; k < 1000; k++) {
                out.write(member);
            }
        }
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        String classes = System.getProperty("java.class.path");
        Process process = new ProcessBuilder(
                        java, "-Xmx256m", "-cp", classes, Reading.class.getName(), "rows", "short", "heavy", "bomb")
                .directory(folder.toFile())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();

        assertThat(new String(process.getInputStream().readAllBytes(), UTF_8).lines())
                .satisfiesExactly(
                        line -> assertThat(line).contains("line 2", "the limit is 50000000"),
                        line -> assertThat(line).contains("too short"),
                        line -> assertThat(line).contains("too large for a Java heap"),
                        line -> assertThat(line).contains("times its size"));
        assertThat(process.waitFor()).isZero();
    }

    /** Prints why each file is refused. */
    static final class Reading {
        private Reading() {}

        public static void main(String[] files) {
            for (String file : files) {
                try {
                    System.out.println(NlSource.read(Path.of(file)).parse().variableCount());
                } catch (InputException e) {
                    System.out.println(e.getMessage());
                }
            }
        }
    }

    @Test
    void aMutatedModelGivesAModelOrAClearError() throws IOException {
        String operators = "o35 o70 2 o22 v0 v1 o74 2 v0 v1 o64 2 n1 n2 n3 v0 o57 o80 v0 v1 o60 2 v0 o12 2 v0 v1";
        Consumer<byte[]> use = bytes -> {
            Model model = Samples.parse(bytes);
            new Checker(model).worstViolations(model.upper(), 3);
            Formula.of(model.objective());
            SolFile.text(model, "", 0, Optional.empty());
        };
        for (byte[] whole : forms()) {
            fuzz(whole, use);
        }
        fuzz(Samples.objective(operators).getBytes(UTF_8), use);
    }

    @Test
    void aMutatedLpOrMpsFileGivesAModelOrAClearError() {
        for (String whole : List.of(QuadraticFilesTest.LP, QuadraticFilesTest.MPS, QuadraticFilesTest.FIXED_MPS)) {
            fuzz(whole.getBytes(UTF_8), bytes -> {
                Model model = Samples.parse(bytes);
                new Checker(model).worstViolations(model.upper(), 3);
                Reformulation.of(model);
                SolFile.text(model, "", 0, Optional.of(new double[model.variableCount()]));
            });
        }
    }

    @Test
    void anLpOrMpsFileCutAnywhereIsRefused() {
        for (String whole : List.of(QuadraticFilesTest.LP.strip(), QuadraticFilesTest.MPS.strip())) {
            for (int length = whole.indexOf('\n'); length < whole.length(); length++) {
                assertRefused(whole.substring(0, length), "truncated");
            }
        }
    }

    @Test
    void aMutatedSolutionGivesAPointOrAClearError() {
        Model model = Samples.parse(Samples.text());
        double[] point = {1.5, 2, 3, 0};
        Consumer<byte[]> use = bytes ->
                assertThat(PointFiles.parse("a.sol", bytes, model).values()).hasSize(4);

        fuzz(SolFile.text(model, "done", 0, Optional.of(point)).getBytes(UTF_8), use);
        fuzz("Model status\nOptimal\n\n# Columns 1\n_svar[1] 2\n# Rows 0\n".getBytes(UTF_8), use);
        fuzz(SolFileTest.binary(point, false), use);
        fuzz("name,value\n\"_svar[1]\",1.5\n_svar[4] = 1\n".getBytes(UTF_8), use);
    }

    private static void fuzz(byte[] original, Consumer<byte[]> use) {
        Random random = new Random(original.length);
        int refused = 0;
        for (int trial = 0; trial < MUTANTS; trial++) {
            byte[] mutant = original;
            for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
                mutant = mutate(mutant, random);
            }
            try {
                use.accept(mutant);
            } catch (InputException e) {
                assertThat(e.getMessage()).endsWith(".").doesNotContain("\n", "Exception");
                refused++;
            }
        }
        assertThat(refused).isBetween(1, MUTANTS - 1);
    }

    /** Replaces a few bytes by a digit, any byte, an awkward token, another piece of the file or nothing. */
    private static byte[] mutate(byte[] bytes, Random random) {
        int from = random.nextInt(bytes.length);
        int to = Math.min(bytes.length, from + (random.nextBoolean() ? 1 : random.nextInt(6)));
        int other = random.nextInt(bytes.length);
        byte[] insert =
                switch (random.nextInt(6)) {
                    case 0, 1 -> new byte[] {(byte) ('0' + random.nextInt(10))};
                    case 2 -> new byte[] {(byte) random.nextInt(256)};
                    case 3 -> INSERTS.get(random.nextInt(INSERTS.size())).getBytes(UTF_8);
                    case 4 -> Arrays.copyOfRange(bytes, other, Math.min(bytes.length, other + random.nextInt(20)));
                    default -> new byte[0];
                };
        byte[] result = Arrays.copyOf(bytes, bytes.length - (to - from) + insert.length);
        System.arraycopy(insert, 0, result, from, insert.length);
        System.arraycopy(bytes, to, result, from + insert.length, bytes.length - to);
        return result;
    }
}
