package dev.portfolio.internal.heuristics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.heuristics.board.Claims;
import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** How workers share the work on the relaxation. */
class RelaxationTest {
    @Test
    void ofTwoClaimsThatCrossExactlyOneHolds() {
        List<Note> sent = new ArrayList<>();
        Claims first = new Claims(1, sent::add);
        Claims second = new Claims(2, sent::add);
        assertThat(List.of(first.claim("work"), second.claim("work"))).containsOnly(true);

        first.receive((Note.Claim) sent.get(1));
        second.receive((Note.Claim) sent.get(0));

        assertThat(List.of(first.isLost("work"), second.isLost("work"))).containsExactlyInAnyOrder(true, false);
        assertThat(List.of(first.claim("work"), second.claim("work"))).containsOnly(false);
    }

    @Test
    void onceThereIsASolutionAThirdWorkerLeavesAnUnsolvedRelaxationAlone() {
        try (Trial third = new Trial(Examples.rectangle())) {
            third.context().board().receive(new Note.Claim("first start", Long.MIN_VALUE));
            third.context().board().receive(new Note.Claim("second worker", Long.MIN_VALUE));
            third.receive(31, 31);

            assertThat(third.context().relaxation().optimum(Trial.ample())).isEmpty();
            assertThat(third.nlps()).isEmpty();
        }
    }

    @Test
    void aLongConvexRelaxationPausesAndIsNotWaitedFor() {
        Model built = longModel(1);
        try (Trial owner = new Trial(built);
                Trial other = new Trial(built)) {
            assertThat(owner.context().relaxation().isReady(Deadline.after(0.001)))
                    .isFalse();
            other.context().board().receive(new Note.Claim("first start", Long.MIN_VALUE));
            assertThat(other.context().relaxation().isReady(Trial.ample())).isFalse();
            assertThat(other.nlps()).isEmpty();

            assertThat(owner.context().relaxation().isReady(Trial.ample())).isTrue();
            other.context()
                    .board()
                    .receive(owner.sent(Note.RelaxedOptimum.class).get(0));
            assertThat(other.context().relaxation().isReady(Trial.ample())).isTrue();
        }
    }

    @Test
    void withoutASolutionEveryWorkerTriesTheRelaxation() {
        try (Trial third = new Trial(Examples.rectangle())) {
            third.context().board().receive(new Note.Claim("first start", Long.MIN_VALUE));
            third.context().board().receive(new Note.Claim("second worker", Long.MIN_VALUE));

            third.context().relaxation().optimum(Trial.ample());

            assertThat(third.nlps()).isNotEmpty();
        }
    }

    @Test
    void aWorkerThatStandsBackFromItsPausedSolveStartsWithoutIt() {
        Model built = longModel(-1);
        try (Trial third = new Trial(built)) {
            third.context().board().receive(new Note.Claim("first start", Long.MIN_VALUE));
            third.context().board().receive(new Note.Claim("no objective", Long.MIN_VALUE));
            third.context().structure().convexity();
            assertThat(third.context().relaxation().isReady(Deadline.after(0.001)))
                    .isFalse();
            assertThat(third.sent(Note.Claim.class))
                    .extracting(Note.Claim::work)
                    .contains("second start");
            third.context().board().receive(new Note.Claim("second worker", Long.MIN_VALUE));
            third.receive(new double[built.variableCount()]);

            assertThat(third.context().relaxation().isReady(Trial.ample())).isTrue();
        }
    }

    @Test
    void aTurnThatOnlyWaitsMovesTheClock() {
        try (Trial other = new Trial(longModel(1))) {
            other.context().board().receive(new Note.Claim("first start", Long.MIN_VALUE));
            other.runFor("fp1", 0.5);
            long begun = Work.ticks();

            assertThat(other.runFor("fp1", 0.5)).isEqualTo(Outcome.PAUSED);

            assertThat(Work.secondsSince(begun)).isBetween(0.05, 0.06);
        }
    }

    /** It is convex if the curvature is positive. */
    private static Model longModel(double curvature) {
        ModelBuilder model = new ModelBuilder();
        Expression open = model.binary("open");
        List<Expression> costs = new ArrayList<>();
        for (int j = 0; j < 6000; j++) {
            Expression x = model.continuous("x" + j, 0, 9);
            model.atMost("needs" + j, x.minus(open.times(9)), 0);
            costs.add(x.plus(-3).pow(2).times(curvature));
        }
        return model.minimise(Expression.sum(costs).plus(open)).build();
    }
}
