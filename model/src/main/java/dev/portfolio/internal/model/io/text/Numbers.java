package dev.portfolio.internal.model.io.text;

import java.util.Locale;

/** Numbers as text, the same in every locale. */
public final class Numbers {
    private static final double LARGEST_PLAIN_INTEGER = 1e18;

    private Numbers() {}

    /** Writes digits that read back to the same double, and an integer without a fraction. */
    public static String format(double value) {
        return value == Math.rint(value) && Math.abs(value) < LARGEST_PLAIN_INTEGER
                ? Long.toString((long) value)
                : Double.toString(value);
    }

    /**
     * Reads a decimal number, or any usual spelling of infinity and NaN.
     *
     * @throws NumberFormatException for anything else, Java's own {@code 1d} and {@code 1f} included
     */
    public static double parse(String text) {
        char last = text.isEmpty() ? ' ' : text.charAt(text.length() - 1);
        if ((last >= '0' && last <= '9') || last == '.') {
            return Double.parseDouble(text);
        }
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "inf", "+inf", "infinity", "+infinity" -> Double.POSITIVE_INFINITY;
            case "-inf", "-infinity" -> Double.NEGATIVE_INFINITY;
            case "nan", "-nan" -> Double.NaN;
            default -> throw new NumberFormatException(text);
        };
    }
}
