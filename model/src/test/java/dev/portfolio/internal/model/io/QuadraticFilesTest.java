package dev.portfolio.internal.model.io;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.portfolio.internal.model.Checker;
import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Violation;
import dev.portfolio.internal.model.analysis.Reformulation;
import dev.portfolio.internal.model.expression.Term;
import dev.portfolio.internal.model.io.text.Numbers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** LP and MPS files. The Python tests compare with SCIP and HiGHS, on files that those write. */
class QuadraticFilesTest {
    static final String LP = """
            Maximize
             gain: 3 x + 2y - 4 z + s + n + [ - 2 x ^2 + 2 x * y ] / 2 + 7 \\ a comment
            Subject To
             band: 1 <= x + y <= 9
             ball: y + [ x^2 + 0.5 x*y ]
               <= 30
             on: z = 1 -> x - y >= 1
             off: z = 0 -> n + s = 2
            Bounds
             -5 <= x <= 10
             y <= 8
             2 <= s <= 6
             -inf <= n <= 5
            Binaries
             z
            Generals
             n
            Semi-continuous
             s
            SOS
             two: S2:: s:3 x:1 y:2
            End
            """;

    static final String MPS = """
            NAME sample
            OBJSENSE
                MAX
            ROWS
             N gain
             G band
             L ball
             G on
             E off
            COLUMNS
             x gain 3 band 1
             x on 1
             y gain 2 band 1
             y ball 1 on -1
             M1 'MARKER' 'INTORG'
             z gain -4
             M2 'MARKER' 'INTEND'
             s gain 1 off 1
             n gain 1 off 1
            RHS
             RHS gain -7 band 1
             RHS ball 30 on 1
             RHS off 2
            RANGES
             RNG band 8
            BOUNDS
             LO BND x -5
             UP BND x 10
             UP BND y 8
             LO BND s 2
             SC BND s 6
             MI BND n
             UI BND n 5
            SOS
             S2 two
              x 1
              y 2
              s 3
            QUADOBJ
             x x -2
             x y 1
            QCMATRIX ball
             x x 1
             x y 0.25
             y x 0.25
            INDICATORS
             IF on z 1
             IF off z 0
            ENDATA
            """;

    static final String FIXED_MPS = """
            * names with blanks, and no names for the sets
            NAME          OLD PLAN
            ROWS
             N  COST
             L  ROW ONE
            COLUMNS
                COL A     COST               1.5   ROW ONE             2.
            RHS
                          ROW ONE              4
            BOUNDS
             UP           COL A                3
            ENDATA
            """;

    private static Model read(String text) {
        return NlSource.of("sample", text.replace(" / ", "\n").getBytes(UTF_8)).parse();
    }

    private static Model parse(String text) {
        return NlSource.of("sample", text.getBytes(UTF_8)).parse();
    }

    /** Describes a model by its bounds, and by its values where the variables are 2, 3, 5, ... */
    static String describe(Model model) {
        double[] point = {2, 3, 5, 7, 11};
        List<String> parts = new ArrayList<>();
        parts.add((model.maximises() ? "max " : "min ")
                + Numbers.format(Term.of(model.objective()).value(point)));
        for (int j = 0; j < model.variableCount(); j++) {
            parts.add((model.integer()[j] ? "int " : "")
                    + model.variableName(j)
                    + range(model.lower()[j], model.upper()[j]));
        }
        for (int i = 0; i < model.constraints().size(); i++) {
            Model.Constraint row = model.constraints().get(i);
            parts.add(model.rowName(i) + "="
                    + Numbers.format(Term.of(row.body()).value(point)) + range(row.lower(), row.upper()));
        }
        return String.join("; ", parts);
    }

    private static String range(double lower, double upper) {
        return (" " + Numbers.format(lower) + ".." + Numbers.format(upper)).replaceAll("-?Infinity", "");
    }

    private static List<String> broken(Model model, double... point) {
        return new Checker(model)
                .worstViolations(point, 9).stream().map(Violation::name).toList();
    }

    @Test
    void bothFormatsGiveTheModelAsWritten() throws IOException {
        for (String text : List.of(LP, MPS)) {
            for (byte[] saved : List.of(
                    text.getBytes(UTF_8),
                    Samples.gzip(text.getBytes(UTF_8), 1),
                    text.replace("\n", "\r\n").getBytes(UTF_16),
                    ("\uFEFF\n" + text.replace("\n", " \r").strip()).getBytes(UTF_8))) {
                Model model = NlSource.of("upload", saved).parse();

                assertThat(describe(model))
                        .isEqualTo("max 19; x -5..10; y 0..8; int z 0..1; s 0..6; int n ..5; band=5 1..9; ball=10 ..30;"
                                + " on=-1 1..; off=2 2..2; semicontinuous[s]=-2.5 ..0");
                assertThat(model.orderedSets()).singleElement().satisfies(set -> {
                    assertThat(set.type()).isEqualTo(2);
                    assertThat(set.members()).containsExactly(0, 1, 3);
                });
            }
        }
    }

    @Test
    void anIndicatorBindsOnlyAtItsValueAndASemicontinuousVariableSkipsItsGap() {
        Model model = parse(LP);

        assertThat(broken(model, 0, 1, 0, 0, 2)).isEmpty();
        assertThat(broken(model, 0, 1, 0, 2, 0)).isEmpty();
        assertThat(broken(model, 0, 1, 0, 1, 1)).containsExactly("s");
        assertThat(broken(model, 0, 1, 0, 0, 3)).containsExactly("off");
        assertThat(broken(model, 0, 1, 1, 0, 3)).containsExactly("on");
    }

    @Test
    void theSearchSeesLinearRowsThatAllowTheSamePoints() {
        Model model = read("min x / st / a: z = 1 -> x + y >= 3 / b: z = 0 -> x - y = 1 / bounds / 2 <= x <= 4"
                + " / -3 <= y <= -2 / bin / z / semi / x y / end");
        Reformulation search = Reformulation.of(model);
        Problem problem = search.problem();
        Random random = new Random(1);
        int feasible = 0;

        assertThat(problem.isLinear()).isTrue();
        assertThat(problem.variableCount()).isEqualTo(5);
        for (int trial = 0; trial < 500; trial++) {
            double[] point = {random.nextInt(5), random.nextInt(2), -random.nextInt(4)};
            boolean allowed = new Checker(model).check(point).isFeasible();
            feasible += allowed ? 1 : 0;
            assertThat(problem.violation(search.lift(point)) < 1e-9).isEqualTo(allowed);
            assertThat(IntStream.range(0, 4)
                            .anyMatch(k -> problem.violation(new double[] {point[0], point[1], point[2], k % 2, k >> 1})
                                    < 1e-9))
                    .isEqualTo(allowed);
        }
        assertThat(feasible).isBetween(1, 499);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            min / o: / +5 ONE / +1 x(1) / s.t. / c: / +1 x(1) / >= 1 / bounds / 1 <= ONE <= 1 / end | min 13; ONE 1..1; x(1) 0..; c=3 1..
            MINIMIZE 2x-3e1y+.5e+1 / ST / x+y=<4 / -x=>-1e30 / END | min -81; x 0..; y 0..; _scon[1]=5 ..4; _scon[2]=-2 ..
            max -x / such that / 12: 5 >= x - y >= -5 / a-b: x + 1 < 3 / c: 2 <= y / end | max -2; x 0..; y 0..; 12=-1 -5..5; a-b=3 ..3; c=3 2..
            min / st / none: <= 0 / zero: 0 >= -1 / c: -inf <= x <= 2 / end | min 0; x 0..; none=0 ..0; zero=0 -1..; c=2 ..2
            subject to / c: f[a-b,12:00] - [ f[a-b,12:00] * g ] = -1 / end | min 0; f[a-b,12:00] 0..; g 0..; c=-4 -1..-1
            \\ LP format - for model browsing. / Minimize / New-York + 2 a/b / End | min 8; New-York 0..; a/b 0..
            min x + y + z / bounds / x free / 1 >= y / y >= -infinity / z = 4 / end | min 10; x ..; y ..1; z 4..4
            min a + gen + end / bounds / gen <= 4 / generals /  gen /  end / end | min 10; a 0..; int gen 0..4; int end 0..
            min x + y / bounds / x >= 1 / y <= 7 / binary x y / end | min 5; int x 1..1; int y 0..1
            min x / st / lazy constraints / a: x >= 1 / user cuts / b: x >= 0.5 / end | min 2; x 0..; a=2 1..
            min x / bounds / x <= 4 / semi / x / end | min 2; x 0..4
            ROWS / N o / E a / E b / L c / COLUMNS / x a 1 b 1 / x c 1 / RHS / a 5 b 5 / RANGES / R a 2 b -2 / R c -3 / ENDATA | min 0; x 0..; a=2 5..7; b=2 3..5; c=2 -3..0
            NAME / ROWS / N o / COLUMNS / M 'MARKER' 'INTORG' / x o 1 / y o 1 / z o 1 $ why / BOUNDS / LO B y 2 / PL B z / ENDATA | min 10; int x 0..1; int y 2..; int z 0..
            NAME / ROWS / N o / COLUMNS / x o 1 / y o 1 / z o 1 / BOUNDS / UP x -1 / LO y -3 / UP y -1 / FR z / ENDATA | min 10; x ..-1; y -3..-1; z ..
            NAME / ROWS / N o / COLUMNS / x o 1 / BOUNDS / BV B x 1 / FX B y 2 / LI B z -10E20 / UP OTHER x 0 / ENDATA | min 2; int x 0..1; y 2..2; int z ..
            OBJSENSE MAXIMIZE / OBJNAME p / ROWS / N o / N p / COLUMNS / x o 1 p 4 / ENDATA | max 8; x 0..
            NAME / ROWS / N o / COLUMNS / x o 0 / QMATRIX / x x 2 / x y 3 / y x 3 / ENDATA | min 22; x 0..; y 0..
            NAME / ROWS / N o / LAZYCONS / G a / USERCUTS / L b / COLUMNS / x a 1 b 1 / ENDATA | min 0; x 0..; a=2 0..
            """)
    void aDialectIsReadAsItsSolverMeansIt(String lines, String model) {
        assertThat(describe(read(lines))).isEqualTo(model);
    }

    @Test
    void aFixedFileMayHaveBlanksInItsNames() {
        assertThat(describe(parse(FIXED_MPS))).isEqualTo("min 3; COL_A 0..3; ROW_ONE=4 ..4");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            min x / st / c: x <= 3 + y / - x >= 0 / end | line 3: the row goes on
            min x / st / c: x <= y / end | line 3: expected a number, found "y"
            min x / st / c: x y <= 1 / end | line 3: expected a sign
            min x / st / c: 1 <= x >= 0 / end | point the same way
            min x / st / c: [ x ^ 3 ] <= 1 / end | the exponent 2
            min 1,5 x / end | line 1: a number has a comma
            min x + nan y / end | missing data
            min 1e999 x / end | infinite
            min x / st / c: x >= inf / end | line 3: a bound of "c" is infinite
            min x / st / c: z = 1 -> x >= 1 / end | indicator "z" is not a binary
            min x / st / c: z = 2 -> x >= 1 / end | expected a condition
            min x / st / c: z = 1 <-> x >= 1 / end | two indicator rows
            min x / General Constraints / g: x = PWL ( y ) : (0, 1) / end | line 3: the general constraint "PWL"
            min x / sos / s: S1:: x:1 x:2 / end | twice
            min x / end / st / x >= 1 | line 3: the file goes on after End
            min / end | no variables
            NAME / ROWS / N o / COLUMNS / x p 1 / ENDATA | line 5: there is no row "p"
            NAME / ROWS / N o / L o / ENDATA | line 4: two rows
            NAME / ROWS / N o / COLUMNS / x o 1,5 / ENDATA | expected a number, found "1,5"
            NAME / ROWS / N o / COLUMNS / x o 1 / BOUNDS / UP B x / ENDATA | line 7: the line ends
            NAME / ROWS / N o / COLUMNS / x o 1 / GENCONS / POLY g / ENDATA | constraint "POLY"
            NAME / ROWS / N o / COLUMNS / x o 1 / CSECTION k 0 QUAD / x / ENDATA | the section "CSECTION"
            """)
    void aFaultIsNamedWithItsLine(String lines, String words) {
        assertThatThrownBy(() -> read(lines))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("sample", words);
    }

    @Test
    void objnoChoosesAmongTheFreeRows() {
        NlSource source = NlSource.of("a.mps", "ROWS\n N o\n N p\nCOLUMNS\n x o 1 p 4\nENDATA\n".getBytes(UTF_8));

        assertThat(describe(source.withObjective(2).parse())).startsWith("min 8;");
        assertThat(describe(source.withObjective(0).parse())).startsWith("min 0;");
        assertThatThrownBy(() -> source.withObjective(3).parse()).hasMessageContaining("number 3: it has 2");
    }

    @Test
    void theSolutionGoesOutByNameAndComesBack() {
        Model model = read("max x + 2 #y / end");
        String text = SolFile.text(model, "done", 0, Optional.of(new double[] {0.1, 3}));
        byte[] none =
                SolFile.text(model, "nothing\nfound", 472, Optional.empty()).getBytes(UTF_8);
        byte[] highs = "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 8\n# Columns -1\nx 4 0\n"
                .getBytes(UTF_8);

        assertThat(text).isEqualTo("=obj= 6.1\nx 0.1\n#y 3\n");
        assertThat(PointFiles.parse("a.sol", text.getBytes(UTF_8), model).values())
                .containsExactly(0.1, 3);
        assertThat(PointFiles.parse("a.sol", highs, model).values()).containsExactly(4, 0);
        assertThatThrownBy(() -> PointFiles.parse("a.sol", none, model).values())
                .hasMessageContaining("holds no point");
    }

    @Test
    void aConversionToNlKeepsIndicatorsAndGaps() {
        Model model = NlSource.of("a.lp", LP.getBytes(UTF_8)).asNl().parse();
        double[] point = PointFiles.parse("a", "=obj= 0\ny 1\nz 1\ns 1\n".getBytes(UTF_8), model)
                .values();

        assertThat(model.answersByName()).isFalse();
        assertThat(broken(model, point)).containsExactlyInAnyOrder("on", "semicontinuous[s]");
    }
}
