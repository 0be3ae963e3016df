package dev.portfolio.internal.heuristics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.expression.Expression;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the heuristics of the papers have in common. */
class PaperHeuristicsTest {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    static Stream<String> constructive() {
        return Stream.of(
                "igma1",
                "igma2",
                "fp1",
                "fp2",
                "fp3",
                "fp4",
                "fp5",
                "fp6",
                "f-ir",
                "slack-rounding",
                "recipe",
                "integerize");
    }

    static Stream<String> all() {
        return Stream.concat(constructive(), Stream.of("i-ir", "local-branching"));
    }

    @ParameterizedTest
    @MethodSource("constructive")
    void goesOnAfterItsFirstSolutionToTheOptimumOfAConvexModel(String name) {
        try (Trial trial = new Trial(Examples.plants())) {
            trial.reach(name, Examples.plantsOptimum());
        }
    }

    @ParameterizedTest
    @MethodSource("constructive")
    void solvesANonconvexModelInGeneralIntegers(String name) {
        try (Trial trial = new Trial(Examples.rectangle())) {
            trial.reach(name, Examples.RECTANGLE_OPTIMUM);
            assertThat(trial.sent(Note.Bound.class)).allMatch(bound -> bound.value() < 1);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"i-ir", "local-branching", "recipe", "igma1", "integerize"})
    void bettersAPoorIncumbent(String name) {
        try (Trial trial = new Trial(Examples.plants())) {
            trial.receive(Examples.plantsPoint(0b000100));
            trial.reach(name, Examples.plantsOptimum());
        }
    }

    @ParameterizedTest
    @MethodSource("all")
    void copesWithUnboundedIntegersAndNoRows(String name) {
        ModelBuilder model = new ModelBuilder();
        Expression a = model.integer("a", -INFINITY, INFINITY);
        Expression b = model.integer("b", 0, INFINITY);
        model.minimise(a.plus(7.2)
                .pow(2)
                .plus(b.minus(model.binary("c").times(0.3)).plus(-2.6).pow(2)));
        try (Trial trial = new Trial(model.build())) {
            trial.receive(30, 0, 0);
            trial.reach(name, 0.05);
        }
    }

    @ParameterizedTest
    @MethodSource("constructive")
    void endsAtTheFirstSolutionIfTheObjectiveIsConstant(String name) {
        ModelBuilder model = new ModelBuilder();
        Expression a = model.integer("a", 0, 9);
        Expression b = model.integer("b", 0, 9);
        model.equal("area", a.times(b).plus(model.continuous("rest", 0, 2)), 25.5);
        try (Trial trial = new Trial(model.build())) {
            assertThat(trial.runOut(name)).isInstanceOf(Outcome.Exhausted.class);
            assertThat(trial.best()).isZero();
        }
    }

    @ParameterizedTest
    @MethodSource("all")
    void skipsAModelWithoutIntegers(String name) {
        ModelBuilder model = new ModelBuilder();
        model.minimise(model.continuous("x", 0, 1).pow(2));
        try (Trial trial = new Trial(model.build())) {
            assertThat(trial.runOut(name)).isEqualTo(new Outcome.Skipped("no integer variables"));
        }
    }
}
