package dev.portfolio.internal.display;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Rows of text for the terminal, the report or the docs. */
public final class Table {
    private static final String RIGHT = ">";

    private final List<String> headings;
    private final IntPredicate isRight;
    private final List<List<String>> rows;

    private Table(List<String> headings, List<List<String>> rows, IntPredicate isRight) {
        this.headings = headings;
        this.isRight = isRight;
        this.rows = rows;
    }

    /** Makes a row of each item. In headings such as {@code Name|>Count}, the mark aligns a column to the right. */
    public static <T> Table of(String headings, List<T> items, Function<T, List<String>> cells) {
        List<String> columns = List.of(headings.split("\\|"));
        return new Table(
                columns.stream().map(column -> column.replace(RIGHT, "")).toList(),
                items.stream().map(cells).toList(),
                k -> columns.get(k).startsWith(RIGHT));
    }

    /** Takes rows whose cells are ready. The columns that {@code isRight} accepts align to the right. */
    public static Table of(List<String> headings, List<List<String>> rows, IntPredicate isRight) {
        return new Table(headings, rows, isRight);
    }

    public String toText() {
        List<List<String>> all = new ArrayList<>(List.of(headings));
        all.addAll(rows);
        int[] widths = IntStream.range(0, headings.size())
                .map(k ->
                        all.stream().mapToInt(row -> row.get(k).length()).max().orElse(0))
                .toArray();
        StringBuilder text = new StringBuilder();
        for (List<String> row : all) {
            String line = join(row, "  ", (k, cell) -> {
                String blanks = " ".repeat(widths[k] - cell.length());
                return isRight.test(k) ? blanks + cell : cell + blanks;
            });
            text.append(line.replaceAll("\\p{Cc}", " ").stripTrailing()).append('\n');
        }
        return text.toString();
    }

    public String toMarkdown() {
        return markdownRow(headings) + "|---".repeat(headings.size()) + "|\n"
                + rows.stream().map(this::markdownRow).collect(Collectors.joining());
    }

    public String toHtml() {
        return html("<th%s>%s</th>");
    }

    /** Each heading is a button, for a page whose script sorts by it. */
    public String toSortableHtml() {
        return html("<th%s><button>%s</button></th>");
    }

    private String html(String heading) {
        return "<table><thead>" + htmlRow(heading, headings) + "</thead><tbody>\n"
                + rows.stream().map(row -> htmlRow("<td%s>%s</td>", row)).collect(Collectors.joining())
                + "</tbody></table>\n";
    }

    private String markdownRow(List<String> row) {
        return "| " + join(row, " | ", (k, cell) -> cell.replace("|", "\\|")) + " |\n";
    }

    private String htmlRow(String element, List<String> row) {
        String cells =
                join(row, "", (k, cell) -> element.formatted(isRight.test(k) ? " class=n" : "", Html.escape(cell)));
        return "<tr>" + cells + "</tr>\n";
    }

    private static String join(List<String> row, String separator, BiFunction<Integer, String, String> format) {
        return IntStream.range(0, row.size())
                .mapToObj(k -> format.apply(k, row.get(k)))
                .collect(Collectors.joining(separator));
    }
}
