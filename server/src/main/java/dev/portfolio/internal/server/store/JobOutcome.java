package dev.portfolio.internal.server.store;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * How a job ended.
 *
 * @param status what is known of the model, in the words of {@code portfolio run}
 * @param reason why the search ended, as one word
 * @param message the same as a sentence, where there is more to say
 * @param caveat why the status is not to be relied on, if it is not
 */
public record JobOutcome(
        Instant at,
        String status,
        String reason,
        @Nullable String message,
        @Nullable String caveat) {
    public JobOutcome(Instant at, String status, String reason, @Nullable String message) {
        this(at, status, reason, message, null);
    }
}
