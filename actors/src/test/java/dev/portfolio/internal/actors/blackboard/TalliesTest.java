package dev.portfolio.internal.actors.blackboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.actors.schedule.Tally;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.heuristics.board.Experience;
import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.model.ModelBuilder;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TalliesTest {
    @Test
    void theGainsOfASearchAreAddedUpForEachOfItsPairs() {
        ModelBuilder model = new ModelBuilder();
        Findings findings = new Findings(model.minimise(model.binary("x")).build(), Settings.DEFAULTS);
        List<Experience.Trial> trials = List.of(
                new Experience.Trial("alns", "region/milp", 1, 3, 1, 0),
                new Experience.Trial("alns/region/milp", "guided", 1, 3, 1, 0),
                new Experience.Trial("alns", "near/scip", 1, 0, 1, 0),
                new Experience.Trial("alns", "whole/branch", 1, 1, 1, 0));

        findings.take("alns", new Note.Searched(1, true, 0, trials), 0, 0);
        findings.take("alns", new Note.Searched(2, true, 0, trials.subList(3, 4)), 0, 0);

        assertThat(findings.tallies().get("alns").bestPairs()).isEqualTo("region/milp 60%, whole/branch 40%");
    }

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
