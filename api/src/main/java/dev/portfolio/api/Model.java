package dev.portfolio.api;

import dev.portfolio.internal.config.PlanningSettings;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.config.Spelling;
import dev.portfolio.internal.engine.Request;
import dev.portfolio.internal.model.io.NlSource;
import dev.portfolio.internal.model.io.solution.SavedPoint;
import dev.portfolio.internal.model.io.text.TextFiles;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A mixed-integer nonlinear program, read from a file or made by a {@link ModelBuilder}. Immutable. */
public final class Model {
    private final NlSource source;
    private final dev.portfolio.internal.model.Model parsed;
    private final List<String> names;
    private final Map<String, Integer> places = new HashMap<>();

    Model(NlSource source) {
        this.source = source;
        parsed = source.parse();
        names = IntStream.range(0, parsed.variableCount())
                .mapToObj(parsed::variableName)
                .toList();
        for (int j = 0; j < names.size(); j++) {
            places.putIfAbsent(names.get(j), j);
        }
    }

    /** Reads a .nl, .lp or .mps file, gzipped or not. The names of a .nl come from any .col and .row beside it. */
    public static Model read(Path file) {
        return new Model(NlSource.read(file));
    }

    /** Reads the content of a .nl, .lp or .mps file. The name is for messages. */
    public static Model read(String name, byte[] content) {
        return new Model(NlSource.of(name, content.clone()));
    }

    /** Writes a .nl file, and beside it a .col and a .row file if the model has names. */
    public void write(Path file) {
        NlSource nl = source.asNl();
        TextFiles.write(file, nl.bytes());
        String stem = String.valueOf(file.getFileName()).replaceFirst("(?i)(\\.nl)?(\\.gz)?$", "");
        if (!nl.columnText().isEmpty()) {
            TextFiles.write(file.resolveSibling(stem + ".col"), nl.columnText());
        }
        if (!nl.rowText().isEmpty()) {
            TextFiles.write(file.resolveSibling(stem + ".row"), nl.rowText());
        }
    }

    /** Returns the variables' names in the order of the file. Without any, they are _svar[1], _svar[2], ... */
    public List<String> variableNames() {
        return names;
    }

    Request request(Settings settings) {
        return PlanningSettings.objective(settings).isPresent()
                ? Request.of(source, settings)
                : Request.of(source, parsed, settings);
    }

    String name() {
        return source.name();
    }

    dev.portfolio.internal.model.Model parsed() {
        return parsed;
    }

    Map<String, Double> byVariable(double[] values) {
        return byName(parsed::variableName, values);
    }

    Map<String, Double> byRow(double[] values) {
        return byName(parsed::rowName, values);
    }

    /** Of several with one name, the first counts. */
    private static Map<String, Double> byName(IntFunction<String> name, double[] values) {
        Map<String, Double> named = new LinkedHashMap<>();
        for (int k = 0; k < values.length; k++) {
            named.putIfAbsent(name.apply(k), values[k]);
        }
        return named;
    }

    int place(String name) {
        Integer place = places.get(name);
        if (place == null) {
            throw noSuchVariable(name);
        }
        return place;
    }

    SavedPoint point(Map<String, Double> values) {
        double[] point = new double[names.size()];
        Arrays.fill(point, Double.NaN);
        List<String> unknown = values.keySet().stream()
                .filter(name -> !places.containsKey(name))
                .sorted()
                .toList();
        if (unknown.size() == values.size()) {
            throw noSuchVariable(unknown.get(0));
        }
        places.forEach((name, place) -> point[place] = values.getOrDefault(name, Double.NaN));
        return new SavedPoint(
                point, SavedPoint.warningAbout("The start", unknown).stream().toList());
    }

    private IllegalArgumentException noSuchVariable(String name) {
        return new IllegalArgumentException("The model has no variable \"" + name + "\"." + Spelling.hint(name, names));
    }
}
