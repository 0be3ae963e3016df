package dev.portfolio.internal.model.io.solution;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Pattern;

/** Values as spreadsheets and data frames save them: with either decimal mark, grouped digits, or as truth values. */
public final class SavedNumbers {
    /** The decimal mark. The other of the two may group the digits. */
    enum Mark {
        POINT("\\.", ","),
        COMMA(",", "\\.");

        private final Pattern number;

        Mark(String decimal, String grouping) {
            String whole = "(\\d++|[1-9]\\d{0,2}([ '" + grouping + "]\\d{3})++|[1-9]\\d?(" + grouping + "\\d\\d)++"
                    + grouping + "\\d{3})";
            number = Pattern.compile(
                    "[+-]?(" + whole + "(" + decimal + "\\d*+)?|" + decimal + "\\d++)([ed][+-]?\\d++)?");
        }

        OptionalDouble read(String text) {
            String plain = plain(text);
            if (!number.matcher(plain).matches()) {
                return word(plain);
            }
            String digits = plain.replace(" ", "").replace("'", "").replace('d', 'e');
            return OptionalDouble.of(Double.parseDouble(
                    this == POINT
                            ? digits.replace(",", "")
                            : digits.replace(".", "").replace(',', '.')));
        }
    }

    private static final Set<String> TRUE = Set.of("true", "yes", "wahr", "vrai", "verdadero", "vero", "waar");
    private static final Set<String> FALSE = Set.of("false", "no", "falsch", "faux", "falso", "onwaar");
    private static final Set<String> MISSING = Set.of("", "nan", "-nan", "na", "n/a", "#n/a", "<na>", "none", "null");

    private SavedNumbers() {}

    /** Returns the value under the mark, or else under the other one. One that is missing is NaN. */
    static OptionalDouble read(String text, Mark mark) {
        OptionalDouble value = mark.read(text);
        return value.isPresent() ? value : (mark == Mark.POINT ? Mark.COMMA : Mark.POINT).read(text);
    }

    public static boolean isNumber(String text) {
        return read(text, Mark.POINT).isPresent() && !isMissing(text);
    }

    static boolean isMissing(String text) {
        return MISSING.contains(plain(text));
    }

    /** Whether the value depends on the mark, as that of {@code 1,250} does. */
    static boolean isAmbiguous(String text) {
        OptionalDouble point = Mark.POINT.read(text);
        OptionalDouble comma = Mark.COMMA.read(text);
        return point.isPresent() && comma.isPresent() && !point.equals(comma);
    }

    /** Returns the marks that some of these values can only be read with. */
    static List<Mark> marksShownBy(List<String> texts) {
        return texts.stream()
                .flatMap(text -> onlyMark(text).stream())
                .distinct()
                .toList();
    }

    private static Optional<Mark> onlyMark(String text) {
        boolean point = Mark.POINT.read(text).isPresent();
        return point == Mark.COMMA.read(text).isPresent()
                ? Optional.empty()
                : Optional.of(point ? Mark.POINT : Mark.COMMA);
    }

    private static OptionalDouble word(String plain) {
        if (TRUE.contains(plain) || FALSE.contains(plain)) {
            return OptionalDouble.of(TRUE.contains(plain) ? 1 : 0);
        } else if (MISSING.contains(plain)) {
            return OptionalDouble.of(Double.NaN);
        }
        return plain.endsWith("inf") || plain.endsWith("infinity")
                ? OptionalDouble.of(Double.POSITIVE_INFINITY)
                : OptionalDouble.empty();
    }

    /** Replaces typographic minus signs, blanks and apostrophes. */
    private static String plain(String text) {
        return text.replace('\u2212', '-')
                .replace('\u00a0', ' ')
                .replace('\u202f', ' ')
                .replace('\u2019', '\'')
                .strip()
                .toLowerCase(Locale.ROOT);
    }
}
