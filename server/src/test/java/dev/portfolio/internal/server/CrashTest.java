package dev.portfolio.internal.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(400)
class CrashTest {
    private static final int KILLS = 4;

    private final Set<String> acknowledged = ConcurrentHashMap.newKeySet();
    private final Map<String, Double> shown = new ConcurrentHashMap<>();

    @TempDir
    Path home;

    @Test
    void everyAcknowledgedJobFinishesNoWorseThanItShowedAfterManyKills() throws Exception {
        long seed = System.nanoTime();
        Random random = new Random(seed);
        List<ProcessHandle> orphans = new ArrayList<>();
        for (int kill = 0; kill < KILLS; kill++) {
            try (DaemonProcess daemon = new DaemonProcess(home, "--cores", "1")) {
                Http http = daemon.http();
                // Most kills fall among submissions and starts. Every third waits for a search to be under way.
                if (kill % 3 == 0) {
                    awaitSearch(http);
                }
                CompletableFuture<Void> user = CompletableFuture.runAsync(() -> submitAndWatch(http));
                TimeUnit.MILLISECONDS.sleep(random.nextInt(600));
                orphans.addAll(daemon.kill());
                user.join();
            }
        }
        try (DaemonProcess daemon = new DaemonProcess(home, "--cores", "1")) {
            Http http = daemon.http();
            assertThat(shown).isNotEmpty();
            for (String id : acknowledged) {
                JsonNode job = http.await(id, "finished");
                assertThat(job.path("state").asText())
                        .as("seed %d: %s", seed, job)
                        .isEqualTo("finished");
                if (shown.containsKey(id)) {
                    JsonNode solution = http.get("/api/jobs/" + id + "/solution?format=json");
                    assertThat(solution.path("objective").asDouble())
                            .as("seed %d: %s", seed, job)
                            .isGreaterThanOrEqualTo(shown.get(id));
                }
            }
            assertThat(http.get("/api/jobs"))
                    .anyMatch(job -> job.path("turns").asInt() > 1
                            && shown.containsKey(job.path("id").asText()));
            Eventually.passes(() -> assertThat(orphans).noneMatch(CrashTest::isRunning));
            assertThat(daemon.terminate()).isZero();
            assertThat(home.resolve("tmp")).isEmptyDirectory();
        }
    }

    /** A process that has ended but that nobody has waited for has no command. */
    private static boolean isRunning(ProcessHandle process) {
        return process.isAlive() && process.info().command().isPresent();
    }

    /** The job is urgent enough to go first, and ends one second after its last improvement. */
    private void awaitSearch(Http http) {
        String id = http.submit(
                Models.ENDLESS, "time=1h", "stall=1", "priority=" + Math.min(1000, acknowledged.size() + 1));
        acknowledged.add(id);
        shown.put(id, http.await(id, "incumbent").path("objective").asDouble());
    }

    private void submitAndWatch(Http http) {
        try {
            for (int round = 0; ; round++) {
                if (round < 6) {
                    acknowledged.add(http.submit(Models.ENDLESS, "time=0.05"));
                }
                for (JsonNode job : http.get("/api/jobs")) {
                    if (job.hasNonNull("objective")) {
                        shown.merge(
                                job.path("id").asText(), job.path("objective").asDouble(), Math::max);
                    }
                }
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(40));
            }
        } catch (UncheckedIOException killed) {
            // That is how every round ends.
        }
    }

    @Test
    void afterAKillAJobGoesOnFromTheCheckpointThatItLastWrote() throws IOException {
        String id;
        try (DaemonProcess daemon = new DaemonProcess(home, "--cores", "1")) {
            id = daemon.http().submit(Models.ENDLESS, "time=1h", "pool=3");
            daemon.http().await(id, "incumbent");
            Eventually.passes(() -> assertThat(checkpoints(daemon)).isOne());
        }
        try (DaemonProcess daemon = new DaemonProcess(home, "--cores", "1")) {
            Http http = daemon.http();
            Eventually.passes(
                    () -> assertThat(http.text("/api/jobs/" + id + "/log")).contains("The search resumes"));
            http.stop(id);
            assertThat(checkpoints(daemon)).isZero();
        }
    }

    private static int checkpoints(DaemonProcess daemon) {
        try (Connection database = DriverManager.getConnection(
                        "jdbc:sqlite:" + daemon.data().resolve("portfolio.db"));
                Statement statement = database.createStatement();
                ResultSet count = statement.executeQuery("SELECT count(*) FROM checkpoints")) {
            return count.getInt(1);
        } catch (SQLException e) {
            throw new AssertionError(e);
        }
    }

    @Test
    void afterSigtermAJobGoesOnFromItsBestSolutionWithTheTimeItHasLeft() throws IOException {
        String id;
        String missed;
        JsonNode before;
        CompletableFuture<TestMain.Output> watcher;
        try (DaemonProcess daemon = new DaemonProcess(home, "--cores", "1")) {
            Http http = daemon.http();
            id = http.submit(Models.ENDLESS, "time=1h");
            watcher = CompletableFuture.supplyAsync(
                    () -> TestMain.run("watch", id, "--log", "json", "--data", daemon.data()));
            Eventually.passes(() -> assertThat(http.text("/metrics")).contains("portfolio_event_streams 1"));
            http.await(id, "incumbent");
            Instant soon = Instant.now().plusMillis(1000);
            missed = http.submit(Models.SMALL, "not-before=" + soon, "until=" + soon.plusNanos(1));
            before = http.job(id);
            assertThat(daemon.terminate()).isZero();
        }
        try (DaemonProcess daemon = new DaemonProcess(home, "--cores", "1", "--expire", "3s")) {
            Http http = daemon.http();
            assertThat(http.await(missed, "finished").path("message").asText()).contains("deadline passed");
            http.events(id, 0, event -> event.path("turns").asInt() == 2);
            JsonNode after = http.stop(id);
            assertThat(http.text("/api/jobs/" + id + "/log")).contains("The job is paused", "The search resumes");
            assertThat(after.path("seconds").asDouble())
                    .isGreaterThan(before.path("seconds").asDouble());
            assertThat(after.path("objective").asDouble())
                    .isGreaterThanOrEqualTo(before.path("objective").asDouble());
            assertThat(watcher.join().out().lines().filter(line -> line.contains("\"incumbent\"")))
                    .hasSize(after.path("incumbents").asInt());
            Eventually.passes(
                    () -> assertThat(http.get("/api/jobs")).as("expired jobs").isEmpty());
        }
    }
}
