package dev.portfolio.internal.actors;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.config.MemoryBudget;
import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.engine.Request;
import dev.portfolio.internal.model.io.NlSource;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;

class AllotmentTest {
    /** Eight workers of about 240 MB each. */
    private static final MemoryBudget ENGINE = new MemoryBudget(2L << 30, 0);

    private static final Settings FOUR = Settings.DEFAULTS.with("cores", "4").with("oversubscribe", "true");

    private static Allotment of(Settings settings, int commentLines) {
        String text = "Minimize\n x\nSubject To\n c: x >= 1\n" + ("\\" + " ".repeat(98) + "\n").repeat(commentLines)
                + "End\n";
        return Allotment.of(
                Request.of(NlSource.of("model.lp", text.getBytes(StandardCharsets.UTF_8)), settings), ENGINE, 8);
    }

    @Test
    void aSmallModelRunsOnTheWarmWorkers() {
        Allotment allotment = of(FOUR, 0);
        assertThat(allotment.request().settings()).isEqualTo(FOUR);
        assertThat(allotment.shortfall()).isEmpty();
        assertThat(allotment.ownWorkers()).isEmpty();
    }

    @Test
    void aLargeOneGetsFewerWorkersWithLargerHeapsFromTheShareOfItsCores() {
        Allotment allotment = of(FOUR, 60_000);
        assertThat(allotment.request().settings().get(RunSettings.CORES)).isEqualTo(2);
        assertThat(allotment.shortfall().orElseThrow()).contains("2 of 4 workers");
        assertThat(allotment.ownWorkers()).isPresent();
    }

    @Test
    void aJobMayAskForLess() {
        assertThat(of(FOUR.with("memory", "400M"), 0).request().settings().get(RunSettings.CORES))
                .isEqualTo(2);
    }
}
