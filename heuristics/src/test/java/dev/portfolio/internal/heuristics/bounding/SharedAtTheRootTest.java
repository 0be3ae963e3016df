package dev.portfolio.internal.heuristics.bounding;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.heuristics.Examples;
import dev.portfolio.internal.heuristics.Slice;
import dev.portfolio.internal.heuristics.Trial;
import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.util.Work;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What the other workers hear of the root of the search for a bound. */
class SharedAtTheRootTest {
    private static final long A_SECOND = 1_000_000_000;

    private Trial trial;
    private RootBound root;

    @BeforeEach
    void countExactly() {
        Work.setExact(true);
        trial = new Trial(Examples.plants());
        root = new RootBound(trial.context(), trial.context().problem());
    }

    @AfterEach
    void countAsUsual() {
        root.close();
        trial.close();
        Work.setExact(false);
    }

    @Test
    void boundsAreNarrowedAgainOnlyWhenTheGapHasShrunk() {
        trial.receive(Examples.plantsPoint(0b000100));
        root.run(Slice.of(30, Trial.ample()));
        DomainReduction reduction = new DomainReduction(trial.context());
        reduction.learn(root.reducedCosts().orElseThrow());
        Runnable turn = () -> {
            Work.charge(A_SECOND);
            reduction.advance(Trial.ample());
        };
        turn.run();
        long before = Work.ticks();
        reduction.advance(Trial.ample());
        assertThat(Work.ticks()).as("the work of a turn that is not due").isEqualTo(before);
        int notes = trial.sent(Note.Tightened.class).size();
        turn.run();
        assertThat(trial.sent(Note.Tightened.class)).hasSize(notes);

        trial.reach("alns", Examples.plantsOptimum());
        turn.run();

        assertThat(trial.sent(Note.Tightened.class)).hasSizeGreaterThan(notes);
        double[] optimum = trial.context().board().incumbent().orElseThrow().point();
        assertThat(trial.context().board().domain().box().violation(optimum)).isZero();
    }

    @Test
    void onlyTheCutsThatNeedNoAuxiliaryAreShared() {
        Problem problem = trial.context().problem();
        Row plain = Row.atMost(Formula.builder().linear(1, 0).linear(1, 1).build(), 2);
        Row lifted =
                Row.atMost(Formula.builder().linear(-1, problem.variableCount()).build(), 0);

        new OuterApproximation(trial.context(), problem, root.relaxation(), List.of(plain, lifted)).close();

        assertThat(trial.sent(Note.Cut.class)).singleElement().satisfies(cut -> {
            assertThat(cut.variables()).containsExactly(0, 1);
            assertThat(cut.upper()).isEqualTo(2);
        });
    }
}
