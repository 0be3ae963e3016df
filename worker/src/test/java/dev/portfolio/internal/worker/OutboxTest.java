package dev.portfolio.internal.worker;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.worker.wire.Report;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class OutboxTest {
    private final List<Report> sent = new ArrayList<>();
    private final Outbox outbox = new Outbox(sent::add, 1);

    @Test
    void aBetterSolutionLeavesAtOnceAfterTheTimeOfItsFinding() {
        outbox.advanceTo(2);
        outbox.add(found(10));

        assertThat(sent).hasSize(2).first().isEqualTo(new Report.Reached(2));
        assertThat(objectives()).containsExactly(10.0);
    }

    @Test
    void aBurstOfSolutionsLeavesAsOneBatchOfTheBest() {
        for (int objective = 100; objective > 0; objective--) {
            outbox.add(found(objective));
        }
        assertThat(objectives()).containsExactly(100.0);

        outbox.advanceTo(1);
        assertThat(objectives()).containsExactly(100.0, 1.0, 2.0, 3.0, 4.0);
    }

    @Test
    void onlyTheLatestBoundOfABatchLeaves() {
        outbox.add(new Note.Bound(1));
        outbox.add(new Note.Completed(7));
        outbox.add(new Note.Bound(2));
        assertThat(sent).isEmpty();

        outbox.flush();
        assertThat(notes()).containsExactly(new Note.Completed(7), new Note.Bound(2));
    }

    @Test
    void aClaimLeavesAtOnceWithAllThatWaits() {
        outbox.add(new Note.Completed(7));
        outbox.add(new Note.Claim("relaxation", 1));

        assertThat(notes()).hasSize(2);
    }

    private static Note found(double objective) {
        return new Note.Found(new Solution(new double[] {objective}, objective));
    }

    private List<Note> notes() {
        return sent.stream()
                .filter(Report.Noted.class::isInstance)
                .flatMap(report -> ((Report.Noted) report).notes().stream())
                .toList();
    }

    private List<Double> objectives() {
        return notes().stream()
                .map(note -> ((Note.Found) note).solution().objective())
                .toList();
    }
}
