package dev.portfolio.internal.model.io;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.io.text.Numbers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Models and solutions as other tools write them. In the tables, " / " is a line end. */
class DialectsTest {
    private static final String COLUMNS = "NAME / ROWS / N o / COLUMNS / a o 1 / s1 o 1 / c o 1 / ";

    private static byte[] bytes(String lines) {
        return (lines.replace(" / ", "\n") + "\n").getBytes(UTF_8);
    }

    private static NlSource source(String lines) {
        return NlSource.of("sample", bytes(lines));
    }

    private static String sets(Model model) {
        return model.orderedSets().stream()
                .map(set -> set.type() + Arrays.toString(set.members()))
                .collect(Collectors.joining(" "));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            *<meta origsense='MIN'> / NAME / ROWS / N o / COLUMNS / x o 2 / RHS / R o 7 / ENDATA | min 11; x 0..
            NAME / ROWS / N o / COLUMNS / BOUNDS / UP B x 5 / QUADOBJ / x x 2 / ENDATA | min 4; x 0..5
            *SENSE:Maximize / NAME / ROWS / N o / COLUMNS / x o 4 / ENDATA | max 8; x 0..
            *<meta origsense='MAX'> / NAME / ROWS / N o / COLUMNS / x o -4 / ENDATA | max 8; x 0..
            *<meta origsense='MAX'> / OBJSENSE /  MAX / NAME a b / ROWS / N o / COLUMNS / x o 4 / ENDATA | max 8; x 0..
            NAME / ROWS $ all / N o $cost / G $c $ why / COLUMNS / $x o 1.5D+01 $c 2d0 $no / $ aside / BOUNDS / UP B $x 4 $ max / ENDATA | min 30; $x 0..4; $c=4 0..
            NAME /  ROWS /  N o /  COLUMNS /  M MARKER INTORG /  x o 1 /  BOUNDS /  LO B x 2 /  SC B x 0 /  ENDATA | min 2; int x 0..; semicontinuous[x]=0 ..0
            NAME / ROWS / N o 1 2 0 0 / N p 1 10 0 0 / COLUMNS / x o 1 p 1 / ENDATA | min 24; x 0..
            NAME / ROWS / N o / COLUMNS / r o 1 / x o 0 / GENCONS /  MAX g /   r /   x /   4 / ENDATA | min 2; r 0..; x 0..; g=-2 0..0
            max a / st / c: [ a^2 + 2 a b - b b ] <= 3 / end | max 2; a 0..; b 0..; c=7 ..3
            max / o: + 2 x / \\* constant term = -7 *\\ / st / c:: 1 < x < 2 / end | max -3; x 0..; c=2 1..2
            min x + y + z / free / x / semi integer / y >= 3 / ints / z / end | min 10; x ..; int y 0..; int z 0..; semicontinuous[y]=0 ..0
            Minimize multi-objectives / a: Priority=1 Weight=2 AbsTol=0 RelTol=0 / x / b: Priority=1 Weight=-1 / y / end | min 1; x 0..; y 0..
            min r + x / General Constraints / g: r = MIN ( x , 1.5 ) / h: ( PieceError=0.1 ) x = ABS ( r ) / end | min 5; r 0..; x 0..; g=0.5 0..0; h=1 0..0
            /* plan */ max: 3x + 2 y - 1; / c: 2x + 1 >= y - 3; / -x >= -4; y >= -Inf; / int y; | max 11; x 0..4; int y ..; c=1 -4..
            min: x + y; // why / -5 <= x - y <= 5; R1: >= -2; 3 >= x; d: y <= 7; y = 1; bin x; | min 5; int x 0..1; y 0..; R1=-1 -2..5; d=3 ..7; R3=3 1..1
            min: x; 1 <= 2 x <= 8; sec x; | min 2; x 0..4; semicontinuous[x]=-1.5 ..0
            """)
    void aModelIsReadAsItsWriterMeansItAndWithoutAWarning(String lines, String model) {
        NlSource source = source(lines);

        assertThat(QuadraticFilesTest.describe(source.parse()).replace("-0 ", "0 "))
                .isEqualTo(model);
        assertThat(source.warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            SOS /  S2 SOS s2 1 /     s2 c 1 /     s2 a 2 /     s2 s1 3 / ENDATA | 2[2, 0, 1]
            SOS /  S1 SOS S1 1 /  S1 a 1 /  S1 c 2 /  S2 SOS S2 /  S2 c:1 /  S2 a:2 / ENDATA | 1[0, 2] 2[2, 0]
            SOS /  S1 one /   s1 2 /   a 1 /  S2 /   c /   s1 / ENDATA | 1[0, 1] 2[2, 1]
            SETS /  S1 p /  S2 q /     q a 2 c 1 /     p a 1 s1 2 / ENDATA | 1[0, 1] 2[2, 0]
            S2 set 'MARKER' 'SOSORG' / d o 1 / e o 1 / end 'MARKER' 'SOSEND' / f o 1 / ENDATA | 2[3, 4]
            min a + s1 + c / st / s1: S2:: c:1 s1:2 a:3 / r: 2 a >= 1 / end | 2[2, 1, 0]
            min a + s1 + c / sos / S1:: /  a: 1 /  c: 2 / S2:: s1:2 c:1 / end | 1[0, 2] 2[2, 1]
            min a + b + c / st / p: 1 a + 0 c = S1 / r: a >= 1 / end | 1[2, 0]
            min: a + b + c; sos2 / p: a:3, b:2, c:1 <= 2; q: a:1, b:2; | 2[2, 1, 0] 2[0, 1]
            """)
    void noOrderedSetIsLostWhateverItsName(String lines, String expected) {
        Model model = source(lines.startsWith("min") ? lines : COLUMNS + lines).parse();

        assertThat(sets(model)).isEqualTo(expected);
        assertThat(sets(new NlWriter(model).toSource("copy.nl").parse())).hasSameSizeAs(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            * maximise the profit / NAME / ROWS / N o / COLUMNS / x o 1 / ENDATA | so it is minimised
            NAME / ROWS / N o / N p / COLUMNS / x o 1 / ENDATA | it has 2 objectives
            NAME / ROWS / L c / COLUMNS / x c 1 / RHS / A c 1 / B c 2 / ENDATA | line 8: the entries of "B" are passed over
            NAME / ROWS / L c / COLUMNS / x c 1 / RHS / A c 1 / A c 2 / ENDATA | line 8: a row is given a second
            NAME / ROWS / N o / COLUMNS / x o 1 / BOUNDS / UP B xx 1 / ENDATA | line 7: "xx" is in no row
            NAME / ROWS / N o / COLUMNS / x o 1 / BOUNDS / UP B x -1 / ENDATA | minus infinity
            NAME / ROWS / N o / COLUMNS / M 'MARKER' 'INTORG' / x o 1 / ENDATA | taken as binary
            \\ Generated by MPModelProtoExporter / min x / bounds / x <= 4 / end | has no lower bound
            min x / user cuts / x >= 1 / end | line 3: the user cuts are passed over
            min x + y / generals / x / Continuous / y / end | line 4: "Continuous" is in no row
            min x / bounds / x <= -1 / end | it can have no value
            min x / bounds / x <= 4 / x Free / end | keeps the upper bound
            min x / st / \\* note *\\ x >= 1 / end | line 3: a comment runs to the end
            min 1.5D+01 x / end | one number
            """)
    void whatIsPassedOverOrAssumedIsAnnounced(String lines, String words) {
        assertThat(source(lines).warnings()).singleElement().asString().contains("sample", words);
    }

    @Test
    void objectivesCountFromTheHighestPriority() {
        NlSource source = source("max multi-objectives / a: Priority=1 / x / b: Priority=5 / 10 x / end");

        assertThat(QuadraticFilesTest.describe(source.parse())).startsWith("max 20;");
        assertThat(QuadraticFilesTest.describe(source.withObjective(2).parse())).startsWith("max 2;");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            Optimal - objective value 9 / 0 x 4 1 / ** 2 z 2.5 0 | 4 0 2.5
            Optimal\033[0m - objective value 9 / 0 x 4 1 | 4 0 0
            Optimal - objective value 9 / 0 x 7 0 / 0 x 4 1 / 1 y 1 0 / 2 z 0 0 | 4 1 0
            <?xml version="1.0"?><s><variables><variable value="4" name="x"/></variables><variables><variable name="x" value="5"/></variables></s> | 4 NaN NaN
            No. Row name Activity / 1 x 7 /  / No. Column name Activity / --- --- / 1 x * 4 0 9 / 2 y / NL 1 0 / 3 z 2.5 /  / KKT.PE: 0 | 4 1 2.5
            c Rows: 1 / s mip 1 3 o 9 / i 1 7 / j 1 4 / j 2 1 / j 3 2.5 / e o f | 4 1 2.5
            s bas 1 3 f f 9 / j 1 b 4 0 / j 2 l 1 3 / j 3 b 2.5 0 / e o f | 4 1 2.5
            Columns / Index Status Lower Upper Primal Dual Name / 0 BS -inf inf 4 0 x / Rows / 0 1 2 7 0 y | 4 NaN NaN
            Value of objective function: 9 / Actual values of the variables: / x 4 /  / Actual values of the constraints: / y 7 | 4 0 0
            PROBLEM STATUS : PRIMAL_FEASIBLE / CONSTRAINTS / 0 y UL 7 NONE 7 / VARIABLES / INDEX NAME AT ACTIVITY / 0 x SB 4e+00 0 NONE | 4 NaN NaN
            NAME solution0 /  C x 4 /  C z 2.5D+00 / ENDATA / NAME solution1 /  C x 5 / ENDATA | 4 NaN 2.5
            Rows Section / L 1 y BS 7 / Columns Section / C 2 x BS 4.000 1 0 | 4 NaN NaN
            1,"y","L","BS",7 / 2,"x ","C","BS",4.0,1.0 | 4 NaN NaN
            {"Solution": [{"number of solutions": 1}, {"Variable": {"x": {"Value": 4}}}]} | 4 0 0
            {"variables": [{"name": "x", "varValue": 4}, {"name": "y", "varValue": null}]} | 4 NaN NaN
            """)
    void aSolversListingGivesItsVariablesAndNotItsRows(String lines, String point) {
        Model model = source("min x + y + z / end").parse();

        assertThat(Arrays.stream(PointFiles.parse("start", bytes(lines), model).values())
                        .mapToObj(Numbers::format))
                .containsExactly(point.split(" "));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            other 1 | Give names from the model, such as "x"
            <?xml version="1.0"?><variables><variable name="x" value="4"/> | truncated
            s mip 1 1 o 9 / j 1 4 / e o f | lists 1 variables by number
            Status:     INTEGER EMPTY / No. Column name Activity / 1 x 0 | holds no point
            Optimal - objective value 9 / 0 x 4 1 / 1 y | line 3: expected a variable and its value
            """)
    void aListingThatDoesNotFitIsRefused(String lines, String words) {
        Model model = source("min x + y + z / end").parse();

        assertThatThrownBy(() -> PointFiles.parse("start", bytes(lines), model))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(words);
    }

    @Test
    void textIsRefusedAtItsFirstNul(@TempDir Path folder) throws IOException {
        Model model = source("min x / end").parse();
        for (String start : List.of("min x\nst\n", "NAME\nROWS\n", "g3 1 1 0\n 1 0 1\n", "x 1\n\n")) {
            String text = start + "\0".repeat(100) + "\nend\n";
            for (byte[] saved :
                    List.of(text.getBytes(UTF_8), text.getBytes(UTF_16), Samples.gzip(text.getBytes(UTF_8), 1))) {
                Path file = Files.write(folder.resolve("file"), saved);

                assertThatThrownBy(() -> NlSource.read(file)).hasMessageContaining("line 3: there is a NUL byte");
                assertThatThrownBy(() -> PointFiles.parse("a", saved, model))
                        .hasMessageContaining("line 3: there is a NUL");
            }
        }
    }
}
