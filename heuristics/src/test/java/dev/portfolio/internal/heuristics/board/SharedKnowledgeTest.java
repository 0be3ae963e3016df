package dev.portfolio.internal.heuristics.board;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.heuristics.Trial;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.analysis.patch.Neighbourhood;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.solvers.dense.BranchHistory;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What one worker learns about the variables, another knows. */
class SharedKnowledgeTest {
    private static final int PLANTS = 400;

    @Test
    void reducedCostsRuleOutWhatCannotBeatTheIncumbent() {
        try (Trial prover = new Trial(plants());
                Trial other = new Trial(plants())) {
            double[] cheapestFew = new double[2 * PLANTS];
            for (int k = 0; k < 6; k++) {
                cheapestFew[2 * k] = 1;
                cheapestFew[2 * k + 1] = 7;
            }
            prover.receive(cheapestFew);
            double best = prover.best();
            prover.runUntil("lp-dive", () -> !prover.sent(Note.Tightened.class).isEmpty());
            prover.sent(Note.Tightened.class).forEach(other.context().board()::receive);

            Domain domain = other.context().board().domain();
            double[] withTheDearest = cheapestFew.clone();
            withTheDearest[2 * PLANTS - 2] = 1;
            withTheDearest[2 * PLANTS - 1] = 7;
            assertThat(domain.box().violation(withTheDearest)).isPositive();
            assertThat(domain.box().violation(cheapestFew)).isZero();
            assertThat(domain.holdsFor(best)).isTrue();
            assertThat(domain.holdsFor(best + 1)).isFalse();
        }
    }

    @Test
    void boundsAddUpAndANeighbourhoodKeepsItsCentre() {
        Problem problem = Problem.EMPTY.withVariables(2, 0, 10, false);
        List<Note> sent = new ArrayList<>();
        Domain domain = new Domain(problem, sent::add);
        domain.hear(new Note.Tightened(5, new int[] {0}, new double[] {2}, new double[] {4}));
        assertThat(domain.narrow(problem).upperBounds()).containsExactly(4, 10);
        domain.share(problem.withBounds(new double[] {0, 0}, new double[] {10, 9.99}), 3);
        assertThat(sent).isEmpty();

        domain.share(problem.withBounds(new double[] {0, 0}, new double[] {10, 1}), 7);
        assertThat((Note.Tightened) sent.get(0)).satisfies(all -> {
            assertThat(all.level()).isEqualTo(5);
            assertThat(all.upper()).containsExactly(4, 1);
        });
        assertThat(domain.narrow(problem).upperBounds()).containsExactly(4, 1);
        assertThat(domain.narrow(Neighbourhood.of(new int[] {0}), new double[] {1.5, 0})
                        .bounds())
                .containsExactly(new Neighbourhood.Bound(0, 1.5, 4));
    }

    @Test
    void aBranchInANeighbourhoodCountsForTheWholeModelOnEveryWorker() {
        PseudoCosts other = new PseudoCosts(10, note -> {});
        PseudoCosts own = new PseudoCosts(10, note -> other.hear((Note.Branched) note));
        BranchHistory patch = own.on(new int[] {3, 7, 9}).on(new int[] {1});
        patch.record(1, 8);
        patch.record(2, 100);
        own.tell();

        assertThat(IntStream.range(0, 20).filter(side -> !Double.isNaN(other.cost(side))))
                .containsExactly(2 * 7 + 1);
        assertThat(other.on(new int[] {7}).cost(1)).isEqualTo(8);
    }

    /** Each plant costs more to open than the one before, and four or five meet the demand. */
    private static Model plants() {
        ModelBuilder model = new ModelBuilder();
        List<Expression> costs = new ArrayList<>();
        List<Expression> outputs = new ArrayList<>();
        for (int k = 0; k < PLANTS; k++) {
            Expression open = model.binary("open" + k);
            Expression output = model.continuous("output" + k, 0, 10);
            model.atMost("capacity" + k, output.minus(open.times(10)), 0);
            costs.add(open.times(20 + k).plus(output));
            outputs.add(output);
        }
        return model.atLeast("demand", Expression.sum(outputs), 42)
                .minimise(Expression.sum(costs))
                .build();
    }
}
