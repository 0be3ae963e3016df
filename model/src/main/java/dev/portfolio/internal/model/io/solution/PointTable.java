package dev.portfolio.internal.model.io.solution;

import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.io.text.Messages;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Reads a point from a table with a row or a column for each variable. The model's names show the separator, where
 * the table begins and which column holds the names; the headings and the cells show which holds the values.
 */
public final class PointTable {
    private static final List<Character> SEPARATORS = List.of(';', ',', '|', '\t', '=', ':', Cells.BLANKS);
    private static final Set<String> NAME_HEADINGS = Set.of("name", "variable", "var", "varname", "variablename");

    /** Headings of the column of values, the surest first. */
    private static final List<Pattern> VALUE_HEADINGS = List.of(
            Pattern.compile("values?|val|wert|valeur|valore?|waarde"),
            Pattern.compile("(var|variable|solution|start|optimal)value|level|solution|start|primal|activity|x"));

    private static final Pattern OTHER_HEADINGS = Pattern.compile(
            "index|id|unnamed\\d*|[lu]b|(lower|upper)(bound)?|min|max|marginal|dual|rc|reducedcost|fixed|stale");

    private record Row(int line, List<String> cells) {
        String cell(int column) {
            return column < cells.size() ? cells.get(column) : "";
        }
    }

    private final String file;
    private final NamedValues values;

    public PointTable(String file, Model model) {
        this.file = file;
        values = new NamedValues(file, model);
    }

    public SavedPoint read(List<String> lines) {
        List<Row> rows = rows(lines);
        List<Row> named = rows.stream().filter(row -> names(row) > 0).toList();
        if (named.isEmpty()) {
            rows.stream().filter(row -> row.cells().size() > 1).forEach(row -> values.add(row.line(), row.cell(0), ""));
        } else if (named.size() == 1 && isHeadingOfColumns(named.get(0), rows)) {
            readAcross(named.get(0), rows);
        } else {
            readDown(named, rows);
        }
        return values.point();
    }

    /** Splits by the separator that lays bare the most names. A typed list may change it from line to line. */
    private List<Row> rows(List<String> lines) {
        char usual = Cells.BLANKS;
        long most = 0;
        for (char separator : SEPARATORS) {
            long count = lines.stream()
                    .filter(line -> line.indexOf(separator) >= 0 && showsName(Cells.split(line, separator)))
                    .count();
            if (count > most) {
                usual = separator;
                most = count;
            }
        }
        if (usual == ';') {
            values.expectDecimalComma();
        }
        List<Row> rows = new ArrayList<>();
        for (int k = 0; k < lines.size(); k++) {
            String text = lines.get(k).strip();
            List<String> cells = split(lines.get(k), usual);
            boolean comment =
                    text.startsWith("#") && !(cells.size() > 1 && cells.get(0).equals("#") && usual != Cells.BLANKS);
            if (!cells.isEmpty() && !comment && !text.matches("\"?sep=.*|[-=+|:\\s]+")) {
                rows.add(new Row(k + 1, cells));
            }
        }
        return rows;
    }

    private List<String> split(String line, char usual) {
        List<String> cells = Cells.split(line, usual);
        if (cells.stream().anyMatch(values::isVariable) && cells.size() > 1) {
            return cells;
        }
        for (char separator : SEPARATORS) {
            List<String> other = Cells.split(line, separator);
            if (other.size() > 1 && SavedNumbers.isNumber(other.get(other.size() - 1))) {
                // A name may hold the separator, as "total cost" does.
                int last = line.stripTrailing().lastIndexOf(separator);
                List<String> pair = other.size() == 2 || last < 0
                        ? other
                        : List.of(line.substring(0, last).strip(), other.get(other.size() - 1));
                if (pair.size() == 2 && values.isVariable(pair.get(0))) {
                    return pair;
                }
            } else if (other.size() == 1 && values.isVariable(other.get(0))) {
                return other;
            }
        }
        return cells;
    }

    private boolean showsName(List<String> cells) {
        return cells.size() > 1 && cells.stream().anyMatch(values::isVariable);
    }

    private long names(Row row) {
        return row.cells().stream().filter(values::isVariable).count();
    }

    private boolean isHeadingOfColumns(Row row, List<Row> rows) {
        return row.cells().stream().noneMatch(SavedNumbers::isNumber)
                && rows.stream().anyMatch(below -> below.line() > row.line() && hasValueUnder(row, below));
    }

    private boolean hasValueUnder(Row heading, Row row) {
        return IntStream.range(0, heading.cells().size())
                .anyMatch(k -> values.isVariable(heading.cell(k)) && SavedNumbers.isNumber(row.cell(k)));
    }

    private void readAcross(Row heading, List<Row> rows) {
        List<Row> points = rows.stream()
                .filter(row -> row.line() > heading.line() && hasValueUnder(heading, row))
                .toList();
        if (points.size() > 1) {
            throw values.error(points.get(1).line(), "there is a second row of values under the names. Keep one.");
        }
        Row point = points.get(0);
        requireHeadings(heading, point);
        for (int k = 0; k < heading.cells().size(); k++) {
            if (!heading.cell(k).isEmpty()) {
                values.add(point.line(), heading.cell(k), point.cell(k));
            }
        }
    }

    private void readDown(List<Row> named, List<Row> rows) {
        int width = named.stream().mapToInt(row -> row.cells().size()).max().orElseThrow();
        int names = IntStream.range(0, width)
                .boxed()
                .max(Comparator.comparingLong(k -> named.stream()
                        .filter(row -> values.isVariable(row.cell(k)))
                        .count()))
                .orElseThrow();
        List<Row> known = named.stream()
                .filter(row -> values.isVariable(row.cell(names)) && !isHeadings(row, names))
                .toList();
        if (known.isEmpty()) {
            return;
        }
        Optional<Row> headings = rows.stream()
                .filter(row -> row.line() < known.get(0).line() && row.cells().size() > 1 && !isData(row, names))
                .reduce((earlier, later) -> later);
        // A title of several words has more cells than a table that blanks part, and says nothing about its columns.
        Optional<Row> fitting = headings.filter(row -> row.cells().size() >= width || isHeadings(row, names));
        fitting.ifPresent(row -> known.forEach(entry -> requireHeadings(row, entry)));
        int column = valueColumn(known, names, width, fitting.orElse(new Row(NamedValues.NO_LINE, List.of())));
        int first = headings.map(Row::line).orElse(0);
        List<Row> passedOver = new ArrayList<>();
        for (Row row : rows) {
            if (row.line() <= first
                    || isHeadings(row, names)
                    || headings.filter(top -> top.cells().equals(row.cells())).isPresent()) {
                continue;
            }
            if (values.isVariable(row.cell(names)) || (isData(row, names) && SavedNumbers.isNumber(row.cell(column)))) {
                values.add(row.line(), row.cell(names), row.cell(column));
            } else if (row.line() > known.get(0).line() || names(row) > 0) {
                passedOver.add(row);
            }
        }
        if (!passedOver.isEmpty()) {
            values.warn(file + ", line " + passedOver.get(0).line()
                    + ": there is no variable with a value here, so it is passed over"
                    + (passedOver.size() > 1 ? ", like " + (passedOver.size() - 1) + " more." : "."));
        }
    }

    private boolean isHeadings(Row row, int names) {
        return NAME_HEADINGS.contains(plain(row.cell(names)))
                && row.cells().size() > 1
                && !(values.isVariable(row.cell(names)) && row.cells().stream().anyMatch(SavedNumbers::isNumber));
    }

    /** The default headings of pandas are numbers, and the one above its index is empty. */
    private boolean isData(Row row, int names) {
        return !row.cell(names).isEmpty()
                && !SavedNumbers.isNumber(row.cell(names))
                && !isHeadings(row, names)
                && !plain(row.cell(names)).equals("index")
                && row.cells().stream().anyMatch(SavedNumbers::isNumber);
    }

    private void requireHeadings(Row headings, Row row) {
        if (row.cells().size() > headings.cells().size()
                && SavedNumbers.isNumber(row.cell(headings.cells().size()))) {
            throw values.error(
                    row.line(),
                    "there are more cells than headings. If a comma is both the separator and the decimal mark,"
                            + " write a decimal point, or put the values in quotes.");
        }
    }

    private int valueColumn(List<Row> known, int names, int width, Row headings) {
        List<Integer> others =
                IntStream.range(0, width).filter(k -> k != names).boxed().toList();
        for (Pattern heading : VALUE_HEADINGS) {
            List<Integer> headed = IntStream.range(0, headings.cells().size())
                    .filter(k -> k != names
                            && heading.matcher(plain(headings.cell(k))).matches())
                    .boxed()
                    .toList();
            if (headed.size() == 1) {
                return headed.get(0);
            } else if (headed.size() > 1) {
                throw values.error(headings.line(), ambiguity(headed, headings));
            }
        }
        List<Integer> numeric = others.stream()
                .filter(k -> known.stream().anyMatch(row -> SavedNumbers.isNumber(row.cell(k))))
                .toList();
        List<Integer> likely = numeric.stream()
                .filter(k -> !OTHER_HEADINGS.matcher(plain(headings.cell(k))).matches())
                .filter(k -> numeric.size() == 1 || !isIndex(k, names, known, headings))
                .toList();
        if (likely.size() == 1) {
            return likely.get(0);
        } else if (numeric.isEmpty()) {
            return others.stream().filter(k -> k > names).findFirst().orElse(width);
        }
        int line = known.stream()
                .filter(row -> row.cells().size() == width)
                .findFirst()
                .orElseThrow()
                .line();
        throw values.error(line, ambiguity(likely.isEmpty() ? numeric : likely, headings));
    }

    /** Whether a column only numbers the rows: it comes first, and has no heading above others that do, or counts up. */
    private static boolean isIndex(int column, int names, List<Row> known, Row headings) {
        if (column > 0
                || names == 0
                || !known.stream().allMatch(row -> row.cell(0).matches("\\d{1,9}"))) {
            return false;
        }
        return (headings.cell(0).isEmpty() && !headings.cells().isEmpty())
                || IntStream.range(1, known.size())
                        .allMatch(k -> Integer.parseInt(known.get(k).cell(0))
                                > Integer.parseInt(known.get(k - 1).cell(0)));
    }

    private static String ambiguity(List<Integer> columns, Row headings) {
        List<String> labels = columns.stream()
                .map(k -> (k + 1) + (headings.cell(k).isEmpty() ? "" : " (" + Messages.quote(headings.cell(k)) + ")"))
                .toList();
        return "it is not clear which column holds the values: there are numbers in column "
                + String.join(" and ", labels)
                + ". Give one the heading \"value\", or remove the others. If a comma parts the cells, write numbers"
                + " with a decimal point.";
    }

    private static String plain(String heading) {
        return heading.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}]", "");
    }
}
