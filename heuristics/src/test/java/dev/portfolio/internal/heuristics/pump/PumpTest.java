package dev.portfolio.internal.heuristics.pump;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Examples;
import dev.portfolio.internal.heuristics.Trial;
import dev.portfolio.internal.heuristics.toolkit.subproblem.ObjectiveCut;
import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.analysis.distance.Distance;
import dev.portfolio.internal.model.analysis.distance.Norm;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.solvers.nlp.NlpResult;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PumpTest {

    @Test
    void theVariantsAreThoseOfTableOne() {
        assertThat(Pump.TYPES)
                .map(type -> type.name() + ": " + type.summary().replace("Feasibility pump with ", ""))
                .containsExactly(
                        "fp1: a MILP in the 1-norm and the norm constraint",
                        "fp2: a MILP in the 1-norm",
                        "fp3: plain rounding and the norm constraint",
                        "fp4: a MIQP",
                        "fp5: a MILP in the maximum norm and the norm constraint",
                        "fp6: a MILP in the maximum norm");
    }

    /** On the line {@code 2a + b = 2}, the point nearest to the origin is another in each norm. */
    @Test
    void theDistanceDoesNotGrowUnderTheNormConstraintButDoesWithoutIt() {
        double[] nearestInSum = {1, 0};
        double[] nearestInMaximum = {2.0 / 3, 2.0 / 3};

        assertThat(distanceAfterProjection(Variant.FP1, nearestInSum)).isCloseTo(1, within(1e-4));
        assertThat(distanceAfterProjection(Variant.FP2, nearestInSum)).isCloseTo(1.2, within(1e-4));
        assertThat(distanceAfterProjection(Variant.FP5, new double[] {0.7, 0.6}))
                .isCloseTo(0.7, within(1e-4));
        assertThat(distanceAfterProjection(Variant.FP6, nearestInMaximum)).isCloseTo(0.8, within(1e-4));
    }

    /** The sets are {@code x >= 3} and {@code 2x <= y}. They meet at (3, 6), which the projections never reach. */
    @Test
    void exampleOneOfThePaperStallsUntilTheTabuListMovesItOn() {
        ModelBuilder model = new ModelBuilder();
        Expression x = model.integer("x", 0, 20);
        model.atMost("B", x.times(2).minus(model.integer("y", 0, 20)), 0);
        try (Trial trial = new Trial(model.build())) {
            Context context = trial.context();
            Problem setA = context.problem().withOnlyRows(List.of(Row.atLeast(Formula.of(x), 3)));
            RoundingStep rounding = inSum(trial);

            double[] w = round(trial, rounding, new double[] {3, 4}).orElseThrow();
            double[] z = trial.<NlpResult>await((pending, then) ->
                            new Projection(context, Variant.FP2).onto(pending, setA, w, Optional.empty(), then))
                    .point();
            assertThat(w).containsExactly(2, 4);
            assertThat(z).containsExactly(new double[] {3, 4}, within(1e-4));
            assertThat(round(trial, inSum(trial), z).orElseThrow()).isEqualTo(w);

            assertThat(round(trial, rounding, z).orElseThrow()).isNotEqualTo(w);
        }
    }

    @Test
    void noGoodCutsExcludeEachRoundingOfGeneralIntegersAndNothingElse() {
        ModelBuilder model = new ModelBuilder();
        model.integer("a", 0, 3);
        model.integer("b", -1, 1);
        try (Trial trial = new Trial(model.build())) {
            RoundingStep rounding = inSum(trial);
            List<String> roundings = Stream.generate(() -> round(trial, rounding, new double[] {1.2, 0.1}))
                    .takeWhile(Optional::isPresent)
                    .map(point -> Arrays.toString(point.orElseThrow()))
                    .toList();

            assertThat(roundings).startsWith("[1.0, 0.0]").hasSize(12).doesNotHaveDuplicates();
        }
    }

    @Test
    void plainRoundingFlipsTheMostFractionalWhenItsResultIsTabu() {
        try (Trial trial = new Trial(Examples.plants())) {
            RoundingStep rounding = new PlainRounding(trial.context());
            double[] relaxed = {0, 1, 0.45, 0, 1, 0};

            assertThat(round(trial, rounding, relaxed).orElseThrow()).startsWith(0, 1, 0, 0, 1, 0);
            assertThat(round(trial, rounding, relaxed).orElseThrow()[2]).isEqualTo(1);
        }
    }

    @Test
    void theTabuListIsShorterTheMoreIntegersThereAre() {
        TabuList tabu = new TabuList(3000);
        assertThat(IntStream.rangeClosed(0, 20)).allMatch(tabu::admit);

        assertThat(tabu.admit(1)).isFalse();
        assertThat(tabu.admit(0)).isTrue();
    }

    @Test
    void withAnIncumbentThePumpWorksUnderTheObjectiveCut() {
        try (Trial trial = new Trial(Examples.plants())) {
            trial.receive(Examples.plantsPoint(Examples.ALL_OPEN));
            trial.runUntil("fp2", () -> trial.nlps().stream().anyMatch(nlp -> !nlp.hasLinearRows()));

            assertThat(trial.nlps().get(trial.nlps().size() - 1).rows())
                    .filteredOn(row -> !row.body().isLinear())
                    .singleElement()
                    .satisfies(cut -> assertThat(cut.upper()).isCloseTo(0.98 * trial.best(), within(1e-9)));
        }
    }

    private static double distanceAfterProjection(Variant variant, double[] previous) {
        ModelBuilder model = new ModelBuilder();
        Expression line = model.integer("a", -5, 5).times(2).plus(model.integer("b", -5, 5));
        try (Trial trial = new Trial(model.build())) {
            Problem region = trial.context().problem().withRow(Row.atLeast(Formula.of(line), 2));
            NlpResult result = trial.await((pending, then) -> new Projection(trial.context(), variant)
                    .onto(pending, region, new double[2], Optional.of(previous), then));
            return new Distance(variant.norm(), new int[] {0, 1}, new double[2]).to(result.point());
        }
    }

    private static RoundingStep inSum(Trial trial) {
        return new SolvedRounding(trial.context(), Norm.L1, ObjectiveCut.finest(trial.context()));
    }

    private static Optional<double[]> round(Trial trial, RoundingStep step, double[] relaxed) {
        return trial.await((pending, then) -> step.round(pending, relaxed, then));
    }
}
