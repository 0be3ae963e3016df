package dev.portfolio.internal.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.model.io.NlSource;
import dev.portfolio.internal.model.io.NlWriter;
import dev.portfolio.internal.server.TestMain.Output;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** One daemon with one core for all the tests of a class, each of which finds it empty. */
@Timeout(180)
abstract class WithDaemon {
    static final int MAX_QUEUE = 5;

    @TempDir
    static Path home;

    static DaemonProcess daemon;
    static Http http;

    @BeforeAll
    static void startDaemon() throws IOException {
        daemon = new DaemonProcess(home, "--cores", "1", "--max-upload", "256K", "--max-queue", "" + MAX_QUEUE);
        http = daemon.http();
    }

    @AfterEach
    void deleteJobs() {
        http.get("/api/jobs")
                .forEach(job -> Http.expect(
                        204, http.call("DELETE", "/api/jobs/" + job.path("id").asText())));
        assertThat(daemon.log()).doesNotContain("Internal error");
    }

    @AfterAll
    static void stopDaemon() {
        daemon.close();
    }

    static void assertRefused(Output output, String advice) {
        assertThat(output.err()).contains(advice);
        assertThat(output.code()).isEqualTo(2);
    }

    static Path saved(NlSource model) {
        Path file = home.resolve(model.name());
        new NlWriter(model.parse()).save(file);
        return file;
    }

    static Output client(Object... words) {
        return TestMain.run(Stream.concat(Stream.of(words), Stream.of("--data", daemon.data()))
                .toArray());
    }
}
