package dev.portfolio.internal.bench.campaign;

import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.dataformat.csv.CsvMapper;
import com.fasterxml.jackson.dataformat.csv.CsvParser;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.io.text.TextFiles;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Best known values by model, and the sets that models belong to, from a CSV file or MINLPLib's .solu format. */
public final class References {
    public static final References NONE = new References("");

    private static final List<String> NAME_COLUMNS = List.of("name", "model", "instance");
    private static final List<String> VALUE_COLUMNS =
            List.of("best_known", "primalbound", "objective", "best", "value");
    private static final Set<String> NO_VALUE = Set.of("", "-", "na", "n/a", "nan", "inf", "-inf", "+inf");

    private final String file;
    private final Map<String, Double> values = new HashMap<>();
    private final Map<String, List<String>> sets = new HashMap<>();

    private References(String file) {
        this.file = file;
    }

    public static References read(Path file) {
        References references = new References(file.toString());
        String text = TextFiles.read(file);
        if (text.lines().anyMatch(line -> line.matches("\\s*=[a-z]+=\\s.*"))) {
            references.readSolu(text);
        } else {
            references.readCsv(text.strip());
        }
        return references;
    }

    public Optional<Double> valueOf(String model) {
        return Optional.ofNullable(values.get(model));
    }

    List<String> setsOf(String model) {
        return sets.getOrDefault(model, List.of());
    }

    Set<String> setNames() {
        Set<String> names = new TreeSet<>();
        sets.values().forEach(names::addAll);
        return names;
    }

    /** Only {@code =opt=} and {@code =best=} give a solution's value; the other marks are bounds and verdicts. */
    private void readSolu(String text) {
        for (String line : text.lines().toList()) {
            String[] words = line.strip().split("\\s+", -1);
            if (words[0].equals("=opt=") || words[0].equals("=best=")) {
                if (words.length < 3) {
                    throw new InputException(
                            file + " has the line \"" + line + "\". Write it as " + words[0] + " NAME VALUE.");
                }
                put(Instance.nameOf(words[1]), words[2]);
            }
        }
    }

    private void readCsv(String text) {
        String firstLine = text.lines().findFirst().orElse("");
        char separator = firstLine.contains(";") ? ';' : firstLine.contains("\t") ? '\t' : ',';
        List<List<String>> rows = parseCsv(text, separator);
        List<String> header = rows.stream()
                .limit(1)
                .flatMap(List::stream)
                .map(cell -> cell.toLowerCase(Locale.ROOT).replace(' ', '_'))
                .toList();
        int name = column(header, NAME_COLUMNS);
        int value = column(header, VALUE_COLUMNS);
        for (List<String> row : rows.subList(1, rows.size())) {
            String model = Instance.nameOf(cell(row, name));
            // Spreadsheets separate by semicolons where the comma is the decimal mark.
            put(model, separator == ';' ? cell(row, value).replace(',', '.') : cell(row, value));
            String names = cell(row, header.indexOf("sets"));
            sets.put(model, names.isEmpty() ? List.of() : List.of(names.split("\\s+", -1)));
        }
    }

    private List<List<String>> parseCsv(String text, char separator) {
        try (MappingIterator<List<String>> rows = new CsvMapper()
                .readerForListOf(String.class)
                .withFeatures(
                        CsvParser.Feature.WRAP_AS_ARRAY,
                        CsvParser.Feature.TRIM_SPACES,
                        CsvParser.Feature.SKIP_EMPTY_LINES)
                .with(CsvSchema.emptySchema().withColumnSeparator(separator))
                .readValues(text)) {
            return rows.readAll();
        } catch (IOException e) {
            throw new InputException(file + " is neither a CSV nor a .solu file. Check its quotation marks.", e);
        }
    }

    private int column(List<String> header, List<String> accepted) {
        return accepted.stream()
                .filter(header::contains)
                .findFirst()
                .map(header::indexOf)
                .orElseThrow(() -> new InputException("The first line of " + file + " names no column "
                        + String.join(" or ", accepted) + ". Start the file with the line: name,best_known"));
    }

    private static String cell(List<String> row, int column) {
        return column >= 0 && column < row.size() ? row.get(column).strip() : "";
    }

    private void put(String model, String text) {
        if (NO_VALUE.contains(text.toLowerCase(Locale.ROOT))) {
            return;
        }
        double value = number(text)
                .orElseThrow(() -> new InputException(
                        file + " gives " + model + " the value \"" + text + "\". Write a number, or leave it empty."));
        Double earlier = values.put(model, value);
        if (earlier != null && earlier != value) {
            throw new InputException(
                    file + " gives " + model + " two values, " + earlier + " and " + value + ". Keep one.");
        }
    }

    private static Optional<Double> number(String text) {
        try {
            return Optional.of(new BigDecimal(text).doubleValue()).filter(Double::isFinite);
        } catch (NumberFormatException e) {
            return Optional.empty();
        }
    }
}
