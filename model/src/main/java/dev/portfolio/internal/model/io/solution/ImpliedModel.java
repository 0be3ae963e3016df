package dev.portfolio.internal.model.io.solution;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.io.nl.BinarySolReader;
import dev.portfolio.internal.model.io.nl.TextSolReader;
import dev.portfolio.internal.model.io.text.Gzip;
import dev.portfolio.internal.model.io.text.TextFiles;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Stands in for the model of a solution file, with just enough for {@code PointFiles} to read the file. */
public final class ImpliedModel {
    private static final Pattern XML_NAME = Pattern.compile("<variable\\s[^>]*?name=\"([^\"]*)\"");

    private ImpliedModel() {}

    /**
     * Returns a model with the counts of a .sol file, or else with every name that may be a variable's.
     *
     * @param other another solution of the same model, which may name variables that the first leaves out as 0
     */
    public static Model of(String name, byte[] content, byte[] other) {
        byte[] bytes = Gzip.unpack(name, content);
        String text = TextFiles.decode(bytes);
        List<String> lines = Stream.of(text.split("\n", -1)).map(String::strip).toList();
        if (lines.contains("Options")) {
            TextSolReader.Counts counts = new TextSolReader(name, lines).counts();
            // A damaged count must not be what fills the memory.
            return sized(
                    (int) Math.max(0, Math.min(counts.variables(), Math.max(lines.size(), 1 << 24))),
                    (int) Math.max(0, counts.rows()),
                    List.of());
        }
        List<String> own = BinarySolReader.recognises(bytes) ? List.of() : names(text);
        if (own.isEmpty()) {
            throw new InputException("Cannot tell the variables of " + name + ". Give its model with --model.");
        }
        List<String> names = Stream.concat(own.stream(), names(TextFiles.decode(Gzip.unpack(name, other))).stream())
                .distinct()
                .toList();
        return sized(names.size(), 0, names);
    }

    private static List<String> names(String text) {
        if (PointJson.recognises(text)) {
            return words(text);
        } else if (PointXml.recognises(text)) {
            return XML_NAME.matcher(text).results().map(name -> name.group(1)).toList();
        }
        return text.lines().flatMap(line -> nameIn(line).stream()).toList();
    }

    /** Those that name no variable get no value. */
    private static List<String> words(String json) {
        List<String> words = new ArrayList<>();
        try (JsonParser parser = JsonFactory.builder()
                .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
                .build()
                .createParser(json)) {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                if (token == JsonToken.FIELD_NAME || token == JsonToken.VALUE_STRING) {
                    words.add(parser.getText());
                }
            }
        } catch (IOException malformed) {
            // Reading the point says where.
        }
        return words;
    }

    /** The first cell that is not a number, if a number follows it. */
    private static Optional<String> nameIn(String line) {
        for (char separator : List.of(';', ',', '\t', Cells.BLANKS)) {
            List<String> cells = Cells.split(line, separator).stream()
                    .dropWhile(SavedNumbers::isNumber)
                    .toList();
            if (cells.size() > 1
                    && cells.stream()
                            .limit(separator == Cells.BLANKS ? 2 : cells.size())
                            .anyMatch(SavedNumbers::isNumber)) {
                return Optional.of(cells.get(0)).filter(name -> !name.isEmpty() && !name.startsWith("#"));
            }
        }
        return Optional.empty();
    }

    private static Model sized(int variables, int rows, List<String> names) {
        double[] zeros = new double[variables];
        Expression zero = Expression.constant(0);
        return new Model(
                zeros,
                zeros,
                new boolean[variables],
                Collections.nCopies(rows, new Model.Constraint(zero, 0, 0)),
                zero,
                false,
                List.of(),
                List.of(),
                zeros,
                zeros,
                names,
                List.of(),
                List.of());
    }
}
