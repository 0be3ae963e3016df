package dev.portfolio.internal.heuristics.lns;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Examples;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.heuristics.Trial;
import dev.portfolio.internal.heuristics.board.Experience;
import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.heuristics.toolkit.bandit.Bandit;
import dev.portfolio.internal.heuristics.toolkit.bandit.Pairs;
import dev.portfolio.internal.heuristics.toolkit.subsolver.Subsolver;
import dev.portfolio.internal.heuristics.toolkit.subsolver.SubsolverType;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.analysis.patch.Neighbourhood;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.samples.PlanningFamily;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.presolve.Fixer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NeighbourhoodTest {
    /** Ten choices of one among three, and the solution that takes the first of each. */
    private static final Problem CHOICES = Problem.EMPTY
            .withVariables(30, 0, 1, true)
            .withRows(IntStream.range(0, 10)
                    .mapToObj(i -> Row.equal(
                            Formula.builder()
                                    .linear(1, 3 * i)
                                    .linear(1, 3 * i + 1)
                                    .linear(1, 3 * i + 2)
                                    .build(),
                            1))
                    .toList());

    private static final double[] FIRSTS =
            IntStream.range(0, 30).mapToDouble(j -> j % 3 == 0 ? 1 : 0).toArray();
    private static final int[] IN_ORDER = IntStream.range(0, 30).toArray();

    @ParameterizedTest
    @ValueSource(strings = {"lns", "lns-dive", "flip", "alns", "region"})
    void bettersAPoorIncumbentToTheOptimum(String name) {
        try (Trial trial = new Trial(Examples.plants())) {
            assertThat(trial.runOut(name)).isEqualTo(Outcome.IDLE);
            trial.receive(Examples.plantsPoint(0b000100));
            trial.reach(name, Examples.plantsOptimum());
        }
    }

    /** Tangents misjudge the last step, which only a lucky kick makes. */
    @Test
    void trustRegionStepsComeNearTheOptimum() {
        try (Trial trial = new Trial(Examples.plants())) {
            trial.receive(Examples.plantsPoint(0b000100));
            trial.reach("trust-region", 1.1 * Examples.plantsOptimum());
        }
    }

    @Test
    void everyRankingNamesEachIntegerOnce() {
        try (Trial trial = new Trial(Examples.plants())) {
            Rankings.all()
                    .forEach((name, ranking) -> assertThat(
                                    Rankings.complete(ranking, trial.context(), Examples.plantsPoint(5)))
                            .as(name)
                            .containsExactlyInAnyOrder(0, 1, 2, 3, 4, 5));
        }
    }

    @Test
    void crossoverFreesFirstWhereSolutionsDisagree() {
        try (Trial trial = new Trial(Examples.plants())) {
            trial.receive(Examples.plantsPoint(0b010011));
            int[] ranking = Rankings.all().get("crossover").rank(trial.context(), Examples.plantsPoint(0b000111));
            assertThat(Arrays.copyOf(ranking, 2)).containsExactlyInAnyOrder(2, 4);
        }
    }

    @Test
    void theFixerCountsWhatPropagationFixes() {
        assertThat(new Fixer(CHOICES, new SplittableRandom(1)).leaving(9, IN_ORDER, FIRSTS, List.of()))
                .extracting(Neighbourhood.Bound::variable)
                .containsExactly(0, 1, 2, 3, 4, 5, 6, 7, 8);
    }

    @Test
    void aForcedChangeIsRepairedWithinItsOwnRow() {
        Fixer fixer = new Fixer(CHOICES, new SplittableRandom(1));
        for (int move = 0; move < 20; move++) {

            double[] point =
                    fixer.repaired(IN_ORDER, FIRSTS, fixer.changes(1, FIRSTS)).orElseThrow();

            assertThat(CHOICES.violation(point)).isZero();
            assertThat(IntStream.range(0, 30).filter(j -> point[j] != FIRSTS[j]))
                    .hasSize(2);
        }
    }

    @Test
    void aStalledWalkIsKickedAwayFromItsCentre() {
        List<Double> cutoffs = new ArrayList<>();
        List<Boolean> holdsCentre = new ArrayList<>();
        Subsolver fruitless = (part, centre, cutoff, deadline) -> {
            cutoffs.add(cutoff);
            holdsCentre.add(part.problem().violation(centre) < 1e-9);
            return true;
        };
        try (Trial trial = new Trial(Examples.plants())) {
            trial.receive(Examples.plantsPoint(0b000111));
            Deadline kicked = Deadline.after(60, () -> cutoffs.contains(Double.POSITIVE_INFINITY));
            NeighbourhoodSearch.of(trial.context(), "test", List.of(entry(Scope.WHOLE, "fruitless", fruitless)))
                    .run(new Slice(kicked, kicked));
            assertThat(cutoffs.get(0)).isFinite();
            assertThat(holdsCentre.subList(0, holdsCentre.size() - 1))
                    .isNotEmpty()
                    .containsOnly(true);
            assertThat(holdsCentre).last().isEqualTo(false);
        }
    }

    @Test
    void aSubsolverThatObjectsIsNeverChosen() {
        Subsolver objecting = new Subsolver() {
            @Override
            public Optional<String> objection(Context whole) {
                return Optional.of("it is not for me");
            }

            @Override
            public boolean search(Context part, double[] centre, double cutoff, Deadline deadline) {
                throw new AssertionError("It was chosen.");
            }
        };
        List<Problem> searched = new ArrayList<>();
        Searches.Entry unwilling = entry(Scope.REGION, "unwilling", objecting);
        Searches.Entry willing =
                entry(Scope.REGION, "willing", (part, centre, cutoff, deadline) -> searched.add(part.problem()));
        try (Trial trial = new Trial(Examples.plants())) {
            trial.receive(Examples.plantsPoint(0b000111));
            Deadline enough = Deadline.after(60, () -> searched.size() >= 30);
            Slice slice = new Slice(enough, enough);

            assertThat(NeighbourhoodSearch.of(trial.context(), "test", List.of(unwilling))
                            .run(slice))
                    .isEqualTo(new Outcome.Skipped("it is not for me"));
            assertThat(NeighbourhoodSearch.of(trial.context(), "test", List.of(unwilling, willing))
                            .run(slice))
                    .isEqualTo(Outcome.PAUSED);
            assertThat(searched).hasSize(30);
        }
    }

    @Test
    void whatOneWorkerLearnsOfAPairAnotherKnows() {
        try (Trial teacher = new Trial(Examples.plants());
                Trial pupil = new Trial(Examples.plants())) {
            Pairs<String> taught = pairs(teacher.context().board().experience());
            for (int step = 0; step < 40; step++) {
                Pairs.Task<String> task = taught.choose();
                boolean good = task.method().solver().equals(SubsolverType.MILP);
                taught.learn(task, good ? 1 : 0, good ? 1 : 0, Optional.of(good), 0.1);
            }
            teacher.context().board().experience().tell(false);
            teacher.sent(Note.Searched.class).forEach(pupil.context().board()::receive);

            Pairs.Task<String> first =
                    pairs(pupil.context().board().experience()).choose();

            assertThat(first.method().solver()).isEqualTo(SubsolverType.MILP);
            assertThat(first.size()).isGreaterThan(100);
        }
    }

    @Test
    void workersThatSearchAtOnceOwnDifferentParts() {
        Model model = PlanningFamily.LOTS.generate(2000, 1);
        try (Trial first = new Trial(model);
                Trial second = new Trial(model)) {
            assertThat(new Division(first.context()).ownPart(100, 0))
                    .as("a lone worker's part")
                    .isEmpty();
            // Both have the ticket 1, so one hears of a lower and the other of a higher.
            first.context().board().receive(new Note.Searched(2, true, 7, List.of()));
            second.context().board().receive(new Note.Searched(0, true, 7, List.of()));

            IntPredicate one = new Division(first.context()).ownPart(100, 0).orElseThrow();
            IntPredicate other = new Division(second.context()).ownPart(100, 0).orElseThrow();

            int[] integers = first.context().structure().integers();
            assertThat(Arrays.stream(integers)).allMatch(j -> one.test(j) != other.test(j));
            assertThat(Arrays.stream(integers).filter(one).count())
                    .isBetween(integers.length * 4L / 10, integers.length * 6L / 10);
            assertThat(new Division(first.context()).ownPart(100, 60))
                    .as("the part once gains are rare")
                    .isEmpty();
            assertThat(new Division(first.context()).ownPart(1500, 0))
                    .as("the part for a step that would not fit into it")
                    .isEmpty();
        }
    }

    private static Pairs<String> pairs(Experience experience) {
        List<Bandit.Option<String>> selectors = List.of(new Bandit.Option<>("any", "any", 1, 0));
        return new Pairs<>(
                experience,
                "test",
                Stream.of(SubsolverType.SCIP, SubsolverType.MILP)
                        .map(solver -> new Bandit.Option<>(
                                new Pairs.Method<>(solver, 1, new Pairs.Sizes(100, 2, 10_000), selectors),
                                solver.name(),
                                1,
                                0))
                        .toList(),
                new SplittableRandom(1));
    }

    private static Searches.Entry entry(Scope scope, String name, Subsolver solver) {
        return new Searches.Entry(scope, new SubsolverType(name, solver, 1, 1, 100, SubsolverType.ANY, true), 1, 1);
    }
}
