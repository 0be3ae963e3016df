package dev.portfolio.internal.model.io.mps;

import dev.portfolio.internal.model.io.quadratic.ModelText;
import dev.portfolio.internal.model.io.text.Messages;
import java.util.ArrayList;
import java.util.List;

/** The lines of an MPS file, each as its fields. Blank lines and comments are passed over. */
final class MpsLines extends ModelText {
    /** Where each field of the fixed format starts and ends, from 0. */
    private static final int[][] FIELDS = {{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}};

    private final boolean fixed;
    private final List<String> fields = new ArrayList<>();
    private int end = -1;

    /** In the fixed format, a name may hold blanks. They become underscores, as in SCIP. */
    MpsLines(String file, String text, boolean fixed) {
        super(file, text);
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
        } while (fields.isEmpty());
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
            if (!field.isEmpty()) {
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
