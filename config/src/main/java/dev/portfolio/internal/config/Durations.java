package dev.portfolio.internal.config;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Lengths of time as users write them: {@code 90}, {@code 0.5}, {@code 90s}, {@code 15m}, {@code 1h30m}, {@code inf}. */
public final class Durations {
    /** A phrase that follows "must be". */
    public static final String ACCEPTS = "a positive length of time such as 90, 0.5, 90s, 15m or 8h";

    /** About four months. Timers do not reach much further, and nobody who writes more means to wait for it. */
    private static final double UNLIMITED_SECONDS = 1e7;

    /** About three years. Anything longer is cut to this, so that sums of nanoseconds cannot overflow. */
    static final double LONGEST_SECONDS = 1e8;

    private static final Pattern PART =
            Pattern.compile("\\s*\\+?(\\d+(?:\\.\\d*)?|\\.\\d+)(e[+-]?\\d+)?\\s*([a-z]*)\\s*");

    private static final Pattern ENDLESS = Pattern.compile("(?i)\\s*(\\+?inf(inity|inite)?|unlimited)\\s*");

    private Durations() {}

    /** Whether a limit of that many seconds means no limit. */
    public static boolean isUnlimited(double seconds) {
        return seconds >= UNLIMITED_SECONDS;
    }

    /** Returns the seconds in a text, or empty if it is not a positive length of time. */
    public static Optional<Double> seconds(String text) {
        if (ENDLESS.matcher(text).matches()) {
            return Optional.of(LONGEST_SECONDS);
        }
        Matcher part = PART.matcher(text.toLowerCase(Locale.ROOT));
        double total = 0;
        for (int at = 0; at < text.length(); at = part.end()) {
            if (!part.region(at, text.length()).lookingAt()) {
                return Optional.empty();
            }
            boolean alone = at == 0 && part.end() == text.length();
            String number = part.group(1) + (part.group(2) == null ? "" : part.group(2));
            total += Double.parseDouble(number) * (alone && part.group(3).isEmpty() ? 1 : unit(part.group(3)));
        }
        return total > 0 ? Optional.of(Math.min(total, LONGEST_SECONDS)) : Optional.empty();
    }

    private static double unit(String name) {
        return switch (name) {
            case "ms" -> 1e-3;
            case "s", "sec", "second", "seconds" -> 1;
            case "m", "min", "minute", "minutes" -> 60;
            case "h", "hour", "hours" -> 3600;
            case "d", "day", "days" -> 86_400;
            default -> Double.NaN;
        };
    }
}
