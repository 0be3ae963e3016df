package dev.portfolio.internal.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The database is one that the daemon of release 0.1.0 wrote: two ended jobs, one that waits and one that was paused. */
@Timeout(180)
class UpgradeTest {
    @TempDir
    Path home;

    @Test
    void aFolderOfSchema1OpensWholeAndGainsNoClaim() throws IOException {
        try (InputStream released = getClass().getResourceAsStream("schema-1.db")) {
            Files.copy(released, Files.createDirectory(home.resolve("data")).resolve("portfolio.db"));
        }
        try (DaemonProcess daemon = new DaemonProcess(home, "--cores", "1", "--expire", "99999999")) {
            Http http = daemon.http();
            Map<String, JsonNode> jobs = new HashMap<>();
            http.get("/api/jobs").forEach(job -> jobs.put(job.path("name").asText(), job));
            assertThat(jobs).containsOnlyKeys("small", "impossible", "endless", "unit-commitment");

            JsonNode small = jobs.get("small");
            assertThat(small.path("status").asText()).isEqualTo("optimal");
            assertThat(small.path("objective").asDouble()).isEqualTo(6);
            assertThat(http.text("/api/jobs/" + small.path("id").asText() + "/solution"))
                    .contains("earlier release", "\n3");
            assertThat(jobs.get("impossible").path("status").asText()).isEqualTo("infeasible");
            for (JsonNode ended : List.of(small, jobs.get("impossible"))) {
                assertThat(ended.path("bound").isNull()).isTrue();
                assertThat(ended.path("gap").isNull()).isTrue();
                assertThat(ended.path("caveat").asText()).contains("without checking its proof");
            }
            assertThat(http.get("/api/jobs/small/log")).isEmpty();
            assertThat(jobs.get("endless").path("state").asText()).isEqualTo("queued");

            String paused = jobs.get("unit-commitment").path("id").asText();
            Eventually.passes(
                    () -> assertThat(http.job(paused).path("turns").asInt()).isEqualTo(2));
            JsonNode resumed = http.stop(paused);
            assertThat(resumed.path("objective").isNumber()).isTrue();
            assertThat(resumed.path("caveat").isNull()).isTrue();
        }
    }
}
