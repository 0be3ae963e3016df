package dev.portfolio.internal.cli;

import dev.portfolio.internal.actors.Catalog;
import dev.portfolio.internal.config.Preset;
import dev.portfolio.internal.display.Table;
import dev.portfolio.internal.heuristics.HeuristicType;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;

/** {@code portfolio heuristics}. */
@Command(description = "List the heuristics, the presets and the settings.")
final class HeuristicsCommand implements Callable<Integer> {
    @Option(names = "--markdown", hidden = true, description = "Print docs/settings.md.")
    private boolean markdown;

    @Override
    public Integer call() {
        if (markdown) {
            System.out.print(SettingsPage.render());
            return ExitCode.OK;
        }
        Table heuristics = Table.of(
                "Heuristic|Role|What it does",
                Catalog.heuristics(),
                type -> List.of(type.name(), role(type), type.summary()));
        Table presets = Table.of("Preset|What runs", Preset.all(), preset -> List.of(preset.name(), preset.summary()));
        Table settings = Table.of(
                "Setting|Default|Meaning",
                Catalog.settings(),
                setting -> List.of(setting.key(), setting.defaultText(), setting.help()));
        System.out.println(heuristics.toText() + "\n" + presets.toText() + "\n" + settings.toText());
        System.out.println("Choose with --heuristics a,b or --preset NAME, and change a setting with --set key=value.");
        return ExitCode.OK;
    }

    private static String role(HeuristicType type) {
        return switch (type.role()) {
            case CONSTRUCTS -> "finds";
            case IMPROVES -> "improves";
            case BOTH -> "both";
        };
    }
}
