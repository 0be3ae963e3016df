package dev.portfolio.internal.model.conflict;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.portfolio.internal.model.Checker;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.conflict.Softness.Stage;
import dev.portfolio.internal.model.io.NlSource;
import java.util.Map;
import org.junit.jupiter.api.Test;

class SoftnessTest {
    private static final double HARD = Double.POSITIVE_INFINITY;

    private static final Model PLANT = read("""
            min a
            st
             supply(1): a <= 0.08
             supply(2): b <= 80
             supply(3): c <= 80
             supply(4): d <= 80
             demand: a + b >= 160
             flow: a + b - c - d = 0
             one: y + z = 1
             crew: y + z >= 2
            binary
             y z
            end
            """);

    private static Model read(String text) {
        return NlSource.of("sample.lp", text.getBytes(UTF_8)).parse();
    }

    @Test
    void aMistypedLimitIsMeasuredLikeItsSiblingsAndLogicGivesLast() {
        Softness softness = new Softness(PLANT, Map.of(), "");

        assertThat(softness.stages()).containsExactly(Stage.ORDINARY, Stage.LOGIC);
        assertThat(softness.costs(Stage.ORDINARY)).containsExactly(2, 2, 2, 2, 1, 200, HARD, 80);
        assertThat(softness.costs(Stage.LOGIC)[6]).isFinite().isGreaterThan(200);
    }

    @Test
    void namedRowsComeFirstAndTheLongerPatternCounts() {
        Softness softness = new Softness(PLANT, Map.of("supply*", 3.0, "one", 1.0), "*;supply(2)");
        double[] costs = softness.costs(Stage.NAMED);

        assertThat(softness.stages()).containsExactly(Stage.NAMED);
        assertThat(costs).startsWith(1, HARD, 1, 1, HARD, HARD);
        assertThat(costs[6]).isBetween(26.66, 26.67);
    }

    @Test
    void aPatternThatPicksNoRowIsRefused() {
        assertThatThrownBy(() -> new Softness(PLANT, Map.of(), "suply*"))
                .hasMessageContainingAll("\"suply*\"", "supply*, demand*");
    }

    @Test
    void missesAreSummedByFamily() {
        NearestPlan plan = new ElasticModel(PLANT)
                .nearestPlan(
                        new double[] {20.08, 100, 60.08, 60, 1, 0}, new Softness(PLANT, Map.of(), "")::scale, false);

        assertThat(plan.families(PLANT).stream()
                        .map(family -> family.name() + " " + family.total() + " of " + family.size()))
                .containsExactly("supply 40.0 of 4", "crew 1.0 of 1", "demand 39.92 of 1");
    }

    @Test
    void aSemicontinuousVariableMissesByItsDistanceToAnAllowedValue() {
        Model model = read("min p\nbounds\n5 <= p <= 9\nsemi\np\nend");
        ElasticModel elastic = new ElasticModel(model);

        assertThat(new Checker(elastic.model()).check(new double[] {4, 1}).isFeasible())
                .isTrue();
        assertThat(new Checker(elastic.model()).check(new double[] {4, 0.9}).isFeasible())
                .isFalse();
        assertThat(elastic.nearestPlan(new double[] {4, 1}, row -> 5, true).misses())
                .containsExactly(new NearestPlan.Miss(0, 4, 5, 5));
        assertThat(new Checker(model)
                        .worstViolations(new double[] {4}, 1)
                        .get(0)
                        .describe())
                .isEqualTo("variable p is 4.0, but must be 0 or at least 5.0");
    }
}
