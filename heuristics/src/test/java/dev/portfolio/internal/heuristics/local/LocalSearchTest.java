package dev.portfolio.internal.heuristics.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.portfolio.internal.heuristics.Examples;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Trial;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.expression.Expression;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LocalSearchTest {
    private static final int DESKS = 7;

    /** Seats people in a row so that each sits near the next one. No single flip keeps the seating feasible. */
    private static Model seating() {
        ModelBuilder model = new ModelBuilder();
        List<List<Expression>> sits = IntStream.range(0, DESKS)
                .mapToObj(person -> IntStream.range(0, DESKS)
                        .mapToObj(desk -> model.binary(person + "@" + desk))
                        .toList())
                .toList();
        List<Expression> walks = new ArrayList<>();
        for (int a = 0; a < DESKS; a++) {
            int desk = a;
            model.equal("person" + a, Expression.sum(sits.get(a)), 1);
            model.equal(
                    "desk" + a,
                    Expression.sum(sits.stream().map(row -> row.get(desk)).toList()),
                    1);
            for (int b = 0; b < DESKS; b++) {
                for (int person = 1; person < DESKS; person++) {
                    walks.add(sits.get(person - 1)
                            .get(a)
                            .times(sits.get(person).get(b))
                            .times(Math.abs(a - b)));
                }
            }
        }
        return model.minimise(Expression.sum(walks)).build();
    }

    @Test
    void jumpSolvesAnAssignmentWithoutAnyNlp() {
        try (Trial trial = new Trial(seating())) {
            trial.reach("jump", DESKS - 1);
            assertThat(trial.nlps()).isEmpty();
        }
    }

    @Test
    void annealingSwapsItsWayFromAPoorSeating() {
        double[] scattered = new double[DESKS * DESKS];
        IntStream.range(0, DESKS).forEach(person -> scattered[person * DESKS + 3 * person % DESKS] = 1);
        try (Trial trial = new Trial(seating())) {
            trial.receive(scattered);
            assertThat(trial.best()).isGreaterThan(2 * DESKS);
            trial.reach("anneal", DESKS - 1);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"jump", "anneal"})
    void givesWayWhereContinuousVariablesMatter(String name) {
        try (Trial trial = new Trial(Examples.plants())) {
            trial.receive(Examples.plantsPoint(1));
            assertThat(trial.runOut(name)).isNotIn(Outcome.PAUSED, Outcome.IDLE);
            assertThat(trial.best()).isCloseTo(Examples.plantsCost(1), within(1e-9));
        }
    }
}
