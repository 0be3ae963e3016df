package dev.portfolio.internal.heuristics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.heuristics.board.Claims;
import dev.portfolio.internal.heuristics.board.Note;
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
    void withoutASolutionEveryWorkerTriesTheRelaxation() {
        try (Trial third = new Trial(Examples.rectangle())) {
            third.context().board().receive(new Note.Claim("first start", Long.MIN_VALUE));
            third.context().board().receive(new Note.Claim("second worker", Long.MIN_VALUE));

            third.context().relaxation().optimum(Trial.ample());

            assertThat(third.nlps()).isNotEmpty();
        }
    }
}
