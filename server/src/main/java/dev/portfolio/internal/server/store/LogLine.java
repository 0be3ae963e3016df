package dev.portfolio.internal.server.store;

import java.time.Instant;

/** A sentence in a job's log. */
public record LogLine(Instant at, String text) {
    public static LogLine now(String text) {
        return new LogLine(Instant.now(), text);
    }
}
