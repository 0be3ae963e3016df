package dev.portfolio.internal.heuristics.diving;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.portfolio.internal.heuristics.Examples;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.heuristics.Trial;
import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.expression.Op;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GuessTest {
    @Test
    void aLongKnapsackGetsTheEmptyPointAndThenTheGreedyOne() {
        int count = 3000;
        ModelBuilder model = new ModelBuilder();
        Expression[] items = IntStream.range(0, count)
                .mapToObj(j -> model.binary("item" + j))
                .toArray(Expression[]::new);
        double[] weights = IntStream.range(0, count).mapToDouble(j -> 1 + j % 3).toArray();
        // The most valuable items are the worst for their weight. Those of weight 1 fill the room exactly.
        double[] values = IntStream.range(0, count).mapToDouble(j -> 5 + j % 3).toArray();
        model.atMost("room", Expression.sum(0, weights, items), 1000).maximise(Expression.sum(0, values, items));
        try (Trial trial = new Trial(model.build())) {
            trial.runOut("guess");
            assertThat(trial.sent(Note.Found.class).get(0).solution().point()).containsOnly(0);
            assertThat(trial.best()).isEqualTo(-5000);
        }
    }

    @Test
    void switchesEverythingOnWithoutSolvingTheRelaxation() {
        try (Trial trial = new Trial(Examples.plants())) {
            assertThat(trial.runOut("guess")).isInstanceOf(Outcome.Exhausted.class);
            assertThat(trial.best()).isCloseTo(Examples.plantsCost(Examples.ALL_OPEN), within(1e-4));
            assertThat(trial.nlps()).singleElement().matches(nlp -> nlp.variableCount() == Examples.PLANTS);
        }
    }

    @Test
    void propagationTurnsAnyOrderIntoAPermutation() {
        int size = 12;
        ModelBuilder model = new ModelBuilder();
        List<Expression> at = IntStream.range(0, size * size)
                .mapToObj(k -> model.binary("at" + k))
                .toList();
        for (int i = 0; i < size; i++) {
            int line = i;
            model.equal("row" + i, Expression.sum(at.subList(i * size, (i + 1) * size)), 1);
            model.equal(
                    "column" + i,
                    Expression.sum(IntStream.range(0, size)
                            .mapToObj(k -> at.get(k * size + line))
                            .toList()),
                    1);
        }
        try (Trial trial =
                new Trial(model.minimise(at.get(0).times(at.get(size + 1))).build())) {
            trial.runOut("guess");
            assertThat(trial.sent(Note.Found.class)).hasSize(1);
        }
    }

    @Test
    void aFruitlessFirstSliceEndsEarlyAndLeavesItsAssignmentsToOthers() {
        ModelBuilder model = new ModelBuilder();
        Expression y = model.binary("y");
        Expression x = model.continuous("x", -9, 9);
        // The sum of a sine and a cosine is at most 1.42, which bounds alone do not show.
        model.atLeast(
                        "wave",
                        Expression.of(Op.SIN, x).plus(Expression.of(Op.COS, x)).plus(y.times(0.1)),
                        1.7)
                .minimise(y);
        try (Trial trial = new Trial(model.build())) {
            Slice slice = new Slice(Trial.ample(), Trial.ample());
            assertThat(Guess.TYPE.factory().apply(trial.context()).run(slice)).isEqualTo(Outcome.PAUSED);
            assertThat(slice.over()).isFalse();
            assertThat(trial.nlps()).hasSize(2);
            assertThat(trial.sent(Note.Completed.class)).isEmpty();
        }
    }
}
