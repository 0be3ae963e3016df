package dev.portfolio.internal.actors.blackboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.actors.schedule.Tally;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.model.ModelBuilder;
import java.util.Map;
import org.junit.jupiter.api.Test;

class DuplicatesTest {
    @Test
    void workThatWasAnnouncedBeforeCountsAgainstWhoeverRepeatedIt() {
        ModelBuilder model = new ModelBuilder();
        Findings findings = new Findings(model.minimise(model.binary("x")).build(), Settings.DEFAULTS);

        findings.take("dive", new Note.Completed(7), 0, 0);
        findings.take("dive", new Note.Claim("first start", 1), 0, 0);
        findings.take("f-ir", new Note.Completed(8), 0, 0);
        findings.take("f-ir", new Note.Completed(7), 0, 0);
        findings.take("f-ir", new Note.Claim("first start", 2), 0, 0);

        assertThat(findings.tallies())
                .containsEntry("dive", new Tally(0, 0, 0, 2, 0, Map.of()))
                .containsEntry("f-ir", new Tally(0, 0, 0, 3, 2, Map.of()));
    }
}
