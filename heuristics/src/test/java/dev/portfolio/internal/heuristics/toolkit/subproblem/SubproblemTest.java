package dev.portfolio.internal.heuristics.toolkit.subproblem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.portfolio.internal.heuristics.Examples;
import dev.portfolio.internal.heuristics.Trial;
import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.analysis.distance.Distance;
import dev.portfolio.internal.model.analysis.distance.Norm;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.solvers.mip.MipOptions;
import dev.portfolio.internal.solvers.mip.MipResult;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SubproblemTest {
    @ParameterizedTest
    @EnumSource(Norm.class)
    void theNearestPointInEachNormIsTheOneThatEnumerationFinds(Norm norm) {
        ModelBuilder model = new ModelBuilder();
        Expression sum = model.integer("a", 0, 6)
                .times(2)
                .plus(model.integer("b", 0, 6).times(3))
                .plus(model.binary("c"));
        model.atLeast("far", sum, 21);
        try (Trial trial = new Trial(model.build())) {
            Problem region = trial.context().problem();
            Distance distance = new Distance(norm, new int[] {0, 1, 2}, new double[] {1.3, 2.4, 0.2});
            double least = IntStream.range(0, 98)
                    .mapToObj(k -> DoubleStream.of(k % 7, Math.floorDiv(k, 7) % 7, Math.floorDiv(k, 49))
                            .toArray())
                    .filter(point -> region.violation(point) == 0)
                    .mapToDouble(distance::to)
                    .min()
                    .orElseThrow();

            MipResult nearest =
                    trial.context().solvers().mip(distance.minimisedOver(region), MipOptions.DEFAULT, Trial.ample());
            assertThat(distance.to(nearest.best().orElseThrow())).isCloseTo(least, within(1e-5));
        }
    }

    @Test
    void ofSeveralTargetsTheMilpPicksTheOneWithTheNearestRounding() {
        try (Trial trial = new Trial(Examples.rectangle())) {
            List<double[]> targets =
                    List.of(new double[] {7.5, 7.5}, new double[] {20.1, 2.9}, new double[] {30.4, 11.3});
            Problem milp = Distance.toNearestOf(
                    targets, new int[] {0, 1}, trial.context().problem().withOnlyRows(List.of()));

            assertThat(trial.<MipResult>await((pending, then) -> new RoundingSolver(
                                            trial.context(), ObjectiveCut.finest(trial.context()))
                                    .solve(pending, milp, then))
                            .best()
                            .orElseThrow())
                    .containsExactly(20, 3);
        }
    }

    @Test
    void onlyProvablyConvexRowsAreCutAndTheCutsAreShared() {
        ModelBuilder model = new ModelBuilder();
        Expression x = model.continuous("x", -10, 10);
        Expression y = model.integer("y", -10, 10);
        model.atMost("disc", x.pow(2).plus(y.pow(2)), 25).atLeast("hyperbola", x.times(y), 12);
        model.atLeast("hole", x.pow(2).plus(y.plus(-3).pow(2)), 10)
                .atMost("slack", x.pow(2).times(2).plus(y), 40);
        try (Trial trial = new Trial(model.build())) {
            new Tangents(trial.context()).cutAt(new double[] {3, 4});

            assertThat(trial.sent(Note.Cut.class)).singleElement().satisfies(cut -> {
                assertThat(cut.coefficients()).containsExactly(6, 8);
                assertThat(cut.upper()).isEqualTo(50);
            });
        }
    }

    @Test
    void theObjectiveCutShrinksToTheFeasibilityToleranceAndThenStartsAgain() {
        try (Trial trial = new Trial(Examples.plants())) {
            ObjectiveCut cut = new ObjectiveCut(trial.context(), 1e-4, 0.1);
            assertThat(cut.level()).isInfinite();
            assertThat(cut.shrink()).isFalse();

            trial.receive(Examples.plantsPoint(1));
            assertThat(Stream.generate(cut::shrink).takeWhile(shrunk -> shrunk).count())
                    .isEqualTo(5);
            assertThat(cut.level()).isCloseTo(trial.best() * (1 - 1e-6), within(1e-9));
            cut.cycle();
            assertThat(cut.level()).isCloseTo(trial.best() * 0.9, within(1e-9));
        }
    }
}
