package dev.portfolio.internal.config;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** The settings that differ from their defaults, as text by key. Text is what travels to workers and is stored. */
public record Settings(Map<String, String> values) {
    public static final Settings DEFAULTS = new Settings(Map.of());

    public Settings {
        values = Map.copyOf(values);
    }

    public <T> T get(Setting<T> setting) {
        return setting.parse(values.getOrDefault(setting.key(), setting.defaultText()));
    }

    /** Whether the setting was given, even if with its default value. */
    public boolean has(Setting<?> setting) {
        return values.containsKey(setting.key());
    }

    public Settings with(String key, String value) {
        return overriddenBy(new Settings(Map.of(key, value)));
    }

    /** Adds a {@code key=value}, as given to {@code --set}. */
    public Settings withAssignment(String assignment) {
        int equals = assignment.indexOf('=');
        if (equals <= 0) {
            throw new SettingException("\"" + assignment + "\" is not a setting. Write key=value, such as time=90s.");
        }
        return with(
                assignment.substring(0, equals).strip().toLowerCase(Locale.ROOT),
                assignment.substring(equals + 1).strip());
    }

    public Settings overriddenBy(Settings other) {
        Map<String, String> changed = new HashMap<>(values);
        changed.putAll(other.values);
        return new Settings(changed);
    }

    /** Throws a {@link SettingException} for the first key that is not declared or whose value is not accepted. */
    public void validate(Collection<Setting<?>> declared) {
        Map<String, Setting<?>> byKey = new LinkedHashMap<>();
        declared.forEach(setting -> byKey.put(setting.key(), setting));
        new TreeMap<>(values).forEach((key, text) -> {
            Setting<?> setting = byKey.get(key);
            if (setting == null) {
                throw new SettingException("Unknown setting \"" + key + "\"." + Spelling.hint(key, byKey.keySet())
                        + " \"portfolio heuristics\" lists them all.");
            }
            setting.parse(text);
        });
    }
}
