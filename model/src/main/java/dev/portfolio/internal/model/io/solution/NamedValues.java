package dev.portfolio.internal.model.io.solution;

import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.io.solution.SavedNumbers.Mark;
import dev.portfolio.internal.model.io.text.Messages;
import dev.portfolio.internal.model.io.text.Numbers;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Collects the names and values that a reader finds in a file, and makes a point of them. */
final class NamedValues {
    static final int NO_LINE = 0;

    private static final Pattern NUMBERED = Pattern.compile("_s?var\\[([0-9]{1,9})]");
    private static final Pattern DECORATION = Pattern.compile("['\"\\h\\p{Cf}]");
    private static final int AMBIGUOUS = -2;
    private static final int ABSENT = -1;

    private record Entry(int line, String name, String value) {}

    private final String file;
    private final Model model;
    private final Map<String, Integer> exact = new HashMap<>();
    private final Map<String, Integer> loose = new HashMap<>();
    private final List<Entry> entries = new ArrayList<>();
    private final List<String> unknown = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();
    private boolean decimalCommaIsLikely;

    NamedValues(String file, Model model) {
        this.file = file;
        this.model = model;
        for (int j = 0; j < model.variableNames().size(); j++) {
            exact.merge(model.variableName(j), j, (first, second) -> AMBIGUOUS);
            loose.merge(loosely(model.variableName(j)), j, (first, second) -> AMBIGUOUS);
        }
    }

    boolean isVariable(String name) {
        return indexOf(name) != ABSENT;
    }

    void add(int line, String name, String value) {
        if (isVariable(name)) {
            entries.add(new Entry(line, name, value));
        } else {
            unknown.add(name);
        }
    }

    /** Says that the file is of a kind that is saved where the decimal mark is a comma. */
    void expectDecimalComma() {
        decimalCommaIsLikely = true;
    }

    void warn(String sentence) {
        warnings.add(sentence);
    }

    /** Returns the point, with NaN for what is left out. */
    SavedPoint point() {
        if (entries.isEmpty()) {
            throw noneMatches();
        }
        SavedPoint point = collect();
        if (Arrays.stream(point.values()).allMatch(Double::isNaN)) {
            throw error(NO_LINE, "no variable has a value. Give lines of a name and a value.");
        }
        return point;
    }

    SavedPoint withZeroForTheRest() {
        if (entries.isEmpty() && !unknown.isEmpty()) {
            throw noneMatches();
        }
        SavedPoint point = collect();
        return new SavedPoint(
                Arrays.stream(point.values())
                        .map(value -> Double.isNaN(value) ? 0 : value)
                        .toArray(),
                point.warnings());
    }

    InputException error(int line, String problem) {
        return new InputException(file + (line == NO_LINE ? "" : ", line " + line) + ": " + problem);
    }

    private SavedPoint collect() {
        double[] point = new double[model.variableCount()];
        Arrays.fill(point, Double.NaN);
        Mark mark = decimalMark();
        for (Entry entry : entries) {
            int j = indexOf(entry.name());
            double value = value(entry, mark);
            if (j == AMBIGUOUS) {
                throw error(
                        entry.line(),
                        "several variables are named " + Messages.quote(entry.name())
                                + ". Write _svar[1] for the first.");
            } else if (Double.isNaN(point[j])) {
                point[j] = value;
            } else if (!Double.isNaN(value) && point[j] != value) {
                throw error(
                        entry.line(),
                        Messages.quote(entry.name()) + " has another value on an earlier line. Keep one.");
            }
        }
        SavedPoint.warningAbout(file, unknown).ifPresent(warnings::add);
        return new SavedPoint(point, List.copyOf(warnings));
    }

    /** The mark matters only for values such as {@code 1,250}. The file's other values decide it where they can. */
    private Mark decimalMark() {
        List<Entry> doubtful = entries.stream()
                .filter(entry -> SavedNumbers.isAmbiguous(entry.value()))
                .toList();
        if (doubtful.isEmpty()) {
            return Mark.POINT;
        }
        List<Mark> shown =
                SavedNumbers.marksShownBy(entries.stream().map(Entry::value).toList());
        Entry first = doubtful.stream()
                .filter(entry -> entry.value().contains(","))
                .findFirst()
                .orElse(doubtful.get(0));
        Mark own = first.value().contains(",") ? Mark.COMMA : Mark.POINT;
        if (shown.equals(List.of(own)) || (shown.isEmpty() && own == Mark.POINT && !decimalCommaIsLikely)) {
            return own;
        } else if (shown.size() > 1 || (shown.isEmpty() && !decimalCommaIsLikely)) {
            throw error(
                    first.line(),
                    Messages.quote(first.value())
                            + " is ambiguous: its mark may be a decimal one, or part the thousands."
                            + " Save the values with a decimal point and without thousands separators.");
        }
        Mark mark = shown.isEmpty() ? own : shown.get(0);
        warn(file + " has values such as " + Messages.quote(first.value()) + ", which is read as "
                + Numbers.format(value(first, mark)) + ". If that is wrong, save it without thousands separators.");
        return mark;
    }

    private double value(Entry entry, Mark mark) {
        String found = Messages.quote(entry.value()) + " for " + Messages.quote(entry.name());
        double value = SavedNumbers.read(entry.value(), mark)
                .orElseThrow(() -> error(
                        entry.line(), "expected a name and a number, found " + found + ". Give a value such as 1.5."));
        if (Double.isInfinite(value)) {
            throw error(entry.line(), "the value " + found + " is infinite. Give a finite one.");
        }
        return value;
    }

    private InputException noneMatches() {
        String has = unknown.isEmpty() ? "" : " It has " + SavedPoint.some(unknown) + ".";
        String remedy = model.variableNames().isEmpty()
                ? " The model has no names, because its .col file is missing or of the wrong length. Supply that, or"
                        + " write _svar[1] for the first variable."
                : " Give names from " + (model.answersByName() ? "the model" : "the model's .col file") + ", such as "
                        + Messages.quote(model.variableName(0)) + ", each with its value, or a whole .sol file.";
        return new InputException(file + " names no variable of the model." + has + remedy);
    }

    private int indexOf(String name) {
        Integer known = exact.get(name);
        if (known != null) {
            return known;
        }
        Matcher numbered = NUMBERED.matcher(name);
        if (numbered.matches()) {
            int j = Integer.parseInt(numbered.group(1)) - 1;
            return j < model.variableCount() ? j : ABSENT;
        }
        return name.isEmpty() ? ABSENT : loose.getOrDefault(loosely(name), ABSENT);
    }

    /**
     * An accented letter may be saved as one character or as two, AMPL quotes subscripts where Pyomo does not, and
     * our CSV puts an apostrophe before a name that a spreadsheet would run.
     */
    private static String loosely(String name) {
        return DECORATION
                .matcher(Normalizer.normalize(name, Normalizer.Form.NFC))
                .replaceAll("");
    }
}
