package dev.portfolio.internal.server.http;

import io.javalin.http.Context;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The web page's files. They are listed here because they are served without the token. */
final class WebFiles {
    static final String INDEX = "index.html";
    static final List<String> PUBLIC = List.of(
            INDEX,
            "icon.svg",
            "theme.css",
            "views.css",
            "api.js",
            "app.js",
            "changes.js",
            "chart.js",
            "dom.js",
            "format.js",
            "job.js",
            "queue.js",
            "rows.js",
            "solution.js",
            "submit.js",
            "verdict.js");

    private static final Map<String, String> TYPES = Map.of(
            "html", "text/html; charset=utf-8",
            "css", "text/css; charset=utf-8",
            "js", "text/javascript; charset=utf-8",
            "json", "application/json",
            "svg", "image/svg+xml");

    private WebFiles() {}

    static void send(String name, Context context) throws IOException {
        try (InputStream in = WebFiles.class.getResourceAsStream("/dev/portfolio/internal/server/web/" + name)) {
            context.contentType(Objects.requireNonNull(TYPES.get(name.substring(name.indexOf('.') + 1))))
                    .result(Objects.requireNonNull(in, name).readAllBytes());
        }
    }
}
