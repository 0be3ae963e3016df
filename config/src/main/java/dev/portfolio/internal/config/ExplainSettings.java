package dev.portfolio.internal.config;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The settings for explaining why a model has no solution. */
public final class ExplainSettings {
    public static final Setting<Map<String, Double>> SOFT = new Setting<>(
            "explain.soft",
            "",
            "names of rows with *, each with an optional =WEIGHT above 0, separated by semicolons",
            "The rows that give before all others in the plan of least violation; those of less weight first.",
            ExplainSettings::weights);
    public static final Setting<String> HARD = new Setting<>(
            "explain.hard",
            "",
            "names of rows with *, separated by semicolons",
            "The rows that never give in the plan of least violation.",
            Optional::of);

    /** These say how to search. The other settings of a run speak of its objective, its start and its result. */
    private static final List<String> KEPT =
            List.of("cores", "time", "seed", "memory", "heuristics", "preset", "oversubscribe", "sharing");

    private ExplainSettings() {}

    /** Returns the settings for the searches of an explanation. They are timed, and take a unit of work for a second. */
    public static Settings searchOf(Settings settings) {
        Map<String, String> values = new HashMap<>(settings.values());
        RunSettings.ALL.stream()
                .map(Setting::key)
                .filter(key -> !KEPT.contains(key))
                .forEach(values::remove);
        if (RunSettings.countsWork(settings)) {
            values.putIfAbsent(
                    RunSettings.TIME.key(), settings.get(RunSettings.WORK).toString());
        }
        return new Settings(values);
    }

    /** An equals sign within a name's brackets starts no weight. */
    private static Optional<Map<String, Double>> weights(String text) {
        Map<String, Double> weights = new LinkedHashMap<>();
        for (String entry : text.split(";", -1)) {
            int equals = entry.lastIndexOf('=');
            boolean weighted = equals > Math.max(entry.lastIndexOf(']'), entry.lastIndexOf(')'));
            String pattern = (weighted ? entry.substring(0, equals) : entry).strip();
            double weight = weighted
                    ? Setting.decimal(entry.substring(equals + 1).strip()).orElse(0.0)
                    : 1;
            if (!(weight > 0 && Double.isFinite(weight)) || (weighted && pattern.isEmpty())) {
                return Optional.empty();
            } else if (!pattern.isEmpty()) {
                weights.put(pattern, weight);
            }
        }
        return Optional.of(Collections.unmodifiableMap(weights));
    }
}
