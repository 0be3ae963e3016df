package dev.portfolio.internal.bench;

import dev.portfolio.internal.actors.Catalog;
import dev.portfolio.internal.bench.results.Configuration;
import dev.portfolio.internal.bench.results.Configuration.Mode;
import dev.portfolio.internal.bench.results.Configuration.StopAt;
import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.config.SettingException;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.config.SettingsText;
import dev.portfolio.internal.heuristics.HeuristicType;
import dev.portfolio.internal.model.io.text.TextFiles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say which configurations a campaign has. */
final class ConfigurationOptions {
    private static final String CORES = RunSettings.CORES.key();
    private static final String TIME = RunSettings.TIME.key();

    private static final String WORK = RunSettings.WORK.key();
    private static final String USUAL_BUDGET = "20";
    private static final List<String> FORECAST_CORES = List.of("1", "2", "4", "8", "16", "32", "64");

    /** The settings that a campaign makes itself, and what to use instead. */
    private static final Map<String, String> RESERVED = Map.of(
            RunSettings.SEED.key(), "Use --seeds.",
            RunSettings.TARGET.key(), "Use --stop-at best.",
            RunSettings.FIRST.key(), "Use --stop-at first.",
            RunSettings.OBJNO.key(), "A campaign always uses a model's first objective.");

    private final Set<String> notices = new LinkedHashSet<>();

    @Option(names = "--time", paramLabel = "TIME", description = "The budget of each run. Default: 20s.")
    private @Nullable String time;

    @Option(
            names = "--work",
            paramLabel = "UNITS",
            description = "The budget as units of work for each worker. Such runs repeat, and are scored in units.")
    private @Nullable String work;

    @Option(
            names = "--forecast",
            description =
                    "Forecast what 1 to 64 cores, or those of --cores, would gain, on however few there are here.")
    private boolean forecast;

    @Option(
            names = "--cores",
            split = ",",
            paramLabel = "N",
            description = "The cores of each run. Default: all. Several, as in 1,2,4, measure the speed-up.")
    private List<String> cores = new ArrayList<>();

    @Option(
            names = "--stop-at",
            paramLabel = "time|best|first",
            description = "End a run at its budget (default), at the best known value, or at its first solution.")
    private StopAt stopAt = StopAt.TIME;

    @Option(names = "--cold", description = "Start a fresh process for each run, instead of keeping workers warm.")
    private boolean cold;

    @Option(names = "--heuristics", paramLabel = "a,b", description = "Run only these heuristics.")
    private @Nullable String heuristics;

    @Option(names = "--preset", paramLabel = "NAME", description = "Use a named choice of heuristics.")
    private @Nullable String preset;

    @Option(names = "--config", paramLabel = "FILE", description = "Read settings for every configuration.")
    private @Nullable Path config;

    @Option(names = "--set", paramLabel = "key=value", description = "Change one setting in every configuration.")
    private List<String> assignments = new ArrayList<>();

    @Option(
            names = "--variant",
            paramLabel = "'NAME: key=value ...'",
            description = "Add a configuration with settings of its own, such as 'pumps: heuristics=fp1,fp2 cores=1'.")
    private List<String> variants = new ArrayList<>();

    @Option(
            names = "--alone",
            split = ",",
            paramLabel = "HEURISTIC",
            description =
                    "Add a configuration for each heuristic named, or for 'all' that need no start. a+b runs a pair.")
    private List<String> alone = new ArrayList<>();

    @Option(
            names = "--solver",
            paramLabel = "'NAME: PROGRAM ...'",
            description =
                    "Add an AMPL-style solver and its options, in which {time}, {cores} and {seed} are filled in.")
    private List<String> solvers = new ArrayList<>();

    /** Returns the configurations, validated. Where no number of cores is given, a run gets at most {@code mostCores}. */
    List<Configuration> configurations(int mostCores) {
        List<Definition> ours = Stream.concat(variants.stream().map(Definition::parse), aloneDefinitions())
                .toList();
        if (ours.isEmpty() && solvers.isEmpty()) {
            ours = List.of(new Definition("default", List.of()));
        }
        List<Configuration> all = new ArrayList<>();
        Settings common = common();
        for (Definition variant : ours) {
            atEachCoreCount(variant, common, variant.settings(), List.of(), mostCores)
                    .forEach(all::add);
        }
        for (Definition solver : solvers.stream().map(Definition::parse).toList()) {
            atEachCoreCount(solver, common, Settings.DEFAULTS, solver.command(), mostCores)
                    .forEach(all::add);
        }
        requireDistinctNames(all);
        return all;
    }

    /** Returns what the user should know about the configurations that have been made. */
    Set<String> notices() {
        return notices;
    }

    /** A flag wins over {@code --set}, and that over the file. */
    private Settings common() {
        if (time != null && (work != null || forecast)) {
            throw new SettingException(
                    "A campaign has one budget, and with --work or --forecast that is in units of work. Leave out --time.");
        }
        Settings settings = Settings.DEFAULTS.with(TIME, USUAL_BUDGET);
        if (forecast) {
            settings = settings.with(WORK, USUAL_BUDGET).with(RunSettings.OVERSUBSCRIBE.key(), "true");
        }
        if (config != null) {
            settings = settings.overriddenBy(SettingsText.parse(TextFiles.read(config), config.toString()));
        }
        for (String assignment : assignments) {
            settings = settings.withAssignment(assignment);
        }
        settings = with(settings, TIME, time);
        settings = with(settings, WORK, work);
        settings = with(settings, RunSettings.PRESET.key(), preset);
        return with(settings, RunSettings.HEURISTICS.key(), heuristics);
    }

    private Stream<Definition> aloneDefinitions() {
        return alone.stream()
                .flatMap(name -> name.equals("all")
                        ? Catalog.heuristics().stream()
                                .filter(type -> type.role() != HeuristicType.Role.IMPROVES)
                                .map(HeuristicType::name)
                        : Stream.of(name))
                .distinct()
                .map(name -> Definition.parse(name + ": heuristics=" + name.replace('+', ',')));
    }

    private Stream<Configuration> atEachCoreCount(
            Definition definition, Settings common, Settings own, List<String> command, int mostCores) {
        List<String> asked = forecast && cores.isEmpty() ? FORECAST_CORES : cores;
        List<String> counts = asked.isEmpty() || own.values().containsKey(CORES)
                ? List.of(common.values().getOrDefault(CORES, "0"))
                : asked;
        return counts.stream().map(count -> {
            Settings settings = common.with(CORES, count).overriddenBy(own);
            String name = definition.name() + (counts.size() > 1 ? "@" + count.strip() : "");
            return configuration(name, settings, command, mostCores);
        });
    }

    private Configuration configuration(String name, Settings settings, List<String> command, int mostCores) {
        Catalog.validate(settings);
        RESERVED.forEach((key, remedy) -> {
            if (settings.values().containsKey(key)) {
                throw new SettingException("The setting " + key + " cannot be used in a campaign. " + remedy);
            }
        });
        RunSettings.capNotice(settings).ifPresent(notices::add);
        int workers = RunSettings.workers(settings);
        int granted = settings.get(RunSettings.CORES) == 0 ? Math.min(workers, mostCores) : workers;
        double seconds = settings.get(RunSettings.countsWork(settings) ? RunSettings.WORK : RunSettings.TIME);
        if (!command.isEmpty()) {
            return new Configuration(name, Mode.EXTERNAL, granted, seconds, StopAt.TIME, Map.of(), command);
        }
        Map<String, String> rest = new HashMap<>(settings.values());
        rest.keySet().removeAll(Set.of(CORES, TIME));
        return new Configuration(name, cold ? Mode.COLD : Mode.WARM, granted, seconds, stopAt, rest, List.of());
    }

    private static void requireDistinctNames(List<Configuration> configurations) {
        Set<String> seen = new HashSet<>();
        for (Configuration configuration : configurations) {
            if (!seen.add(configuration.name())) {
                throw new SettingException(
                        "Two configurations are named \"" + configuration.name() + "\". Rename or remove one.");
            }
        }
    }

    private static Settings with(Settings settings, String key, @Nullable String value) {
        return value == null ? settings : settings.with(key, value);
    }
}
