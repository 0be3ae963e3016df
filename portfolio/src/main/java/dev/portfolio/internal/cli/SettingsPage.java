package dev.portfolio.internal.cli;

import dev.portfolio.internal.actors.Catalog;
import dev.portfolio.internal.config.Preset;
import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.config.Setting;
import dev.portfolio.internal.display.Table;
import java.util.List;
import java.util.stream.Collectors;

/** Writes docs/settings.md from the declarations. */
final class SettingsPage {
    private static final String LAYOUT = """
            <!-- Generated from the declarations: bin/portfolio heuristics --markdown > docs/settings.md -->
            # Settings

            A setting has the same key everywhere: after `--set`, in a `--config` file, as an AMPL option, in the daemon's
            jobs and in the Java API. A flag such as `--time` wins over `--set`, and `--set` wins over the file.

            ```sh
            portfolio run model.nl --config night.conf --set sharing=false
            ```

            The file is [HOCON](https://github.com/lightbend/config/blob/main/HOCON.md), without includes or environment
            variables:

            ```hocon
            time = 8h
            stall = 30m
            heuristics = [fp1, f-ir, i-ir]
            ```

            ## The run

            %s
            ## Solvers and heuristics

            [Heuristics](heuristics.md) explains the methods that these tune.

            %s
            ## Presets

            Members get their first slice of time in the order given. A number in brackets is a member's share of the
            time, where that is not 1.

            %s\
            """;

    private SettingsPage() {}

    static String render() {
        List<Setting<?>> others = Catalog.settings().stream()
                .filter(setting -> !RunSettings.ALL.contains(setting))
                .toList();
        Table presets = Table.of(
                "Preset|What runs|Members",
                Preset.all(),
                preset -> List.of(code(preset.name()), preset.summary(), members(preset)));
        return LAYOUT.formatted(table(RunSettings.ALL), table(others), presets.toMarkdown());
    }

    private static String table(List<Setting<?>> settings) {
        return Table.of(
                        "Key|Default|Accepts|Meaning",
                        settings,
                        setting -> List.of(
                                code(setting.key()), code(setting.defaultText()), setting.accepts(), setting.help()))
                .toMarkdown();
    }

    private static String members(Preset preset) {
        String listed = preset.members().stream()
                .filter(Preset.Member::isUsed)
                .map(member -> code(member.name()) + share(member.share()))
                .collect(Collectors.joining(", "));
        return preset.othersShare() > 0 ? listed + ", then your own" + share(preset.othersShare()) : listed;
    }

    private static String share(double share) {
        if (share == 0) {
            return " (large models only)";
        }
        return share == 1 ? "" : " (" + share + ")";
    }

    private static String code(String text) {
        return text.isEmpty() ? "" : "`" + text + "`";
    }
}
