package dev.portfolio.internal.heuristics.decomposition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Trial;
import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.model.Checker;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.analysis.Starts;
import dev.portfolio.internal.model.analysis.patch.Frontier;
import dev.portfolio.internal.model.analysis.patch.Patch;
import dev.portfolio.internal.model.analysis.patch.RegionGrower;
import dev.portfolio.internal.model.analysis.patch.WorkingPoint;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.samples.PlanningFamily;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The searches that work on a part of a large model at a time. */
class RegionsTest {
    private static Model generated(PlanningFamily family, int variables) {
        return family.generate(variables, 1);
    }

    @ParameterizedTest
    @EnumSource(names = {"LOTS", "BLENDING"})
    void aSweepBuildsAPlanWithoutSolvingTheWhole(PlanningFamily family) {
        Model model = generated(family, 4000);
        try (Trial trial = new Trial(model)) {
            trial.runUntil("sweep", () -> Double.isFinite(trial.best()));

            assertThat(trial.sent(Note.RelaxedOptimum.class)).isEmpty();
            assertThat(new Checker(model)
                            .check(trial.sent(Note.Found.class)
                                    .get(0)
                                    .solution()
                                    .point())
                            .isFeasible())
                    .isTrue();
            assertThat(trial.runOut("sweep")).isEqualTo(new Outcome.Exhausted());
        }
    }

    @Test
    void theFirstWindowsLeaveTheLastTheirShareOfALongRow() {
        // Each site must buy, and would rather buy the cheap kind. But only that kind suits the later half, and it is
        // scarce.
        int sites = 600;
        ModelBuilder model = new ModelBuilder();
        List<Expression> cheap = new ArrayList<>();
        List<Expression> costs = new ArrayList<>();
        for (int site = 0; site < sites; site++) {
            Expression scarce = model.continuous("scarce" + site, 0, 2);
            Expression dear = model.continuous("dear" + site, 0, 2);
            Expression orders = model.binary("orders" + site);
            model.atLeast("needs" + site, scarce.plus(dear), 2);
            model.atMost("order" + site, dear.minus(orders.times(site < sites / 2 ? 2 : 1)), 0);
            cheap.add(scarce);
            costs.add(dear.plus(orders));
        }
        model.atMost("supply", Expression.sum(cheap), 1.05 * sites);
        try (Trial trial = new Trial(model.minimise(Expression.sum(costs)).build())) {
            trial.runUntil("sweep", () -> Double.isFinite(trial.best()));

            assertThat(trial.best()).isFinite();
            assertThat(trial.sent(Note.NearMiss.class))
                    .as("what a repair would have had to mend")
                    .isEmpty();
        }
    }

    @Test
    void windowsSettleEveryVariableOnce() {
        try (Trial trial = new Trial(generated(PlanningFamily.WATER, 2000))) {
            Problem problem = trial.context().problem();
            Frontier frontier = new Frontier(trial.context().structure(), 17);
            List<Integer> settled = new ArrayList<>();
            while (!frontier.isDone()) {
                Frontier.Window window = frontier.next(100, 50);
                assertThat(window.inside())
                        .contains(window.fresh())
                        .hasSizeLessThanOrEqualTo(window.fresh().length + 50);
                assertThat(window.all()).contains(window.bound());
                Arrays.stream(window.fresh()).forEach(settled::add);
                frontier.settle(window);
            }
            assertThat(settled).doesNotHaveDuplicates().hasSize((int) IntStream.range(0, problem.variableCount())
                    .filter(j -> !problem.isFixed(j))
                    .count());
        }
    }

    @ParameterizedTest
    @EnumSource(PlanningFamily.class)
    void aRoundedRelaxationIsRepaired(PlanningFamily family) {
        try (Trial trial = new Trial(generated(family, 400))) {
            trial.runUntil("repair", () -> Double.isFinite(trial.best()));

            assertThat(trial.best()).isFinite();
        }
    }

    @Test
    void aPatchKnowsWhatItsChangeDoesToTheWhole() {
        try (Trial trial = new Trial(generated(PlanningFamily.LOTS, 3000))) {
            Context context = trial.context();
            Problem problem = context.problem();
            WorkingPoint plan = new WorkingPoint(context.structure());
            plan.moveTo(Starts.random(problem, context.random()));
            RegionGrower grower = new RegionGrower(context.structure(), context.random());
            for (RegionGrower.Shape shape : RegionGrower.SHAPES) {
                Patch patch = plan.cut(grower.grow(
                        60,
                        shape,
                        plan.point(),
                        plan.point(),
                        () -> context.random().nextInt(problem.variableCount()),
                        j -> true));
                assertThat(patch.problem().variableCount()).isEqualTo(60);
                assertThat(patch.rows().length).isLessThan(problem.rows().size() / 5);
                plan.apply(patch, Starts.random(patch.problem(), context.random()));
            }

            assertThat(plan.objective()).isCloseTo(problem.objective().value(plan.point()), within(1e-6));
            for (int i = 0; i < problem.rows().size(); i++) {
                assertThat(plan.violation(i)).isCloseTo(problem.rows().get(i).violation(plan.point()), within(1e-6));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"region", "igma1", "i-ir", "local-branching", "recipe"})
    void aPoorPlanOfALargeModelIsImprovedOnPatches(String heuristic) {
        try (Trial trial = new Trial(generated(PlanningFamily.SUPPLY, 5000))) {
            trial.runUntil("guess", () -> Double.isFinite(trial.best()));
            double first = trial.best();
            trial.nlps().clear();
            trial.runUntil(heuristic, () -> trial.best() < 0.99 * first);

            assertThat(trial.best()).isLessThan(0.99 * first);
            assertThat(trial.nlps()).anyMatch(nlp -> nlp.variableCount() < 500);
        }
    }
}
