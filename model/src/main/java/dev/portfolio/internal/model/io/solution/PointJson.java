package dev.portfolio.internal.model.io.solution;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.io.text.Messages;
import java.util.regex.Pattern;

/** Reads a point from our own results, the daemon's, Gurobi's, Pyomo's, PuLP's, an object of names and values, or a list of records. */
public final class PointJson {
    private static final Pattern OPENING = Pattern.compile("\\s*(\\{\\s*[\"}]|\\[\\s*[{\\]])");
    private static final int NEWEST_VERSION = 1;

    private final String file;
    private final NamedValues values;

    public PointJson(String file, Model model) {
        this.file = file;
        values = new NamedValues(file, model);
    }

    public static boolean recognises(String text) {
        return OPENING.matcher(text).lookingAt();
    }

    public SavedPoint read(String text) {
        JsonNode root = parse(text);
        JsonNode solution = root.path("solution");
        if (solution.isObject() && root.path("version").asInt() > NEWEST_VERSION) {
            throw new InputException(file + " is a result of version " + root.path("version")
                    + ", from a newer Portfolio. Upgrade, or give the .sol file.");
        } else if (solution.isNull() || (root.has("SolutionInfo") && !root.has("Vars"))) {
            throw new InputException(file + " holds no point. Give the file of a run that found one.");
        } else if (root.path("Vars").isArray()) {
            addRecords(root.path("Vars"), "VarName", "X");
            return values.withZeroForTheRest();
        } else if (root.path("Solution").isArray()) {
            // Pyomo's results leave out zeros. The first entry only counts the solutions.
            root.path("Solution")
                    .findPath("Variable")
                    .properties()
                    .forEach(entry -> add(entry.getKey(), entry.getValue().path("Value")));
            return values.withZeroForTheRest();
        }
        JsonNode point = solution.isContainerNode()
                ? solution
                : root.path("variables").isContainerNode() ? root.path("variables") : root;
        if (point.isArray()) {
            addRecords(
                    point,
                    point.path(0).has("variable") ? "variable" : "name",
                    point.path(0).has("varValue") ? "varValue" : "value");
        } else {
            point.properties().forEach(entry -> add(entry.getKey(), entry.getValue()));
        }
        return values.point();
    }

    private void addRecords(JsonNode records, String name, String value) {
        for (JsonNode entry : records) {
            if (!entry.has(name) || !entry.has(value)) {
                throw new InputException(file + " has the entry " + Messages.quote(entry.toString())
                        + ". Give each entry the fields \"" + name + "\" and \"" + value + "\".");
            }
            add(entry.path(name).asText(), entry.path(value));
        }
    }

    private void add(String name, JsonNode value) {
        values.add(NamedValues.NO_LINE, name, value.isContainerNode() ? value.toString() : value.asText());
    }

    private JsonNode parse(String text) {
        try {
            // Python writes a bare NaN.
            return JsonMapper.builder()
                    .enable(
                            JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
                            JsonReadFeature.ALLOW_TRAILING_COMMA,
                            JsonReadFeature.ALLOW_JAVA_COMMENTS)
                    .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                    .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                    .build()
                    .readTree(text);
        } catch (JsonProcessingException e) {
            JsonLocation place = e.getLocation();
            String cause = e.getOriginalMessage().replaceFirst("(?s)( \\(|: ).*", "");
            throw new InputException(
                    file + (place == null ? "" : ", line " + place.getLineNr()) + ": this is not one valid JSON value ("
                            + cause + "). Give the whole file that --json wrote, or an object of names and values.",
                    e);
        }
    }
}
