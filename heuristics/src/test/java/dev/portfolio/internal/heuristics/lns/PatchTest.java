package dev.portfolio.internal.heuristics.lns;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.heuristics.Examples;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Trial;
import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.heuristics.toolkit.completion.Completer;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.analysis.Structure;
import dev.portfolio.internal.model.analysis.patch.WorkingPoint;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.solvers.presolve.Reduction;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PatchTest {
    private static final int DAYS = 400;
    private static final int VARIABLES_A_DAY = 3;

    /** Each day needs one unit. A run costs 10 and a hundredth of its size squared, and keeping a unit overnight costs 1. */
    private static Model lots() {
        ModelBuilder model = new ModelBuilder();
        List<Expression> costs = new ArrayList<>();
        Expression before = Expression.sum(List.of());
        for (int day = 0; day < DAYS; day++) {
            Expression runs = model.binary("runs" + day);
            Expression made = model.continuous("made" + day, 0, 8);
            Expression kept = model.continuous("kept" + day, 0, 8);
            model.atMost("room" + day, made.minus(runs.times(8)), 0);
            model.equal("balance" + day, before.plus(made).minus(kept), 1);
            costs.add(runs.times(10).plus(made.pow(2).times(0.01)).plus(kept));
            before = kept;
        }
        return model.minimise(Expression.sum(costs)).build();
    }

    private static double[] runEveryDay() {
        return IntStream.range(0, VARIABLES_A_DAY * DAYS)
                .mapToDouble(j -> j % VARIABLES_A_DAY == 2 ? 0 : 1)
                .toArray();
    }

    @ParameterizedTest
    @ValueSource(strings = {"patch", "patch-lp"})
    void improvesALongPlanByNlpsOnPartsOfIt(String name) {
        try (Trial trial = new Trial(lots())) {
            trial.receive(runEveryDay());
            trial.reach(name, 8 * DAYS);
            assertThat(trial.nlps()).anyMatch(nlp -> nlp.variableCount() < DAYS / 2);
        }
    }

    @Test
    void aCompletionWithinAPartKeepsToItAndStrikesNothingOffForOthers() {
        try (Trial trial = new Trial(Examples.plants())) {
            double[] point = Examples.plantsPoint(Examples.ALL_OPEN);
            point[Examples.PLANTS] = 7;
            Problem part = trial.context().problem().fixing(new int[] {Examples.PLANTS}, point);
            Completer within = trial.context().within(part).completer();
            assertThat(within.complete(point, Trial.ample()).orElseThrow().point()[Examples.PLANTS])
                    .isEqualTo(7);
            assertThat(within.isNew(point)).isFalse();
            assertThat(trial.context().completer().isNew(point)).isTrue();
            assertThat(trial.sent(Note.Completed.class)).isEmpty();
        }
    }

    @Test
    void aMissWithinTheToleranceDoesNotEmptyAPatch() {
        Problem chain = Problem.EMPTY
                .withVariables(3, 0, 1e4, false)
                .withRow(new Row(Formula.builder().linear(1, 0).linear(-1e-3, 1).build(), 0, 0))
                .withRow(new Row(Formula.builder().linear(1, 1).linear(-1, 2).build(), 0, 0));
        double[] centre = {1 + 5e-7, 1000, 1000};
        int[] ends = {0, 2};
        assertThat(Reduction.of(chain.fixing(ends, centre))).isEmpty();
        WorkingPoint working = new WorkingPoint(new Structure(chain));
        working.moveTo(centre);
        assertThat(Reduction.of(working.cut(new int[] {1}).problem())).isPresent();
    }

    @Test
    void aLinearModelIsPatchedToo() {
        ModelBuilder model = new ModelBuilder();
        List<Expression> costs = new ArrayList<>();
        for (int site = 0; site < 60; site++) {
            Expression open = model.binary("open" + site);
            Expression bought = model.continuous("bought" + site, 0, 1);
            model.atLeast("need" + site, open.plus(bought), 1);
            costs.add(open.times(3).plus(bought));
        }
        try (Trial trial = new Trial(model.minimise(Expression.sum(costs)).build())) {
            trial.receive(IntStream.range(0, 120).mapToDouble(j -> 1 - j % 2).toArray());
            trial.reach("patch", 150);
        }
    }

    @Test
    void aSmallModelIsLeftToTheOtherSearches() {
        try (Trial trial = new Trial(Examples.plants())) {
            assertThat(trial.runOut("patch")).isEqualTo(new Outcome.Skipped("few continuous variables"));
        }
    }
}
