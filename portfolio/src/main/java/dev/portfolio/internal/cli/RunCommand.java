package dev.portfolio.internal.cli;

import dev.portfolio.internal.cli.log.LogFormat;
import dev.portfolio.internal.cli.process.Version;
import dev.portfolio.internal.cli.search.Launch;
import dev.portfolio.internal.cli.search.Search;
import dev.portfolio.internal.cli.search.SearchOrder;
import dev.portfolio.internal.cluster.ListenOptions;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.config.SettingsText;
import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.io.text.TextFiles;
import dev.portfolio.internal.server.queue.TimeParser;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code portfolio run}. The flags that are settings stay text here, so that they are judged like any other setting. */
@Command(
        description = "Search for good solutions to a model, and write the best to a .sol file.",
        sortOptions = false,
        abbreviateSynopsis = true,
        footer = {
            "",
            "Ctrl-C stops the search and keeps the best solution.",
            "Exit codes: 0 a solution was written, 1 none was found, 2 bad input, 3 a failure of ours."
        })
final class RunCommand implements Callable<Integer> {
    private final Launch launch;
    private final Map<String, String> flags = new HashMap<>();

    @Parameters(paramLabel = "MODEL", description = "A .nl, .lp or .mps file, plain or gzipped.")
    private Path model;

    @Option(
            names = "--sol",
            order = 10,
            paramLabel = "FILE",
            description = "Where the best solution goes. Default: the model's name with .sol, in this folder.")
    private @Nullable Path sol;

    @Option(
            names = "--start",
            order = 11,
            paramLabel = "FILE",
            description =
                    "Start from a solution file, a JSON result, or a table of names and values. It may be partial.")
    private @Nullable Path start;

    @Option(names = "--json", order = 13, paramLabel = "FILE", description = "Write the whole result as JSON.")
    private @Nullable Path json;

    @Option(names = "--csv", order = 13, paramLabel = "FILE", description = "Write the variables by name as CSV.")
    private @Nullable Path csv;

    @Option(
            names = "--rows",
            order = 13,
            paramLabel = "FILE",
            description = "Write each row's activity, slack and dual as CSV.")
    private @Nullable Path rows;

    @Option(names = "--report", order = 14, paramLabel = "FILE", description = "Write a report as one HTML page.")
    private @Nullable Path report;

    @Option(
            names = "--log",
            order = 15,
            paramLabel = "text|json|none",
            description = "What goes to standard output. Default: text.")
    private LogFormat log = LogFormat.TEXT;

    @Option(names = "--config", order = 16, paramLabel = "FILE", description = "Read settings, one key = value a line.")
    private @Nullable Path config;

    @Option(
            names = "--set",
            order = 17,
            paramLabel = "key=value",
            description = "Change one setting. \"portfolio heuristics\" lists them all.")
    private List<String> assignments = new ArrayList<>();

    @Option(
            names = "--until",
            order = 2,
            paramLabel = "WHEN",
            description = "A deadline in place of --time: 06:00 or 2030-01-31T06:00, in your zone.")
    private @Nullable String until;

    @Mixin
    private ListenOptions nodes;

    RunCommand(Launch launch) {
        this.launch = launch;
    }

    @Option(names = "--cores", order = 1, paramLabel = "N", description = "Workers. Default: one for each processor.")
    void cores(String value) {
        flags.put("cores", value);
    }

    @Option(
            names = "--time",
            order = 2,
            paramLabel = "TIME",
            description = "Wall time from the start of the process: 90, 0.5, 90s, 15m, 8h, inf. Default: 60s.")
    void time(String value) {
        flags.put("time", value);
    }

    @Option(
            names = "--work",
            order = 2,
            paramLabel = "UNITS",
            description =
                    "Work for each worker, in place of --time. A unit is about a second, and the run is repeatable.")
    void work(String value) {
        flags.put("work", value);
    }

    @Option(
            names = "--memory",
            order = 2,
            paramLabel = "SIZE",
            description = "Memory for all processes together, such as 8G. Default: most of the machine's.")
    void memory(String value) {
        flags.put("memory", value);
    }

    @Option(names = "--target", order = 3, paramLabel = "VALUE", description = "Stop at a solution at least this good.")
    void target(String value) {
        flags.put("target", value);
    }

    @Option(
            names = "--gap",
            order = 4,
            paramLabel = "SHARE",
            description = "Stop within this relative gap of a proven bound, such as 0.01.")
    void gap(String value) {
        flags.put("gap", value);
    }

    @Option(
            names = "--stall",
            order = 5,
            paramLabel = "TIME",
            description = "Stop when the solution has not improved for this long.")
    void stall(String value) {
        flags.put("stall", value);
    }

    @Option(names = "--preset", order = 6, paramLabel = "NAME", description = "Use a named choice of heuristics.")
    void preset(String value) {
        flags.put("preset", value);
    }

    @Option(names = "--heuristics", order = 7, paramLabel = "a,b", description = "Run only these heuristics.")
    void heuristics(String value) {
        flags.put("heuristics", value);
    }

    @Option(names = "--seed", order = 8, paramLabel = "N", description = "The random seed. Default: 0.")
    void seed(String value) {
        flags.put("seed", value);
    }

    @Option(
            names = "--pool",
            order = 12,
            paramLabel = "N",
            description = "Write the N best solutions with distinct integer parts: x.sol, x.2.sol, ...")
    void pool(String value) {
        flags.put("pool", value);
    }

    @Option(
            names = "--max-changes",
            order = 11,
            paramLabel = "K",
            description = "Change at most K of the start's integers.")
    void maxChanges(String value) {
        flags.put("max-changes", value);
    }

    @Option(
            names = "--change-cost",
            order = 11,
            paramLabel = "COST",
            description = "Charge this for each of the start's integers that changes.")
    void changeCost(String value) {
        flags.put("change-cost", value);
    }

    @Option(
            names = "--freeze",
            order = 11,
            paramLabel = "PATTERNS",
            description = "Keep the start's values for these variables, such as 'run[*,1];run[*,2]'.")
    void freeze(String value) {
        flags.merge("freeze", value, (earlier, more) -> earlier + ";" + more);
    }

    @Option(
            names = "--goals",
            order = 11,
            paramLabel = "1,2",
            description = "Take the model's objectives in this order of priority.")
    void goals(String value) {
        flags.put("goals", value);
    }

    @Override
    public Integer call() {
        SearchOrder order = new SearchOrder(
                model,
                settings(),
                Optional.ofNullable(config),
                Optional.ofNullable(start),
                Optional.of(sol != null ? sol : Path.of(SearchOrder.stem(model) + ".sol")),
                Optional.empty(),
                Optional.ofNullable(json),
                Optional.ofNullable(csv),
                Optional.ofNullable(rows),
                Optional.ofNullable(report),
                log);
        Search search = new Search(order, launch);
        nodes.open(Version.number(), search::remark).ifPresent(search::borrowFrom);
        return search.complete().exitCode();
    }

    /** A flag wins over {@code --set}, and that over the file. */
    private Settings settings() {
        Settings settings =
                config == null ? Settings.DEFAULTS : SettingsText.parse(TextFiles.read(config), config.toString());
        for (String assignment : assignments) {
            settings = settings.withAssignment(assignment);
        }
        settings = settings.overriddenBy(new Settings(flags));
        return until == null ? settings : settings.with("time", budgetUntil(until));
    }

    /** A budget counts from the start of the process. */
    private String budgetUntil(String deadline) {
        if (flags.containsKey("time")) {
            throw new InputException("A run has either a budget (--time) or a deadline (--until). Give only one.");
        }
        Instant now = Instant.now();
        Duration left = new TimeParser(ZoneId.systemDefault())
                .window(Optional.empty(), deadline, now)
                .left(Duration.ZERO, now);
        return left.plusMillis(ManagementFactory.getRuntimeMXBean().getUptime()).toMillis() + "ms";
    }
}
