package dev.portfolio.internal.config;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Amounts of memory as users write them: {@code 512M}, {@code 8G}, {@code 1.5GB}, {@code 2 GiB}. Each unit is 1024 of the last. */
public final class Sizes {
    private static final Pattern SIZE = Pattern.compile("(\\d+(?:\\.\\d*)?|\\.\\d+) *(?:([kmgt])i?)?b?");
    private static final List<String> UNITS = List.of("k", "m", "g", "t");

    private Sizes() {}

    /** Returns the bytes in a text, or empty if it is not a size. A bare number is bytes. */
    public static Optional<Long> bytes(String text) {
        Matcher size = SIZE.matcher(text.strip().toLowerCase(Locale.ROOT));
        if (!size.matches()) {
            return Optional.empty();
        }
        int power = size.group(2) == null ? 0 : 1 + UNITS.indexOf(size.group(2));
        return Optional.of((long) Math.scalb(Double.parseDouble(size.group(1)), 10 * power));
    }

    /** Writes a size for a message, in a form that {@link #bytes} reads. */
    public static String text(long bytes) {
        return bytes < 1 << 30
                ? (bytes >> 20) + "M"
                : String.format(Locale.ROOT, "%.1fG", Math.scalb((double) bytes, -30));
    }
}
