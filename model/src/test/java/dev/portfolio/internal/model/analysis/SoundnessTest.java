package dev.portfolio.internal.model.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.portfolio.internal.model.Checker;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.Verdict;
import dev.portfolio.internal.model.analysis.convexity.Curvature;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.Op;
import dev.portfolio.internal.model.expression.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Seeded properties of random models over all operators. */
class SoundnessTest {
    private static final int SEEDS = Integer.getInteger("soundness.seeds", 1000);

    /** A strict inequality gets a margin in the search problem, which is then not exact. */
    private static final double MARGIN = 1.1e-5;

    @Test
    void aDiveTowardsAFeasiblePointNeverLosesIt() {
        for (int seed : seedsAnd(4441)) {
            RandomModels models = new RandomModels(seed, seed % 2 == 0);
            double[] x = models.point(true);
            Problem problem = RandomModels.plain(models.around(x));
            Propagator propagator = new Propagator(problem);
            for (int fixed = 0; fixed <= x.length; fixed++) {
                assertThat(propagator.propagate()).as("seed %d", seed).isTrue();
                for (int j = 0; j < x.length; j++) {
                    assertThat(x[j])
                            .as("seed %d", seed)
                            .isBetween(propagator.lower(j) - 1e-8, propagator.upper(j) + 1e-8);
                }
                assertThat(fixed == x.length || propagator.tighten(fixed, x[fixed], x[fixed]))
                        .isTrue();
            }
        }
    }

    @Test
    void aRangeHoldsEveryValue() {
        for (int seed = 0; seed < SEEDS; seed++) {
            RandomModels models = new RandomModels(seed, false);
            Formula formula = Formula.of(models.expression(3));
            Propagator propagator =
                    new Propagator(Problem.of(models.lower, models.upper, models.integer, List.of(), formula));
            for (int sample = 0; sample < 10; sample++) {
                double value = formula.value(models.point(false));
                double slack = 1e-9 * (1 + Math.abs(value));
                if (Double.isFinite(value)) {
                    assertThat(propagator.least(formula)).as("seed %d", seed).isLessThanOrEqualTo(value + slack);
                    assertThat(propagator.most(formula)).as("seed %d", seed).isGreaterThanOrEqualTo(value - slack);
                }
            }
        }
    }

    /** Returns the usual seeds, and some later ones that meet a rare case. */
    private static int[] seedsAnd(int... rare) {
        return IntStream.concat(IntStream.range(0, SEEDS), IntStream.of(rare)).toArray();
    }

    @Test
    void reformulationNeitherLosesNorInventsPoints() {
        for (int seed : seedsAnd(5514, 7342, 18697, 20915)) {
            RandomModels models = new RandomModels(seed, false);
            double[] x = models.point(true);
            Model model = models.around(x);
            Reformulation reformulation =
                    Reformulation.unpack(Reformulation.of(model).pack());
            if (!reformulation.isExact() && hasArcTangent(model)) {
                // On its branch cut, the sign of a zero decides the value. Such a reformulation proves nothing.
                continue;
            }
            Problem problem = reformulation.problem();
            double[] lifted = reformulation.lift(x);
            assertThat(reformulation.infeasibility()).as("seed %d", seed).isEmpty();
            assertThat(problem.violation(lifted))
                    .as("seed %d", seed)
                    .isLessThan(reformulation.isExact() ? 1e-7 : MARGIN);
            assertThat(problem.fractionality(lifted)).as("seed %d", seed).isZero();
            assertThat(problem.objective().value(lifted))
                    .as("seed %d", seed)
                    .isLessThan(new Checker(model).check(x).objective() + 1e-7);
            assertProjectionIsFeasibleAndNoWorse(model, reformulation, lifted, seed);
            assertNoAuxiliariesBeatTheModel(model, reformulation, lifted, seed);
        }
    }

    private static boolean hasArcTangent(Model model) {
        return Stream.concat(
                        Stream.of(model.objective()),
                        model.constraints().stream().map(Model.Constraint::body))
                .map(body -> Term.of(body).tape())
                .anyMatch(tape -> IntStream.range(0, tape.size()).anyMatch(v -> tape.op(v) == Op.ATAN2));
    }

    private static void assertNoAuxiliariesBeatTheModel(
            Model model, Reformulation reformulation, double[] lifted, int seed) {
        Random random = new Random(seed);
        Problem problem = reformulation.problem();
        for (int trial = 0; trial < 20 && lifted.length > model.variableCount(); trial++) {
            double[] point = lifted.clone();
            for (int j = model.variableCount(); j < point.length; j++) {
                point[j] += random.nextInt(3) == 0 ? random.nextInt(3) - 1 : 0;
            }
            if (problem.violation(point) < 1e-12
                    && Double.isFinite(problem.objective().value(point))) {
                assertProjectionIsFeasibleAndNoWorse(model, reformulation, point, seed);
            }
        }
    }

    private static void assertProjectionIsFeasibleAndNoWorse(
            Model model, Reformulation reformulation, double[] point, int seed) {
        Verdict verdict = new Checker(model).check(reformulation.project(point));
        assertThat(verdict.isFeasible()).as("seed %d", seed).isTrue();
        assertThat(verdict.objective())
                .as("seed %d", seed)
                .isLessThan(reformulation.problem().objective().value(point) + 1e-6);
    }

    @Test
    void relaxationAndCutsNeverCutOffAFeasiblePoint() {
        for (int seed = 0; seed < SEEDS; seed++) {
            RandomModels models = new RandomModels(seed, seed % 4 > 0);
            double[] x = models.point(true);
            Problem problem = RandomModels.plain(models.around(x));
            LinearRelaxation relaxation =
                    seed % 3 == 0 ? LinearRelaxation.of(problem) : LinearRelaxation.strong(problem);
            List<Row> cuts = new ArrayList<>(relaxation.tangentsAt(x));
            for (int sample = 0; sample < 3; sample++) {
                cuts.addAll(relaxation.tangentsAt(models.point(sample == 0)));
                cuts.addAll(relaxation.separate(relaxation.problem().clamp(models.point(false))));
            }
            Problem linear = relaxation.problem().withRows(cuts);
            double[] lifted = relaxation.lift(x);
            assertThat(linear.isLinear()).isTrue();
            assertThat(linear.violation(lifted)).as("seed %d", seed).isLessThan(1e-6);
            assertThat(linear.objective().value(lifted))
                    .as("seed %d", seed)
                    .isCloseTo(problem.objective().value(x), within(1e-6));
        }
    }

    @Test
    void whatIsCalledConvexLiesBelowItsChords() {
        int proved = 0;
        for (int seed = 0; seed < 10 * SEEDS; seed++) {
            RandomModels models = new RandomModels(seed, seed % 4 > 0);
            Expression expression = models.expression(3);
            Formula formula = Formula.of(expression);
            Curvature curvature = Convexity.of(
                            Problem.of(models.lower, models.upper, models.integer, List.of(), formula))
                    .objective();
            if (curvature != Curvature.UNKNOWN && !formula.isLinear()) {
                proved++;
                for (int sample = 0; sample < 20; sample++) {
                    assertChord(formula, curvature, models.point(false), models.point(false), seed);
                }
            }
        }
        assertThat(proved).isGreaterThan(SEEDS);
    }

    private static void assertChord(Formula formula, Curvature curvature, double[] a, double[] b, int seed) {
        double[] middle = new double[a.length];
        Arrays.setAll(middle, j -> (a[j] + b[j]) / 2);
        double size = Math.abs(formula.value(a)) + Math.abs(formula.value(b));
        // A factor that is fixed at 0 takes its term away, domain and all, which only relaxes the problem.
        if (size < 1e8 && (size > 0 || !Double.isNaN(formula.value(middle)))) {
            double gap = ((formula.value(a) + formula.value(b)) / 2 - formula.value(middle)) / (1 + size);
            assertThat(gap)
                    .as("seed %d", seed)
                    .isBetween(curvature.isConvex() ? -1e-7 : -1e300, curvature.isConcave() ? 1e-7 : 1e300);
        }
    }
}
