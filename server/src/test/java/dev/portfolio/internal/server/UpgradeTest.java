package dev.portfolio.internal.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Each database is one that a released daemon wrote: two ended jobs, one that waits and one that was paused. */
@Timeout(180)
class UpgradeTest {
    @TempDir
    Path home;

    @Test
    void aFolderOfSchema1OpensWholeAndGainsNoClaim() throws IOException {
        install("schema-1.db");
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

    @Test
    void aFolderOfSchema2OpensWholeAndItsPausedJobResumesWithItsPool() throws IOException, SQLException {
        Path file = install("schema-2.db");
        try (Connection database = DriverManager.getConnection("jdbc:sqlite:" + file);
                Statement statement = database.createStatement()) {
            // The waiting job gets half of the other's checkpoint, and its turn.
            statement.executeUpdate("""
                    INSERT INTO checkpoints SELECT id, substr(saved.state, 1, length(saved.state) / 2)
                        FROM jobs, checkpoints AS saved WHERE name = 'endless';
                    UPDATE jobs SET not_before = NULL""");
        }
        try (DaemonProcess daemon = new DaemonProcess(home, "--cores", "1")) {
            Http http = daemon.http();
            JsonNode small = http.get("/api/jobs/small/solution?format=json");
            assertThat(small.path("status").asText()).isEqualTo("optimal");
            assertThat(small.at("/solution/crates").asInt()).isEqualTo(3);
            assertThat(small.path("duals")).hasSize(1);
            assertThat(small.has("release")).isFalse();
            assertThat(http.job("impossible").path("status").asText()).isEqualTo("infeasible");
            assertThat(http.text("/api/jobs/small/log")).contains("Turn 1 begins");

            assertThat(http.await("endless", "finished").path("warnings").toString())
                    .contains("checkpoint is damaged");
            assertThat(http.text("/api/jobs/endless/log")).contains("checkpoint is damaged");

            Eventually.passes(() -> assertThat(http.text("/api/jobs/unit-commitment/log"))
                    .containsPattern("resumes with .*solutions: ([3-9]|\\d\\d)"));
            JsonNode resumed = http.stop(http.job("unit-commitment").path("id").asText());
            assertThat(resumed.path("warnings").toString()).doesNotContain("checkpoint");
            assertThat(resumed.path("modelSha256").asText()).hasSize(64);
            assertThat(http.get("/api/jobs/unit-commitment/solution?format=json")
                            .path("alternatives"))
                    .hasSize(2);
        }
    }

    private Path install(String name) throws IOException {
        Path file = Files.createDirectory(home.resolve("data")).resolve("portfolio.db");
        try (InputStream released = getClass().getResourceAsStream(name)) {
            Files.copy(released, file);
        }
        return file;
    }
}
