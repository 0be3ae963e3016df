package dev.portfolio.internal.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.portfolio.internal.model.io.NlSource;
import dev.portfolio.internal.server.client.MultipartForm;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A user of the HTTP API. A daemon that does not answer shows as an {@link UncheckedIOException}. */
record Http(String url, String token) {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    /** A submission of a model with its names, and further fields written {@code name=value}. */
    static MultipartForm form(NlSource model, String... fields) {
        MultipartForm form = new MultipartForm()
                .file("model", model.name(), model.bytes())
                .file("col", "model.col", model.columnText().getBytes(UTF_8))
                .file("row", "model.row", model.rowText().getBytes(UTF_8));
        for (String field : fields) {
            form.text(field.substring(0, field.indexOf('=')), field.substring(field.indexOf('=') + 1));
        }
        return form;
    }

    static JsonNode json(String text) {
        try {
            return JSON.readTree(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(URI.create(url + path))
                .timeout(Duration.ofMinutes(2))
                .header("Authorization", "Bearer " + token);
    }

    HttpResponse<String> send(HttpRequest.Builder request) {
        return send(request, BodyHandlers.ofString());
    }

    private <T> HttpResponse<T> send(HttpRequest.Builder request, HttpResponse.BodyHandler<T> body) {
        try {
            return CLIENT.send(request.build(), body);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    HttpResponse<String> call(String method, String path) {
        return send(request(path).method(method, BodyPublishers.noBody()));
    }

    HttpResponse<String> post(MultipartForm form) {
        return send(request("/api/jobs")
                .header("Content-Type", form.contentType())
                .POST(BodyPublishers.ofByteArray(form.bytes())));
    }

    String text(String path) {
        return expect(200, call("GET", path));
    }

    JsonNode get(String path) {
        return json(text(path));
    }

    JsonNode job(String id) {
        return get("/api/jobs/" + id);
    }

    JsonNode stop(String id) {
        return json(expect(200, call("POST", "/api/jobs/" + id + "/stop")));
    }

    String submit(NlSource model, String... fields) {
        return json(expect(201, post(form(model, fields)))).path("id").asText();
    }

    /** Reads a job's events after the given incumbent up to the first that matches, and then drops the connection. */
    List<JsonNode> events(String id, int after, Predicate<JsonNode> last) {
        List<JsonNode> events = new ArrayList<>();
        HttpRequest.Builder request = request("/api/jobs/" + id + "/events").header("Last-Event-ID", "" + after);
        try (Stream<String> lines = send(request, BodyHandlers.ofLines()).body()) {
            for (Iterator<String> rest =
                            lines.filter(line -> line.startsWith("data: ")).iterator();
                    rest.hasNext(); ) {
                JsonNode event = json(rest.next().substring("data: ".length()));
                events.add(event);
                if (last.test(event)) {
                    return events;
                }
            }
        }
        throw new AssertionError("The awaited event is not among " + events);
    }

    /** Waits for the first event of a kind: state, incumbent or finished. */
    JsonNode await(String id, String kind) {
        List<JsonNode> events =
                events(id, 0, event -> event.path("event").asText().equals(kind));
        return events.get(events.size() - 1);
    }

    static String expect(int status, HttpResponse<String> response) {
        assertThat(response.statusCode()).as(response.body()).isEqualTo(status);
        return response.body();
    }
}
