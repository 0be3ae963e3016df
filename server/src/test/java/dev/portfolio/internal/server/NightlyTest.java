package dev.portfolio.internal.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.portfolio.internal.model.io.NlSource;
import dev.portfolio.internal.server.TestMain.Output;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Jobs that come back every night under one name. */
class NightlyTest extends WithDaemon {
    private static final String NAME = "north/plant 7";

    @Test
    void oneLinePlansEveryNightFromTheLatestPlan() {
        Output first = night(Models.loading(2.5, "old"));
        assertThat(first.err()).contains("starts afresh");
        assertThat(night(Models.loading(0.5)).err()).contains(id(first));
        assertThat(client("result", NAME, "--sol", "-").err())
                .contains("infeasible", "These conflict:", "The last good plan is that of job " + id(first))
                .doesNotContain(", bound");

        Output third = night(Models.loading(4.25, "new"));
        assertThat(third.err()).contains("The start is the plan of job " + id(first), "does not have: \"old\"");
        assertThat(http.job(id(third)).path("startedFrom").asText()).isEqualTo(id(first));
        assertThat(client("log", NAME).out()).contains("Turn 1 begins", "The start has values for 2", "optimal");
        assertThat(client("diff", NAME).out())
                .startsWith("From " + id(first) + " (objective -4.5) to " + id(third) + " (objective -8.25).")
                .containsSubsequence("crates  2 -> 4", "litres  0.5 -> 0.25", "second:", "new", "first:", "old");
        assertThat(client("diff", id(third), id(first).substring(0, 6)).out()).contains("crates  4 -> 2");
        assertRefused(client("diff", id(first)), "No earlier job");

        Path sol = home.resolve("tonight.sol");
        assertThat(client("result", NAME, "--sol", sol).code()).isZero();
        assertThat(client("diff", sol, NAME).out()).contains("No value has changed");
    }

    @Test
    void aStoredModelIsDownloadedAndRunAgainWithItsSettings() {
        NlSource model = Models.loading(2.5);
        String id = http.submit(model, "name=kept", "seed=7", "priority=2", "time=90", "not-before=2999-01-01T00:00Z");
        assertThat(client("result", "kept", "--model", home.resolve("back.nl")).code())
                .isZero();
        NlSource back = NlSource.read(home.resolve("back.nl"));
        assertThat(back.bytes()).isEqualTo(model.bytes());
        assertThat(back.columnText() + back.rowText()).isEqualTo(model.columnText() + model.rowText());

        Path csv = home.resolve("again.csv");
        Path sol = home.resolve("again.sol");
        Output output = client(
                "submit", "--again", id, "--gap", "1e-7", "--preset", "default", "--wait", "--sol", sol, "--csv", csv);
        assertThat(output.code()).isZero();
        assertThat(csv).content().contains("crates,2");
        JsonNode again = http.job("kept");
        assertThat(again.path("id").asText()).isNotEqualTo(id);
        assertThat(again.path("settings").toString()).contains("\"seed\":\"7\"", "\"gap\":\"1e-7\"", "preset");
        assertThat(again.path("priority").asInt()).isEqualTo(2);
        assertThat(again.path("time").asInt()).isEqualTo(90);
        assertRefused(client("submit", "--again", "nothing"), "no job");
        assertRefused(client("submit"), "Give either a model or --again");
    }

    @Test
    void aNameDeletesOneJobAndOnlyThroughTheCommand() {
        String older = http.submit(Models.SMALL, "name=twin", "not-before=2999-01-01T00:00Z");
        String newer = http.submit(Models.SMALL, "name=twin", "not-before=2999-01-01T00:00Z");
        Http.expect(404, http.call("DELETE", "/api/jobs/twin"));
        assertRefused(client("jobs", newer.substring(0, 2)), "no job");
        assertThat(client("jobs", "twin", "--delete").err()).contains(newer);
        assertThat(client("stop", "twin").out()).contains(older);
    }

    @Test
    void aStartMayNameVariablesThatAreGone() throws IOException {
        Path start = Files.writeString(home.resolve("start.csv"), "value;name\n2;crates\n1,5;litres\n3;pallets\n");
        Output output = client("submit", saved(Models.SMALL), "--start", start);
        assertThat(output.err()).contains("does not have: \"pallets\"");
        assertThat(http.await(id(output), "incumbent").path("heuristic").asText())
                .isEqualTo("start");
        assertThat(client("log", id(output)).out()).contains("pallets");
    }

    @Test
    void waitingForAPoolLeavesNoRunnerUpOfYesterday() throws IOException {
        Path stale = Files.writeString(home.resolve("pool.40.sol"), "yesterday");
        Path start = Files.writeString(home.resolve("poor.txt"), "crates 0\nlitres 2\n");
        Path sol = home.resolve("pool.sol");
        client("submit", saved(Models.SMALL), "--wait", "--pool", "40", "--start", start, "--sol", sol);
        assertThat(home.resolve("pool.2.sol")).content().contains("feasible solution");
        assertThat(stale).doesNotExist();
    }

    @Test
    void everyFileOfAJobHasItsPrices() {
        Path sol = home.resolve("priced.sol");
        Path rows = home.resolve("priced.csv");
        Path json = home.resolve("priced.json");
        Path report = home.resolve("priced.html");
        Output output = client(
                "submit",
                saved(Models.loading(2.5)),
                "--name",
                "priced",
                "--wait",
                "--sol",
                sol,
                "--rows",
                rows,
                "--json",
                json,
                "--report",
                report);

        assertThat(output.code()).as(output.err()).isZero();
        assertThat(sol)
                .content()
                .contains(
                        "objective -4.5;\nbound ",
                        "\n-1\n0\n0.5\n2\nobjno 0 0\n",
                        "\nrc\n",
                        "\nlower_bound_duals\n",
                        "\nupper_bound_duals\n",
                        "\nbestbound\n");
        assertThat(rows).content().contains("room,,2.5,2.5,0,-1", "some,1,2,,1,0");
        assertThat(json).content().contains("\"duals\":[-1.0,0.0]", "\"rowNames\":[\"room\",\"some\"]");
        JsonNode result = Http.json(client("result", "priced", "--json", "-").out());
        assertThat(result.fieldNames())
                .toIterable()
                .contains("id", "incumbent", "heuristic", "variables")
                .contains(
                        "version",
                        "model",
                        "sense",
                        "reason",
                        "workers",
                        "alternatives",
                        "release",
                        "date",
                        "seed",
                        "settings",
                        "work",
                        "repeatable");
        assertThat(result.at("/solution/crates").asInt()).isEqualTo(2);
        assertThat(result.path("modelSha256").asText())
                .isEqualTo(NlSource.read(home.resolve("loading.nl")).sha256());
        assertThat(List.of("incumbents", "heuristics", "latencyMillis"))
                .noneMatch(field -> result.path(field).isEmpty());
        assertThat(report).content().contains("priced: optimal");
        assertThat(client("diff", json, "priced").out()).contains("No value has changed");
    }

    @Test
    void aRunningJobSaysWhyItHasNeitherPricesNorAReport() {
        String id = http.submit(Models.ENDLESS, "time=1h");
        http.await(id, "incumbent");

        assertThat(client("result", id, "--json", "-").out())
                .contains("\"duals\":null", "once a turn of the job has ended");
        assertRefused(client("result", id, "--report", "-"), "no report until it ends");
        http.stop(id);
        assertThat(client("result", id, "--report", "-").out()).contains("feasible");
    }

    @Test
    void aJobOnCountedWorkHasNoTimeLimitAndRepeatsUnlessItIsCutShort() {
        String first = http.submit(Models.ENDLESS, "work=0.2", "seed=3");
        JsonNode ended = http.await(first, "finished");
        assertThat(ended.path("reason").asText()).isEqualTo("work");
        assertThat(ended.path("time").asDouble()).isEqualTo(1e8);
        assertThat(client("submit", "--again", first, "--wait", "--sol", "-").out())
                .contains("It is repeatable");
        JsonNode one = http.get("/api/jobs/" + first + "/solution?format=json");
        JsonNode other = http.get("/api/jobs/depot-siting/solution?format=json");
        assertThat(other.path("solution")).isEqualTo(one.path("solution"));
        assertThat(other.path("incumbents").findValues("work"))
                .isNotEmpty()
                .isEqualTo(one.path("incumbents").findValues("work"));

        String cut = http.submit(Models.ENDLESS, "work=1000");
        http.await(cut, "incumbent");
        http.stop(cut);
        assertThat(client("jobs", cut).out()).contains("not repeatable, because the job was stopped");
    }

    @Test
    void aSeriesStaysCloseToItsLastPlanFromItsSecondNightOn() {
        String[] series = {"name=close", "start-from=close", "max-changes=0"};
        JsonNode first = http.await(http.submit(Models.loading(2.5), series), "finished");
        assertThat(first.path("warnings").toString()).contains("max-changes does not apply");

        JsonNode second = http.await(http.submit(Models.loading(4.25), series), "finished");
        assertThat(second.path("objective").asDouble()).isEqualTo(-6.25);
        assertThat(second.path("changes").asText()).isEqualTo("0");
        assertThat(second.path("restricted").asBoolean()).isTrue();
        assertThat(client("jobs", "close").out()).contains(second.at("/notes/0").asText("a note"));

        assertRefused(client("submit", "--again", "close", "--freeze", "crate"), "matches no variable");
        assertRefused(client("submit", saved(Models.SMALL), "--max-changes", "1"), "there is none");
    }

    private static Output night(NlSource model) {
        Output output = client("submit", saved(model), "--name", NAME, "--start-from", NAME);
        http.await(id(output), "finished");
        return output;
    }

    private static String id(Output submitted) {
        assertThat(submitted.code()).as(submitted.err()).isZero();
        return submitted.out().strip();
    }
}
