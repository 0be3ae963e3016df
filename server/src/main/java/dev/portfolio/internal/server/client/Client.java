package dev.portfolio.internal.server.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.portfolio.internal.cluster.tls.Pem;
import dev.portfolio.internal.model.io.NlSource;
import dev.portfolio.internal.server.local.Address;
import dev.portfolio.internal.server.messages.Refusal;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URLEncoder;
import java.security.cert.Certificate;
import java.util.List;
import java.util.function.Consumer;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLPeerUnverifiedException;

/** Calls a daemon. Its refusals arrive as {@link Refusal}s, and an {@link IOException} means that it did not answer. */
public final class Client {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int CONNECT_MILLIS = 10_000;

    /** Long enough for a daemon to check a large model. */
    private static final int ANSWER_MILLIS = 600_000;

    /** Many heartbeats. */
    private static final int SILENCE_MILLIS = 30_000;

    private final Address address;

    public Client(Address address) {
        this.address = address;
    }

    public String url() {
        return address.url();
    }

    public JsonNode submit(MultipartForm form) throws IOException {
        // A refused token would cut the upload short, and look like a fault of the network.
        status();
        byte[] body = form.bytes();
        HttpURLConnection connection = open("POST", "/api/jobs");
        connection.setRequestProperty("Content-Type", form.contentType());
        connection.setDoOutput(true);
        // Streaming also keeps Java from sending the job again when a connection breaks.
        connection.setFixedLengthStreamingMode(body.length);
        try (OutputStream out = connection.getOutputStream()) {
            out.write(body);
        }
        return JSON.readTree(text(connection));
    }

    public JsonNode status() throws IOException {
        return call("GET", "/api/status");
    }

    public JsonNode jobs(int limit) throws IOException {
        return call("GET", "/api/jobs?limit=" + limit);
    }

    public JsonNode job(String id) throws IOException {
        return call("GET", path(id));
    }

    /** Returns the job that a user means by an id, the start of one, or a name. */
    public JsonNode find(String job) throws IOException {
        // The path of a request cannot hold every name.
        return job.matches("\\w+") ? job(job) : call("GET", "/api/lookup?job=" + URLEncoder.encode(job, UTF_8));
    }

    /** Returns a part of a job that is JSON, such as {@code log}. */
    public JsonNode part(String id, String part) throws IOException {
        return call("GET", path(id) + "/" + part);
    }

    public NlSource model(JsonNode job) throws IOException {
        String route = path(job.path("id").asText()) + "/model?file=";
        try (InputStream model = body(open("GET", route + "model"))) {
            return NlSource.of(job.path("name").asText(), model.readAllBytes())
                    .withObjective(job.at("/settings/objno").asInt(1))
                    .withNames(text(open("GET", route + "col")), text(open("GET", route + "row")));
        }
    }

    public JsonNode stop(String id) throws IOException {
        return call("POST", path(id) + "/stop");
    }

    public void delete(String id) throws IOException {
        call("DELETE", path(id));
    }

    public String solution(String id, String query) throws IOException {
        return text(open("GET", path(id) + "/solution?" + query));
    }

    /** Hands over a job's events after the given incumbent, and returns the last: the job as it ended. */
    public JsonNode follow(String id, int after, Consumer<JsonNode> listener) throws IOException {
        HttpURLConnection connection = open("GET", path(id) + "/events");
        connection.setRequestProperty("Last-Event-ID", Integer.toString(after));
        connection.setReadTimeout(SILENCE_MILLIS);
        try (BufferedReader lines = new BufferedReader(new InputStreamReader(body(connection), UTF_8))) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                if (line.startsWith("data:")) {
                    JsonNode event = JSON.readTree(line.substring("data:".length()));
                    listener.accept(event);
                    if (event.path("event").asText().equals("finished")) {
                        return event;
                    }
                }
            }
        }
        throw new EOFException("the stream of events broke off");
    }

    private static String path(String id) {
        return "/api/jobs/" + URLEncoder.encode(id, UTF_8);
    }

    private JsonNode call(String method, String path) throws IOException {
        return JSON.readTree(text(open(method, path)));
    }

    private HttpURLConnection open(String method, String path) throws IOException {
        HttpURLConnection connection =
                (HttpURLConnection) URI.create(address.url() + path).toURL().openConnection();
        connection.setRequestMethod(method);
        connection.setRequestProperty(
                "Authorization", "Bearer " + address.token().text());
        connection.setInstanceFollowRedirects(false);
        connection.setConnectTimeout(CONNECT_MILLIS);
        connection.setReadTimeout(ANSWER_MILLIS);
        if (connection instanceof HttpsURLConnection secure && address.certificate() != null) {
            trust(secure, Pem.certificates(address.certificate()));
        }
        return connection;
    }

    /** A daemon that shows the very certificate that we hold is the right one, under whatever name it is reached. */
    private static void trust(HttpsURLConnection connection, List<Certificate> trusted) {
        connection.setSSLSocketFactory(Pem.trusting(trusted).getSocketFactory());
        connection.setHostnameVerifier((host, session) -> {
            try {
                return trusted.get(0).equals(session.getPeerCertificates()[0]);
            } catch (SSLPeerUnverifiedException e) {
                return false;
            }
        });
    }

    private static String text(HttpURLConnection connection) throws IOException {
        try (InputStream in = body(connection)) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }

    private static InputStream body(HttpURLConnection connection) throws IOException {
        int status = connection.getResponseCode();
        if (status / 100 == 2) {
            return connection.getInputStream();
        }
        try (InputStream error = connection.getErrorStream()) {
            if (error == null || !String.valueOf(connection.getContentType()).startsWith("application/json")) {
                throw new IOException("the answer was HTTP " + status + ", and not a daemon's");
            }
            throw new Refusal(status, JSON.readTree(error).path("error").asText("The answer was HTTP " + status + "."));
        }
    }
}
