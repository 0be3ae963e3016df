package dev.portfolio.internal.model.io;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.Model;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SolFileTest {
    private static final double[] POINT = {0.1 + 0.2, -0.0, 1e-300, 123456789012.0};

    private final Model model = NlSource.of("a.nl", Samples.text().getBytes(UTF_8))
            .withNames("flow[1,'a b']\n-y\nz\nz\n", "")
            .parse();

    /** Returns a binary .sol file for the sample model. */
    static byte[] binary(double[] point, boolean bigEndian) {
        ByteBuffer out = ByteBuffer.allocate(300).order(bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        for (String text : new String[] {"binary", "done", ""}) {
            out.putInt(text.length()).put(text.getBytes(UTF_8)).putInt(text.length());
        }
        out.putInt(39).put("Options".getBytes(UTF_8));
        Arrays.stream(new int[] {3, 1, 1, 0, 3, 0, 4, 4, 39, 0, 0, 32}).forEach(out::putInt);
        Arrays.stream(point).forEach(out::putDouble);
        return Arrays.copyOf(out.putInt(32).array(), out.position());
    }

    private double[] parse(String text) {
        return PointFiles.parse("a.sol", text.getBytes(UTF_8), model).values();
    }

    @Test
    void writesWhatTheClientsExpect() {
        assertThat(SolFile.text(model, "first\n\nOptions were fine\n", 402, Optional.of(POINT)))
                .isEqualTo(
                        "first;|- Options were fine||Options|3|1|1|0|3|0|4|4|0.30000000000000004|0|1.0E-300|123456789012|objno 0 402|"
                                .replace('|', '\n'));
        assertThat(SolFile.text(model, "none", 472, Optional.empty())).endsWith("\n3\n0\n4\n0\nobjno 0 472\n");
    }

    @ParameterizedTest
    @CsvSource({"g, 3 1 1 0 3 0 4 4", "g4 0 1 0 7, 4 0 1 0 7 3 0 4 4", "g3 0 3 0 0.25, 5 0 3 0 3 0 4 4 0.25"})
    void theOptionsOfTheHeaderAreRepeated(String firstLine, String expected) {
        Model other = Samples.parse(Samples.text().replace("g3 1 1 0", firstLine));
        String text = SolFile.text(other, "done", 0, Optional.of(POINT));

        assertThat(text).contains("Options\n" + expected.replace(' ', '\n') + "\n0.3");
        assertThat(parse(text)).containsExactly(POINT[0], 0, POINT[2], POINT[3]);
    }

    @Test
    void readsDualsUnknownsAndAnyEncoding() {
        String text = "hi\n\nOptions\n3\n1\n1\n0\n3\n3\n4\n4\n9\n9\n9\n1\nNaN\n2.5\n0\n".replace("\n", "\r\n");

        assertThat(Arrays.toString(
                        PointFiles.parse("a.sol", text.getBytes(UTF_16), model).values()))
                .isEqualTo("[1.0, NaN, 2.5, 0.0]");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void readsBinary(boolean bigEndian) {
        assertThat(PointFiles.parse("a.sol", binary(POINT, bigEndian), model).values())
                .containsExactly(POINT);
    }

    @Test
    void aFileCutBeforeItsLastValueEndsIsRefused() {
        String text = SolFile.text(model, "done", 0, Optional.of(POINT));
        for (int length = 0; length < text.indexOf("objno"); length++) {
            String cut = text.substring(0, length);
            assertThatThrownBy(() -> parse(cut)).isInstanceOf(InputException.class);
        }
    }

    @Test
    void aFileWithoutAPointOfThisModelIsRefused() {
        Model other = Samples.parse(Samples.objective("v0"));

        assertThatThrownBy(() -> parse(SolFile.text(model, "none", 472, Optional.empty())))
                .hasMessageContaining("no point");
        assertThatThrownBy(() -> parse(SolFile.text(other, "done", 0, Optional.of(new double[2]))))
                .hasMessageContaining("a model with 2 variables");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "# last week\nflow[1,'a b'] 1.5\n\n-y\t2\n_svar[4] = 1",
                "name,value\n\"flow[1,'a b']\",1.5\n'-y,\"2\"\n,\n_svar[4],1,\n",
                "sep=;\nVariable;Value\nflow[1,'a b'];1.5\n-y;2e0\n_svar[3];\n_svar[4];1\n"
            })
    void aPartialStartGoesByName(String text) {
        assertThat(Arrays.toString(parse(text))).isEqualTo("[1.5, 2.0, NaN, 1.0]");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            z 1 | several variables
            -y one | expected a name and a number
            -y inf | infinite
            _svar[1] 2 | another value
            """)
    void aFaultyStartNamesItsLine(String line, String words) {
        assertThatThrownBy(() -> parse("_svar[1] 1\n" + line)).hasMessageContainingAll("a.sol, line 2", words);
    }

    @Test
    void accentsMatchHoweverTheyAreComposed() {
        Model named = NlSource.of("a.nl", Samples.text().getBytes(UTF_8))
                .withNames("caf\u00e9\nb\nc\nd", "")
                .parse();

        assertThat(PointFiles.parse("a.txt", "cafe\u0301 2".getBytes(UTF_8), named)
                        .values()[0])
                .isEqualTo(2);
    }

    @Test
    void aWholePointHasNoGaps(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("a.txt"), "_svar[1] 1\n");

        assertThatThrownBy(() -> SolFile.read(file, model)).hasMessageContaining("no value for -y");
    }
}
