package dev.portfolio.internal.bench.report;

import dev.portfolio.internal.display.Html;
import dev.portfolio.internal.display.Table;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A table that reads the same in the terminal and in the HTML report.
 *
 * @param note how to read it
 */
public record TitledTable(String title, String note, List<String> headings, List<List<String>> rows) {
    /** The cell of a figure that does not exist. */
    public static final String NONE = "-";

    private static final Pattern FIGURE = Pattern.compile("-|-?\\d[\\d.E+-]*(%| to [\\d.]+)?");

    /** Returns the title and the indented rows. */
    public String toText() {
        return title + "\n" + table().toText().indent(2);
    }

    /** Returns a section of the report, or nothing if there are no rows. */
    String toHtml() {
        return rows.isEmpty()
                ? ""
                : "<section><h2>" + Html.escape(title) + "</h2><p class='note'>" + Html.escape(note)
                        + "</p><div class='scroll'>" + table().toSortableHtml() + "</div></section>\n";
    }

    private Table table() {
        Set<Integer> figures = IntStream.range(1, headings.size())
                .filter(column -> rows.stream()
                        .allMatch(row -> FIGURE.matcher(row.get(column)).matches()))
                .boxed()
                .collect(Collectors.toSet());
        return Table.of(headings, rows, figures::contains);
    }
}
