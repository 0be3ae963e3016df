package dev.portfolio.internal.heuristics.board;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.model.Solution;
import java.util.List;
import org.junit.jupiter.api.Test;

class PendingNotesTest {
    private final PendingNotes pending = new PendingNotes();

    @Test
    void aFloodKeepsTheBestSolutionTheBestRelaxedOptimumAndTheOnlyBound() {
        List<Note> precious = List.of(new Note.Found(at(1)), new Note.RelaxedOptimum(at(0)), new Note.Bound(-1));
        precious.forEach(pending::add);
        for (int k = 2; k < 1000; k++) {
            pending.add(new Note.Found(at(k)));
            pending.add(new Note.RelaxedOptimum(at(k)));
        }

        assertThat(pending.drain()).hasSizeLessThan(50).startsWith(precious.toArray(Note[]::new));
        assertThat(pending.drain()).isEmpty();
    }

    private static Solution at(double objective) {
        return new Solution(new double[] {objective}, objective);
    }
}
