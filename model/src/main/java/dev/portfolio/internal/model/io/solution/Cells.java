package dev.portfolio.internal.model.io.solution;

import java.util.ArrayList;
import java.util.List;

/**
 * Splits a line of a table. Beyond what CSV allows, a separator within brackets belongs to its cell, since people and
 * scripts write {@code flow[north,2],12.5} without quotes.
 */
final class Cells {
    /** Stands for any run of blanks and tabs. */
    static final char BLANKS = ' ';

    private Cells() {}

    /** Returns the cells, stripped and unquoted, without the empty ones at the end. */
    static List<String> split(String line, char separator) {
        List<String> cells = new ArrayList<>();
        int from = 0;
        while (from < line.length()) {
            int end = endOfCell(line, from, separator);
            String cell = line.substring(from, end).strip();
            if (separator != BLANKS || !(cell.isEmpty() || cell.equals("="))) {
                cells.add(unquote(cell));
            }
            from = end + 1;
        }
        while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
            cells.remove(cells.size() - 1);
        }
        return cells;
    }

    private static int endOfCell(String line, int from, char separator) {
        int depth = 0;
        int inBrackets = -1;
        boolean opensWithQuote = false;
        boolean quoted = false;
        boolean blank = true;
        for (int at = from; at < line.length(); at++) {
            char c = line.charAt(at);
            opensWithQuote |= blank && c == '"';
            blank &= c == ' ';
            if (opensWithQuote && c == '"') {
                quoted = !quoted;
            }
            if (quoted) {
                continue;
            }
            if (c == separator || (separator == BLANKS && c == '\t')) {
                if (depth == 0) {
                    return at;
                }
                inBrackets = inBrackets < 0 ? at : inBrackets;
            } else if (c == '[' || c == '(') {
                depth++;
            } else if ((c == ']' || c == ')') && depth > 0) {
                depth--;
            }
        }
        // A bracket that never closes protects nothing.
        return depth > 0 && inBrackets >= 0 ? inBrackets : line.length();
    }

    private static String unquote(String cell) {
        return cell.length() >= 2 && cell.startsWith("\"") && cell.endsWith("\"")
                ? cell.substring(1, cell.length() - 1).replace("\"\"", "\"").strip()
                : cell;
    }
}
