package dev.portfolio.internal.server.store;

import dev.portfolio.internal.config.Durations;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** When a job may run. It has exactly one of a budget and a deadline. */
public record Timing(
        @Nullable Duration budget,
        @Nullable Instant until,
        @Nullable Instant notBefore) {

    /** Stands for a budget without a limit, in the database and in the API too. */
    public static final Duration UNLIMITED = Duration.ofSeconds(100_000_000);

    /** A budget of so many seconds, which may be infinite. */
    public static Duration budgetOf(double seconds) {
        return Durations.isUnlimited(seconds) ? UNLIMITED : Duration.ofMillis((long) Math.ceil(1000 * seconds));
    }

    /** How much longer a job may run from now on, which is zero or less once its time is up. */
    public Duration left(Duration used, Instant now) {
        Duration limit = budget != null ? budget : Duration.between(now, until);
        if (Durations.isUnlimited((double) limit.toSeconds())) {
            return UNLIMITED;
        }
        return budget != null ? budget.minus(used) : limit;
    }
}
