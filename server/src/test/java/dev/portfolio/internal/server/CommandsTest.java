package dev.portfolio.internal.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.portfolio.internal.model.io.NlSource;
import dev.portfolio.internal.model.io.SolFile;
import dev.portfolio.internal.server.TestMain.Output;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class CommandsTest extends WithDaemon {

    @Test
    void submitFindsTheDaemonWithoutFlagsAndWaitsForTheSolution() throws Exception {
        Path model = saved(Models.SMALL);
        Process submit = DaemonProcess.command(
                        home, List.of(), List.of("submit", "small.nl", "--target", "0.2501", "--wait"))
                .start();
        String output = new String(submit.getInputStream().readAllBytes(), UTF_8);
        assertThat(submit.waitFor()).as(output).isZero();
        assertThat(output).contains("finished after", "Wrote small.sol");
        assertThat(SolFile.read(home.resolve("small.sol"), NlSource.read(model).parse()))
                .contains(2);
    }

    @Test
    void aJobIsListedStoppedWatchedFetchedAndDeleted() throws IOException {
        Path config = Files.writeString(home.resolve("night.conf"), "seed = 7\ntime = 2h");
        String id = client("submit", saved(Models.ENDLESS), "--config", config, "--priority", "3")
                .out()
                .strip();
        assertThat(http.job(id).at("/settings/seed").asText()).isEqualTo("7");
        http.await(id, "incumbent");
        assertThat(client("jobs").out()).containsPattern(id + " +running +feasible .* 3 .*for 2h00m +depot-siting");
        assertThat(client("stop", id).out()).contains("stopped after");

        List<String> events = client("watch", id, "--log", "json").out().lines().toList();
        assertThat(events.get(0)).startsWith("{\"event\":\"incumbent\"");
        assertThat(events.get(events.size() - 1)).startsWith("{\"event\":\"finished\"");

        Output result = client("result", id, "--json", "-", "--csv", home.resolve("plan.csv"));
        assertThat(Http.json(result.out()).path("objective"))
                .isEqualTo(http.job(id).path("objective"));
        assertThat(home.resolve("plan.csv")).content().contains("open[depot0],");

        assertThat(client("jobs", id, "--delete").code()).isZero();
        assertThat(client("jobs").err()).contains("No jobs");
    }

    @Test
    void aJobWithoutASolutionExitsWith1AndLeavesNoOldPlan() throws IOException {
        Path sol = Files.writeString(home.resolve("none.sol"), "yesterday: optimal");
        Output output = client("submit", saved(Models.infeasible()), "--wait", "--sol", sol);
        assertThat(output.code()).isOne();
        assertThat(output.out()).contains("infeasible");
        assertThat(sol).content().startsWith("Portfolio: infeasible problem").endsWith("objno 0 200\n");
        assertThat(output.out()).contains("portfolio explain");
        assertThat(sol).content().contains("portfolio explain");

        Path json = Files.writeString(home.resolve("none.json"), "yesterday");
        Path csv = Files.writeString(home.resolve("none.csv"), "yesterday");
        Files.writeString(sol, "yesterday");
        String id = http.get("/api/jobs").at("/0/id").asText();
        assertThat(client("result", id, "--sol", sol, "--json", json, "--csv", csv)
                        .code())
                .isOne();
        assertThat(sol).content().endsWith("objno 0 200\n");
        assertThat(json).content().contains("\"objective\":null", "\"status\":\"infeasible\"");
        assertThat(csv).hasContent("name,value");
    }

    @Test
    void inputsAreNotReplacedByTheWordThatNothingWasFound() throws IOException {
        Path model = saved(Models.infeasible());
        Path start = Files.writeString(home.resolve("start.sol"), "x 1");
        assertThat(client("submit", model, "--wait", "--start", start, "--sol", start)
                        .code())
                .isOne();
        assertThat(start).hasContent("x 1");
        assertRefused(client("submit", model, "--wait", "--sol", model), "Name another file");
    }

    @Test
    void aJobThatUsesAllItsTimeForNothingEndsOnTimeAndIsExplainedAfterwards() {
        Path sol = home.resolve("circle.sol");
        Output waited = client(
                "submit", saved(Models.unreachable()), "--wait", "--sol", sol, "--heuristics", "dive", "--time", "1");
        assertThat(waited.out()).contains("will find out why");
        assertThat(sol).content().contains("no feasible solution");

        Output result = client("result", "unreachable", "--json", "-");
        assertThat(result.code()).isOne();
        assertThat(result.err()).contains("These conflict:", "disc", "far");
        assertThat(Http.json(result.out()).at("/explanation/conflict/rows"))
                .map(JsonNode::asText)
                .contains("disc", "far");
        assertThat(http.job("unreachable").at("/violations/0/name").asText()).isIn("disc", "far");
    }

    @Test
    void theBoundAndTheGapAreShownLiveAndAtTheEnd() {
        String id = http.submit(Models.ENDLESS, "time=1h");
        http.await(id, "incumbent");
        JsonNode live = http.await(id, "bound");
        double objective = live.path("objective").asDouble();
        assertThat(live.path("gap").asDouble())
                .isPositive()
                .isEqualTo((live.path("bound").asDouble() - objective) / Math.max(0.01, Math.abs(objective)));
        assertThat(client("jobs").out()).contains("BOUND", "GAP", "%");
        assertThat(client("stop", id).out()).contains(", bound ", ", gap ");
        assertThat(http.job(id).path("bound").asDouble())
                .isLessThanOrEqualTo(live.path("bound").asDouble());
    }

    @Test
    void hugeTimesMeanNoLimit() {
        for (String limit : List.of("time=1e7", "time=1e300", "until=9999-12-31T23:59", "until=123456-01-01T00:00Z")) {
            String id = http.submit(Models.SMALL, limit, "not-before=2999-01-01T00:00Z");
            assertThat(client("jobs", id).out()).as(limit).contains("without a limit");
        }
    }

    @Test
    void mistakesExitWith2AndSayWhatToDo() throws IOException {
        Path wrong = Files.writeString(home.resolve("wrong-token"), "wrong");
        assertRefused(client("submit", saved(Models.SMALL), "--token-file", wrong), "token is missing or wrong");
        assertRefused(client("submit", saved(Models.SMALL), "--until", "dawn"), "such as 06:00");
        assertRefused(client("watch", "nothing"), "portfolio jobs");
        assertRefused(TestMain.run("jobs", "--data", home.resolve("elsewhere")), "portfolio serve");
        assertRefused(TestMain.run("jobs", "--url", "ftp://127.0.0.1"), "not a daemon's address");
        assertRefused(TestMain.run("serve", "--data", home.resolve("other"), "--expire", "30"), "with its unit");
    }

    @Test
    void aSecondDaemonOnTheSameFolderIsRefused() {
        assertRefused(client("serve", "--port", "0"), "Another daemon at " + daemon.url());
        assertThat(client("jobs").code()).isZero();
    }
}
