package dev.portfolio.internal.model.io.mps;

import dev.portfolio.internal.model.io.quadratic.ModelText;
import dev.portfolio.internal.model.io.text.Messages;
import dev.portfolio.internal.model.io.text.ModelInput;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The lines of an MPS file, each as its fields. Blank lines and comments are passed over. */
final class MpsLines extends ModelText {
    /** Where each field of the fixed format starts and ends, from 0. */
    private static final int[][] FIELDS = {{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}};

    private final boolean fixed;
    private final List<String> fields = new ArrayList<>();
    private final Predicate<String> isName;
    private final List<String> openingComments = new ArrayList<>();
    private boolean opening = true;
    private int end = -1;

    /** The first set of sides, ranges or bounds in this section. Further ones are alternatives, and are not used. */
    private @Nullable String firstSet;

    /** In the fixed format, a name may hold blanks. They become underscores, as in SCIP. */
    MpsLines(ModelInput source, String text, boolean fixed, Predicate<String> isName) {
        super(source, text);
        this.isName = isName;
        this.fixed = fixed;
    }

    void advance() {
        do {
            if (end + 1 >= text.length()) {
                throw truncated("ENDATA");
            }
            mark = end + 1;
            end = text.indexOf('\n', mark);
            end = end < 0 ? text.length() : end;
            fields.clear();
            if (text.charAt(mark) != '*' && !(fixed && isIndented() && splitByPlace())) {
                splitAtBlanks();
            }
            dropComment();
            if (opening && text.charAt(mark) == '*') {
                openingComments.add(text.substring(mark, end));
            }
        } while (fields.isEmpty());
        opening &= !word(0).equals("COLUMNS");
    }

    /** Returns the comment lines before COLUMNS. */
    List<String> openingComments() {
        return openingComments;
    }

    void beginSection() {
        firstSet = null;
    }

    boolean isFirstSet(String name) {
        firstSet = firstSet == null ? name : firstSet;
        if (!firstSet.equals(name)) {
            warn(
                    "set after " + firstSet,
                    "the entries of " + Messages.quote(name)
                            + " are passed over, because only the first set of a section counts: "
                            + Messages.quote(firstSet));
        }
        return firstSet.equals(name);
    }

    int indent() {
        int at = mark;
        while (isBlank(text.charAt(at))) {
            at++;
        }
        return at - mark;
    }

    /** Returns a field in upper case. */
    String word(int k) {
        return field(k).toUpperCase(Locale.ROOT);
    }

    boolean isIndented() {
        return isBlank(text.charAt(mark));
    }

    void requireNoMore() {
        requireOnlyComments(end, '*', "ENDATA");
    }

    int size() {
        return fields.size();
    }

    String field(int k) {
        if (k >= fields.size()) {
            throw error("the line ends where another field belongs");
        }
        return fields.get(k);
    }

    double number(int k) {
        return number(field(k));
    }

    void requireAtMost(int count) {
        if (fields.size() > count) {
            throw error("expected the end of the line, found " + Messages.quote(fields.get(count)));
        }
    }

    /** A comment begins at a lone dollar sign or, after a line's first two fields, at any field with one in front that is not a name. */
    private void dropComment() {
        for (int k = 0; k < fields.size(); k++) {
            String field = fields.get(k);
            boolean lone = field.equals("$") || (k == 0 && field.equals("*"));
            if ((lone || (k > 1 && field.startsWith("$"))) && !isName.test(field)) {
                fields.subList(k, fields.size()).clear();
            }
        }
    }

    private void splitAtBlanks() {
        fields.clear();
        int start = mark;
        for (int at = mark; at <= end; at++) {
            if (at == end || isBlank(text.charAt(at))) {
                if (at > start) {
                    fields.add(text.substring(start, at));
                }
                start = at + 1;
            }
        }
    }

    /** Fails if anything stands between the fields. */
    private boolean splitByPlace() {
        int covered = 0;
        for (int[] place : FIELDS) {
            if (!piece(covered, place[0]).isEmpty()) {
                return false;
            }
            String field = piece(place[0], place[1]);
            if (covered > FIELDS[1][0] && field.startsWith("$") && !isName.test(field)) {
                return true;
            } else if (!field.isEmpty()) {
                fields.add(field.replace(' ', '_'));
            }
            covered = place[1];
        }
        return piece(covered, end - mark).isEmpty();
    }

    private String piece(int from, int to) {
        return text.substring(Math.min(end, mark + from), Math.min(end, mark + Math.max(from, to)))
                .strip();
    }
}
