package dev.portfolio.internal.model.io;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.NaN;
import static java.lang.Double.POSITIVE_INFINITY;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import dev.portfolio.internal.model.Checker;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.Model.Complement;
import dev.portfolio.internal.model.Model.Constraint;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Term;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NlReaderTest {
    private static double value(Expression expression, double... x) {
        return Term.of(expression).value(x);
    }

    private static void assertIsTheSample(Model model) {
        double[] x = {3, 2, 5, 1};
        assertThat(model.lower()).containsExactly(NEGATIVE_INFINITY, -2.5, 0, 0);
        assertThat(model.upper()).containsExactly(4, 6, POSITIVE_INFINITY, 1);
        assertThat(model.integer()).containsExactly(false, true, false, true);
        assertThat(model.constraints())
                .extracting(Constraint::lower, row -> value(row.body(), x), Constraint::upper)
                .containsExactly(
                        tuple(-1e6, 15 + 6 - 70000 - 5.0, 12.5),
                        tuple(3.0, 8.0, 3.0),
                        tuple(0.0, 3.0, POSITIVE_INFINITY));
        assertThat(value(model.objective(), x)).isEqualTo(25.25);
        assertThat(model.maximises()).isTrue();
        assertThat(Arrays.toString(model.start())).isEqualTo("[1.5, NaN, NaN, 1.0]");
        assertThat(model.priorities()).containsExactly(0, 7, 0, 0);
        assertThat(model.complements()).containsExactly(new Complement(2, 2));
        assertThat(model.orderedSets()).singleElement().satisfies(set -> {
            assertThat(set.type()).isEqualTo(2);
            assertThat(set.members()).containsExactly(2, 0);
        });
    }

    @Test
    void readsEverySegmentOfText() {
        assertIsTheSample(Samples.parse(Samples.text()));
    }

    @ParameterizedTest
    @ValueSource(chars = {'b', 'z', 'h'})
    void readsBinaryInBothByteOrders(char format) {
        assertIsTheSample(Samples.parse(Samples.binary(format, false)));
        assertIsTheSample(Samples.parse(Samples.binary(format, true)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void readsTextAsPeopleSaveIt(String encoding) throws IOException {
        for (String mark : new String[] {"", "\uFEFF"}) {
            for (String lineEnd : new String[] {"\r\n", "\r", " \t# é\n"}) {
                byte[] bytes =
                        (mark + Samples.text().replace("\n", lineEnd) + "\n \n").getBytes(Charset.forName(encoding));
                assertIsTheSample(Samples.parse(bytes));
                assertIsTheSample(Samples.parse(Samples.gzip(bytes, 1)));
            }
        }
    }

    @Test
    void theLocaleDoesNotMatter() {
        String text = Samples.objective("o0 n1.5e0 o11 2 v0 nINFINITY");
        Locale usual = Locale.getDefault();
        Locale.setDefault(Locale.forLanguageTag("tr-TR"));
        try {
            assertThat(value(Samples.parse(text).objective(), 2, 0)).isEqualTo(3.5);
        } finally {
            Locale.setDefault(usual);
        }
    }

    @Test
    void objectivesCountFromOneAndZeroIsNone() {
        NlSource source = NlSource.of("sample.nl", Samples.text().getBytes(UTF_8));
        Model second = source.withObjective(2).parse();

        assertThat(value(second.objective(), 0, 0, 2, 0)).isEqualTo(34);
        assertThat(second.maximises()).isFalse();
        assertThat(source.withObjective(0).parse().objective().isConstant()).isTrue();
        assertThatThrownBy(() -> source.withObjective(3)).hasMessageContaining("it has 2");
    }

    @Test
    void namesComeFromTheFilesBesideTheModel(@TempDir Path folder) throws IOException {
        Files.write(folder.resolve("my plan.nl.gz"), Samples.gzip(Samples.text().getBytes(UTF_8), 1));
        Files.writeString(folder.resolve("my plan.col"), "débit['a b']\r\n\r\nz\r\nw\r\n\r\n", UTF_16);
        Files.writeString(folder.resolve("my plan.row"), "a\nb\nc\nprofit\ncost\n");

        Model model = NlSource.read(folder.resolve("my plan.nl.gz")).parse();

        assertThat(model.variableNames()).containsExactly("débit['a b']", "_svar[2]", "z", "w");
        assertThat(model.rowNames()).containsExactly("a", "b", "c");
    }

    @Test
    void namesOfTheWrongLengthAreReportedAndNotUsed() {
        NlSource source =
                NlSource.of("a.nl", Samples.text().getBytes(UTF_8)).withNames("x\ny\nz\n", "a\nb\nc\nd\ne\nf\n");

        assertThat(source.parse().variableNames()).isEmpty();
        assertThat(source.parse().rowNames()).isEmpty();
        assertThat(source.warnings())
                .satisfiesExactly(
                        columns -> assertThat(columns).contains("a.col has 3 names", "4 variables", "not used"),
                        rows -> assertThat(rows).contains("a.row has 6 names", "3 rows"));
        assertThat(source.withNames("w\nx\ny\nz", "a\nb\nc").warnings()).isEmpty();
    }

    @Test
    void integersThatAreNonlinearOnlyInTheObjectiveFollowTheRowsBlock() {
        String header = "g\n5 0 0\n0 0\n0 0\n2 4 1\n0 0\n0 1 1 0 1\n0 0\n0 0\n0 0 0 0 0\n";

        assertThat(Samples.parse(header + "b\n" + "3\n".repeat(5)).integer())
                .containsExactly(true, false, false, true, true);
    }

    @Test
    void aDefinedVariableNeedsAValueEvenInABranchThatIsNotTaken() {
        String rest = "O0 0\no35\no29\nv0\nn0\n%s\nn1\nb\n3\n3\n";
        Model defined = Samples.parse(Samples.header("2 0 1", 1) + "V2 0 0\no43\nv0\n" + rest.replace("%s", "v2"));
        Model inline = Samples.parse(Samples.header("2 0 1", 0) + rest.replace("%s", "o43\nv0"));
        double[] negative = {-1, 0};

        assertThat(new Checker(defined).check(negative).isFeasible()).isFalse();
        assertThat(new Checker(inline).check(negative).isFeasible()).isTrue();
        assertThat(Samples.parse(Samples.text()).definitions()).isEmpty();
    }

    @Test
    void aVeryDeepExpressionIsReadAndWritten() {
        Model model = Samples.parse(Samples.objective("o15 o0 n1 ".repeat(100_000) + "v0"));

        assertThat(value(new NlWriter(model).toSource("deep.nl").parse().objective(), 0.5, 0))
                .isEqualTo(100_000.5);
    }

    /** At v0 = -7.5 and v1 = 2. */
    @ParameterizedTest
    @CsvSource(textBlock = """
            o1 v0 v1, -9.5
            o4 v0 v1, -1.5
            o55 v0 v1, -3
            o6 v0 v1, 0
            o6 v1 v0, 9.5
            o11 3 v1 v0 n0, -7.5
            o12 3 v0 n1 v1, 2
            o12 1 v0, -7.5
            o13 v0, -8
            o14 v0, -7
            o56 o3 v0 n7 v1, -1.1
            o56 v0 n0, -7.5
            o57 o3 v0 n7 v1, -1.07
            o58 o3 v0 n11 n1, -0.6
            o76 v1 n3, 8
            o77 v0, 56.25
            o78 n3 v1, 9
            o79 o1 v1 v1, 0.5
            o80 v0 n2, -56.25
            o80 v0 v1, -56.25
            o80 v1 v1, 4
            o64 3 n-1 n-2 n2 n3 n5 v0, 1.5
            o64 3 n-1 n-2 n2 n1 n5 v1, 7
            o64 2 n3 n1 n4 v0, -22.5
            o59 4 o22 v0 v1 o23 v1 n2 o24 v0 v1 n5, 3
            o59 3 o28 v1 n2 o29 v1 n2 o30 v0 v1, 2
            o60 4 v1 n2 v0 v1, 2
            o35 o20 o22 v0 n0 o22 o43 v0 n0 n4 n5, 4
            o35 o21 o29 v0 n0 o22 o43 v0 n0 n4 n5, 5
            o35 o34 o22 v0 v1 n4 n5, 5
            o70 3 n1 v0 v1, 1
            o70 3 n1 n0 v1, 0
            o71 3 n0 n0 v1, 1
            o72 o22 v1 v0 n1 n0, 0
            o73 v0 v1, 1
            o74 3 v0 v1 n2, 0
            o74 3 v0 v1 n3, 1
            o75 3 v1 v0 n2, 1
            o54 3 o62 n1 v1 o2 n2 o63 n1 v1 o2 n4 o66 n2 v1, 5
            o54 3 o67 n1 v1 o2 n2 o68 n1 v1 o2 n4 o69 n2 v1, 2
            """)
    void operatorsHaveTheirValuesAlsoOnceWrittenAgain(String tokens, double expected) {
        Model model = Samples.parse(Samples.objective(tokens));
        NlWriter writer = new NlWriter(model);
        double[] x = {-7.5, 2};

        assertThat(value(model.objective(), x)).isCloseTo(expected, within(1e-12));
        assertThat(value(
                        writer.toSource("again.nl").parse().objective(),
                        writer.order().toFile(x)))
                .isCloseTo(expected, within(1e-12));
    }

    @Test
    void aZeroFactorDoesNotHideWhatIsUndefined() {
        assertThat(value(Samples.parse(Samples.objective("o0 v1 o2 n0 o43 v0")).objective(), -1, 0))
                .isNaN();
        assertThat(Samples.parse(Samples.text().replace("0 1.5\n3 1\n", "0 nan\n3 1\n"))
                        .start()[0])
                .isEqualByComparingTo(NaN);
    }
}
