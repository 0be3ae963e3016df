package dev.portfolio.internal.bench.campaign;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.bench.results.Configuration;
import dev.portfolio.internal.config.Hardware;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ProgressLogTest {
    @Test
    void countedWorkTakesLongerWhereItsWorkersShareProcessors() {
        assertThat(opening(Map.of("work", "10"))).endsWith("at most about 40 s");
        assertThat(opening(Map.of())).endsWith("at most about 10 s");
    }

    private static String opening(Map<String, String> settings) {
        Configuration crowded = new Configuration(
                "crowded",
                Configuration.Mode.WARM,
                4 * Hardware.processors(),
                10,
                Configuration.StopAt.TIME,
                settings,
                List.of());
        Trial trial = new Trial(new Instance("plan", Path.of("plan.nl")), crowded, 1);
        StringWriter text = new StringWriter();
        new ProgressLog(new PrintWriter(text), 1, List.of(trial), configuration -> 1).begin();
        return text.toString().strip();
    }
}
