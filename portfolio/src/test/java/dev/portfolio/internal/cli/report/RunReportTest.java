package dev.portfolio.internal.cli.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.cli.Fixtures;
import dev.portfolio.internal.display.Scale;
import dev.portfolio.internal.engine.Reason;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.engine.Status;
import dev.portfolio.internal.model.Checker;
import dev.portfolio.internal.model.Model;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class RunReportTest {
    private final Model model = Fixtures.small("<b>x</b>").toSource("small.nl").parse();

    @Test
    void aSingleSolutionGivesBothChartsAndNamesStayText() {
        Result result = Fixtures.result(Status.FEASIBLE, Reason.TIME, Fixtures.incumbent(11.64, 2, 2));
        assertThat(new RunReport("<u>&.nl", Optional.of(model), result, List.of()).toHtml())
                .contains("fp1: 11.64 at 1.50 s", "fp1: 0.50 s to 3.00 s", "skipped: no binaries")
                .contains("&lt;b&gt;x&lt;/b&gt;", "&lt;u&gt;&amp;.nl")
                .doesNotContain("<b>", "<u>", "NaN", "http:", "https:");
    }

    @Test
    void withoutASolutionItShowsWhatTheNearestPointBreaks() {
        Result result = Fixtures.result(Status.UNKNOWN, Reason.TIME);
        RunReport report = new RunReport(
                "small.nl", Optional.of(model), result, new Checker(model).worstViolations(new double[] {5, 5}, 5));
        assertThat(report.toHtml())
                .contains("No solution found", "row room is 10")
                .doesNotContain("<circle");
    }

    @Test
    void ticksAreRound() {
        assertThat(new Scale(-3, 47, false, 0, 1).ticks()).containsExactly(0, 10, 20, 30, 40);
        assertThat(new Scale(0.8, 60, true, 0, 1).ticks()).containsExactly(1, 2, 5, 10, 20, 50);
    }
}
