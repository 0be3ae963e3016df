package dev.portfolio.internal.actors;

import dev.portfolio.internal.actors.schedule.ChosenHeuristic;
import dev.portfolio.internal.config.Preset;
import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.config.Setting;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.heuristics.host.Registry;
import dev.portfolio.internal.worker.UserHeuristics;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** All the heuristics and settings that a user can name. */
public final class Catalog {
    private Catalog() {}

    /** Returns the built-in heuristics, then the user's own. */
    public static List<HeuristicType> heuristics() {
        return Stream.concat(Registry.all().stream(), UserHeuristics.all().stream())
                .toList();
    }

    /** Returns the settings of the run, then those of the search. */
    public static List<Setting<?>> settings() {
        Map<String, Setting<?>> byKey = new LinkedHashMap<>();
        Stream.concat(RunSettings.ALL.stream(), Registry.settings().stream())
                .forEach(setting -> byKey.putIfAbsent(setting.key(), setting));
        return List.copyOf(byKey.values());
    }

    /** Throws a SettingException for an unknown key, heuristic or preset, or a value that is not accepted. */
    public static void validate(Settings settings) {
        chosen(settings, new Preset.Shape(0, 0, 0, 0, 0, true));
    }

    /** Validates the settings, and returns the heuristics that they choose for a model. */
    static List<ChosenHeuristic> chosen(Settings settings, Preset.Shape model) {
        settings.validate(settings());
        Map<String, HeuristicType> types = new LinkedHashMap<>();
        heuristics().forEach(type -> types.put(type.name(), type));
        return Preset.select(settings, List.copyOf(types.keySet())).stream()
                .filter(member -> member.shareOn(model) > 0)
                // On a small model the search for a proof goes first.
                .sorted(Comparator.comparing(member -> !(model.isTiny() && member.seat() == Preset.Seat.PINNED)))
                .flatMap(member -> Stream.ofNullable(types.get(member.name()))
                        .map(type -> new ChosenHeuristic(
                                type.name(),
                                member.shareOn(model),
                                type.role(),
                                type.replicable(),
                                member.setUpSecondsOn(model),
                                member.laterSetUpSecondsOn(model),
                                member.seat())))
                .toList();
    }
}
