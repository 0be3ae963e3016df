package dev.portfolio.internal.server;

import static dev.portfolio.internal.server.Http.expect;
import static dev.portfolio.internal.server.Http.form;
import static dev.portfolio.internal.server.Models.ENDLESS;
import static dev.portfolio.internal.server.Models.SMALL;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.portfolio.internal.model.Checker;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.Verdict;
import dev.portfolio.internal.model.io.NlSource;
import dev.portfolio.internal.model.io.PointFiles;
import dev.portfolio.internal.server.client.MultipartForm;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ApiTest extends WithDaemon {
    private static final String PARKED = "not-before=2999-01-01T00:00Z";

    @Test
    void aJobIsSolvedAndItsSolutionComesInThreeForms() {
        String id = http.submit(SMALL, "target=0.2501", "cores=8");
        JsonNode job = http.await(id, "finished");
        assertThat(job.path("state").asText()).isEqualTo("finished");
        assertThat(job.path("cores").asInt()).isOne();
        assertThat(checked(id, SMALL).objective())
                .isEqualTo(job.path("objective").asDouble())
                .isCloseTo(0.25, within(1e-3));
        assertThat(http.text("/api/jobs/" + id + "/solution?format=csv"))
                .startsWith("name,value\r\n")
                .contains("crates,2\r\n");
        JsonNode solution = http.get("/api/jobs/" + id + "/solution?format=json");
        assertThat(solution.path("variables").findValuesAsText("name")).containsExactlyInAnyOrder("crates", "litres");
        assertDescribed(
                "Solution",
                solution,
                "whyNoDuals",
                "rows",
                "explanation",
                "detail",
                "changes",
                "restricted",
                "goals",
                "poolStatus",
                "notes");
        assertDescribed("Job", http.job(id));
        assertDescribed("Status", http.get("/api/status"));
        assertThat(http.text("/metrics"))
                .contains(
                        "portfolio_interruptions_total{cause=\"worker_lost\"} 0",
                        "portfolio_http_responses_total{status=\"507\"} 0",
                        "portfolio_incumbents_total{heuristic=\"igma1\"}",
                        "portfolio_jobs_ended_total{state=\"failed\"}")
                .containsPattern("portfolio_jobs_ended_total\\{state=\"finished\"} [1-9]")
                .containsPattern("portfolio_http_request_seconds\\{route=\"POST /api/jobs\",quantile=\"0.99\"} \\d");
    }

    @Test
    void anInfeasibleJobFinishesWithItsProofAndNoSolution() {
        String id = http.submit(Models.infeasible());
        assertThat(http.await(id, "finished").path("status").asText()).isEqualTo("infeasible");
        assertThat(expect(404, http.call("GET", "/api/jobs/" + id + "/solution")))
                .contains("no feasible solution");
    }

    @Test
    void stopKeepsTheIncumbentAndAnotherJobStartsFromIt() {
        String id = http.submit(ENDLESS, "time=1h");
        double seen = http.await(id, "incumbent").path("objective").asDouble();
        assertThat(-checked(id, ENDLESS).objective()).isGreaterThanOrEqualTo(seen);
        JsonNode stopped = http.stop(id);
        assertThat(stopped.path("state").asText()).isEqualTo("stopped");
        assertThat(-checked(id, ENDLESS).objective())
                .isEqualTo(stopped.path("objective").asDouble());
        assertThat(http.stop(id)).isEqualTo(stopped);

        JsonNode first = http.await(http.submit(ENDLESS, "start-from=" + id), "incumbent");
        assertThat(first.path("heuristic").asText()).isEqualTo("start");
        assertThat(first.path("objective")).isEqualTo(stopped.path("objective"));
    }

    @Test
    void eventsResumeAfterADropAndAReaderThatNeverReadsHoldsNothingUp() throws IOException {
        MultipartForm form = form(ENDLESS, "time=1h", "pool=3").file("start", "zero.txt", zeroStart());
        String id = Http.json(expect(201, http.post(form))).path("id").asText();
        try (Socket idle = new Socket(
                URI.create(http.url()).getHost(), URI.create(http.url()).getPort())) {
            idle.getOutputStream()
                    .write(("GET /api/jobs/" + id + "/events HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer "
                                    + http.token() + "\r\n\r\n")
                            .getBytes(UTF_8));
            http.events(id, 0, event -> event.path("incumbent").asInt() == 2);
            int incumbents = http.stop(id).path("incumbents").asInt();
            List<JsonNode> rest = http.events(id, 1, event -> event.has("ended"));
            assertThat(rest.subList(0, rest.size() - 1))
                    .extracting(event -> event.path("incumbent").asInt())
                    .isEqualTo(IntStream.rangeClosed(2, incumbents).boxed().toList());
        }
        String solution = "/api/jobs/" + id + "/solution?format=json";
        assertThat(http.get(solution + "&incumbent=1").path("objective").asDouble())
                .isZero();
        assertThat(http.get(solution + "&alternative=1").path("variables"))
                .isNotEqualTo(http.get(solution).path("variables"));
    }

    @Test
    void aJobWithADeadlineGetsTimeWhileALongJobHoldsAllCores() {
        String longJob = http.submit(ENDLESS, "time=1h");
        double before = http.await(longJob, "incumbent").path("objective").asDouble();
        String urgent =
                http.submit(SMALL, "set=first=true", "until=" + Instant.now().plusSeconds(12));
        assertThat(http.await(urgent, "finished").path("objective").isNumber()).isTrue();
        http.events(longJob, 0, event -> event.path("turns").asInt() == 2);
        assertThat(http.job(longJob).path("objective").asDouble()).isGreaterThanOrEqualTo(before);
    }

    @Test
    void timesOfDayAreInTheSubmittersZone() {
        JsonNode job = http.job(http.submit(SMALL, "not-before=06:00", "zone=Asia/Kathmandu"));
        assertThat(LocalTime.ofInstant(Instant.parse(job.path("notBefore").asText()), ZoneId.of("UTC")))
                .isEqualTo("00:15");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            time=soon                      | positive length of time
            heuristics=imga1               | imga1
            prority=1                      | Did you mean
            until=25:00                    | time of day
            until=2001-01-01T06:00         | has passed
            zone=Mars/Olympus              | Europe/Berlin
            start-from=nothing             | no job
            sol=/tmp/plan.sol              | Unknown field
            config=settings.conf           | Unknown field
            set=ipopt.library=libmine.so   | Unknown setting
            set=worker.jvm-options=-Xmx1t  | Unknown setting
            set=akka.extensions=my.Class   | Unknown setting
            set=preset=../mine.conf        | preset
            set=oversubscribe=true         | operator
            set=objno=7                    | no objective number 7
            """)
    void aBadFieldIsRefusedWithItsCause(String field, String cause) {
        assertThat(expect(400, http.post(form(SMALL, field)))).contains(cause);
        assertThat(http.get("/api/jobs")).isEmpty();
    }

    @Test
    void aBadRequestIsRefusedWithItsCause() {
        assertThat(expect(400, http.post(new MultipartForm().file("model", "plan.nl", "var x;".getBytes(UTF_8)))))
                .contains("plan.nl");
        assertThat(expect(400, http.post(new MultipartForm().text("time", "1"))))
                .contains("model is missing");
        assertThat(expect(400, http.post(form(SMALL, "time=1", "until=06:00")))).contains("only one");
        assertThat(expect(400, http.call("POST", "/api/jobs"))).contains("multipart");
        assertThat(expect(
                        400,
                        http.send(http.request("/api/jobs")
                                .header("Content-Type", new MultipartForm().contentType())
                                .POST(BodyPublishers.ofString("nonsense")))))
                .contains("malformed");
        assertThat(expect(404, http.call("GET", "/api/jobs/nothing/events"))).contains("no job");
        assertThat(expect(404, http.call("GET", "/api/nothing"))).contains("openapi.json");
        expect(405, http.call("PUT", "/api/jobs"));
    }

    @Test
    void largeUploadsGet413HoweverTheyAreSent() throws IOException {
        byte[] padded = (new String(SMALL.bytes(), UTF_8) + "\n".repeat(300_000)).getBytes(UTF_8);
        MultipartForm plain = new MultipartForm().file("model", "big.nl", padded);
        HttpResponse<String> refused = http.post(plain);
        expect(413, refused);
        assertThat(refused.headers().firstValue("Connection")).contains("close");
        expect(
                413,
                http.send(http.request("/api/jobs")
                        .header("Content-Type", plain.contentType())
                        .POST(BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(plain.bytes())))));
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
            out.write(padded);
        }
        expect(413, http.post(new MultipartForm().file("model", "big.nl.gz", packed.toByteArray())));
    }

    @Test
    void aFullQueueAnswers429UntilThereIsRoom() {
        List<String> ids = IntStream.range(0, MAX_QUEUE)
                .mapToObj(i -> http.submit(SMALL, PARKED))
                .toList();
        HttpResponse<String> refused = http.post(form(SMALL));
        expect(429, refused);
        assertThat(refused.headers().firstValue("Retry-After")).isPresent();
        assertThat(http.stop(ids.get(0)).path("state").asText()).isEqualTo("stopped");
        expect(201, http.post(form(SMALL, PARKED)));
    }

    @Test
    void everythingButHealthAndThePageNeedsTheToken() throws IOException {
        Http stranger = new Http(http.url(), http.token().substring(1));
        http.get("/api/openapi.json")
                .path("paths")
                .properties()
                .forEach(path -> path.getValue().fieldNames().forEachRemaining(method -> {
                    if (!method.equals("parameters")) {
                        String address = path.getKey().replace("{id}", "any");
                        expect(
                                address.equals("/health") ? 200 : 401,
                                stranger.call(method.toUpperCase(Locale.ROOT), address));
                    }
                }));
        assertThat(stranger.call("GET", "/")
                        .headers()
                        .firstValue("Content-Security-Policy")
                        .orElseThrow())
                .contains("default-src 'none'");
        for (String file : List.of("token", "address", "portfolio.db", "portfolio.db-wal")) {
            assertThat(PosixFilePermissions.toString(
                            Files.getPosixFilePermissions(daemon.data().resolve(file))))
                    .isEqualTo("rw-------");
        }
        assertThat(daemon.log()).doesNotContain(http.token()).contains("http://127.0.0.1:");
    }

    @Test
    void namesStayTextInSqlHeadersAndCsv() {
        String id = http.submit(
                Models.small("=1+1", "a,\"b\""),
                "set=first=true",
                "name=plän'); DROP TABLE jobs;\r\nX-Extra: \"1\"/..");
        assertThat(http.await(id, "finished").path("name").asText())
                .isEqualTo("plän'); DROP TABLE jobs; X-Extra: \"1\"/..");
        HttpResponse<String> csv = http.call("GET", "/api/jobs/" + id + "/solution?format=csv");
        assertThat(csv.body()).contains("\n'=1+1,", "\n\"a,\"\"b\"\"\",");
        assertThat(csv.headers().firstValue("X-Extra")).isEmpty();
        assertThat(csv.headers().firstValue("Content-Disposition").orElseThrow())
                .matches("attachment; filename=\"[\\w.-]+\"; filename\\*=UTF-8''[\\w.%-]+");
    }

    private static byte[] zeroStart() {
        return ENDLESS.columnText().replace("\n", " 0\n").getBytes(UTF_8);
    }

    private static Verdict checked(String id, NlSource source) {
        Model model = source.parse();
        byte[] sol = http.text("/api/jobs/" + id + "/solution").getBytes(UTF_8);
        Verdict verdict = new Checker(model)
                .check(PointFiles.parse("download", sol, model).values());
        assertThat(verdict.isFeasible()).isTrue();
        return verdict;
    }

    private static void assertDescribed(String schema, JsonNode answer, String... absent) {
        JsonNode described = http.get("/api/openapi.json").at("/components/schemas/" + schema + "/properties");
        assertThat(Stream.concat(answer.properties().stream().map(Map.Entry::getKey), Stream.of(absent)))
                .containsExactlyInAnyOrderElementsOf(described::fieldNames);
    }
}
