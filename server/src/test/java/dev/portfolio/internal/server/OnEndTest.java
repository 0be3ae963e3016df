package dev.portfolio.internal.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(180)
class OnEndTest {
    private static final String LATER = "not-before=2999-01-01T00:00Z";

    @TempDir
    Path home;

    @Test
    void theOperatorsCommandHearsOfEveryEndEvenAcrossARestart() throws IOException {
        String name = "$(touch injected); 'x";
        String first;
        try (DaemonProcess daemon = new DaemonProcess(home, "--cores", "1", "--on-end", "touch began; sleep 100")) {
            Http http = daemon.http();
            Http.expect(400, http.post(Http.form(Models.SMALL, "on-end=true")));
            Http.expect(400, http.post(Http.form(Models.SMALL, "set=on-end=true")));
            first = http.submit(Models.SMALL, "name=" + name, LATER);
            http.stop(first);
            Eventually.passes(() -> assertThat(home.resolve("began")).exists());
            assertThat(daemon.terminate()).isZero();
        }
        String command = "cat >> told; echo no mail today; exit 3";
        try (DaemonProcess daemon = new DaemonProcess(home, "--cores", "1", "--on-end", command)) {
            Http http = daemon.http();
            String second = http.submit(Models.SMALL, LATER);
            http.stop(second);
            Eventually.passes(
                    () -> assertThat(http.text("/api/jobs/" + second + "/log")).contains("exited with 3"));
            assertThat(Files.readAllLines(home.resolve("told")))
                    .map(Http::json)
                    .containsExactly(http.job(first), http.job(second));
            assertThat(http.job(first).path("name").asText()).isEqualTo(name);
            assertThat(daemon.log()).contains("says: no mail today");
            assertThat(home.resolve("injected")).doesNotExist();

            http.await(http.submit(Models.loading(2.5), "name=plant"), "finished");
            http.submit(Models.loading(4.25), "name=plant");
            Eventually.passes(() -> assertThat(home.resolve("told")).content().hasLineCount(4));
            JsonNode previous =
                    Http.json(Files.readAllLines(home.resolve("told")).get(3)).path("previous");
            assertThat(previous.path("objective").asDouble()).isEqualTo(-4.5);
            assertThat(previous.at("/changes/integer").asInt()).isOne();
        }
    }
}
