package dev.portfolio.internal.server.store;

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

    /** Nobody plans this far ahead, so a longer time is a way to write "no limit". */
    private static final Duration LONGEST_LIMIT = Duration.ofDays(1000);

    public static boolean isUnlimited(double seconds) {
        return seconds >= LONGEST_LIMIT.toSeconds();
    }

    /** A budget of so many seconds, which may be infinite. */
    public static Duration budgetOf(double seconds) {
        return isUnlimited(seconds) ? UNLIMITED : Duration.ofMillis((long) Math.ceil(1000 * seconds));
    }

    /** How much longer a job may run from now on, which is zero or less once its time is up. */
    public Duration left(Duration used, Instant now) {
        Duration limit = budget != null ? budget : Duration.between(now, until);
        if (isUnlimited((double) limit.toSeconds())) {
            return UNLIMITED;
        }
        return budget != null ? budget.minus(used) : limit;
    }
}
