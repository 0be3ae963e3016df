package dev.portfolio.internal.cli.ampl;

import dev.portfolio.internal.actors.Catalog;
import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.config.Setting;
import dev.portfolio.internal.config.SettingException;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.config.SettingsText;
import dev.portfolio.internal.config.Spelling;
import dev.portfolio.internal.display.Table;
import dev.portfolio.internal.model.io.text.TextFiles;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * The options of the AMPL protocol: every setting under its own key, the names that other solvers use for some, and a
 * few that only this protocol has. Keys ignore case, {@code key value} is {@code key=value}, and the last one wins.
 */
final class AmplOptions {
    static final Setting<Integer> OUTLEV = Setting.integer("outlev", 1, 0, 12, "With 0, no log is printed.");
    static final Setting<Integer> WANTSOL = Setting.integer(
            "wantsol",
            0,
            0,
            15,
            "Without -AMPL, a sum of: 1 write the .sol, 2 print the point, 4 print the duals, 8 print no message.");
    static final Setting<Optional<Path>> SOLUTION_STUB =
            file("solutionstub", "Write the pool to STUB1.sol, STUB2.sol, ..., and their count to the suffix nsol.");
    static final Setting<Optional<Path>> START = file("start", "Start from this file, as with run --start.");
    static final Setting<Optional<Path>> JSON = file("json", "Write the whole result to this file, as JSON.");
    static final Setting<Optional<Path>> CSV = file("csv", "Write the variables by name to this file, as CSV.");
    static final Setting<Optional<Path>> ROWS =
            file("rows", "Write each row's activity, slack and dual to this file, as CSV.");
    static final Setting<Optional<Path>> REPORT = file("report", "Write an HTML report to this file.");
    static final Setting<Optional<Path>> CONFIG = file("config", "Read settings from this file, as with run --config.");
    private static final Setting<Optional<Path>> OPTION_FILE =
            file("option_file_name", "Read more options from this file, one key and value a line.");
    private static final List<Setting<?>> OWN =
            List.of(OUTLEV, WANTSOL, SOLUTION_STUB, START, JSON, CSV, ROWS, REPORT, CONFIG, OPTION_FILE);

    private static final Map<String, List<String>> SYNONYMS = Map.of(
            "time",
            List.of("timelimit", "time_limit", "timelim", "maxtime", "max_cpu_time", "max_wall_time"),
            "cores",
            List.of("threads"),
            "work",
            List.of("worklimit", "worklim"),
            "pool",
            List.of("poolsolutions"),
            "pool.gap",
            List.of("poolgap"),
            "gap",
            List.of("mipgap"),
            "target",
            List.of("bestobjstop"),
            "outlev",
            List.of("print_level"));

    /** The pool that {@code solutionstub} implies. */
    private static final String STUB_POOL = "10";

    private static final Pattern WORD = Pattern.compile("\"[^\"]*\"|'[^']*'|=|[^\\s=]+");
    private static final Pattern QUOTED = Pattern.compile("(?s)^([\"'])(.*)\\1$");

    private final Map<String, String> values = new HashMap<>();

    /** Reads the text of {@code portfolio_options}, and then the arguments. */
    AmplOptions(String environment, List<String> arguments) {
        read(words(environment));
        Deque<String> words = new ArrayDeque<>();
        for (String argument : arguments) {
            // Pyomo leaves a value with spaces unquoted here, so all that follows the sign is one word.
            int sign = argument.indexOf('=');
            List<String> parts = sign < 0
                    ? List.of(argument)
                    : List.of(argument.substring(0, sign), "=", argument.substring(sign + 1));
            parts.stream().filter(part -> !part.isBlank()).forEach(words::add);
        }
        read(words);
        get(OPTION_FILE).ifPresent(file -> {
            Map<String, String> given = Map.copyOf(values);
            read(words(TextFiles.read(file).replaceAll("(?m)^\\s*#.*|\\s#.*", "")));
            values.putAll(given);
        });
    }

    <T> T get(Setting<T> option) {
        return new Settings(values).get(option);
    }

    /** Returns the settings of the search. */
    Settings settings() {
        Map<String, String> given = new HashMap<>(values);
        OWN.forEach(option -> given.remove(option.key()));
        Settings implied = get(SOLUTION_STUB).isPresent()
                ? Settings.DEFAULTS.with(RunSettings.POOL.key(), STUB_POOL)
                : Settings.DEFAULTS;
        return implied.overriddenBy(get(CONFIG)
                        .map(file -> SettingsText.parse(TextFiles.read(file), file.toString()))
                        .orElse(Settings.DEFAULTS))
                .overriddenBy(new Settings(given));
    }

    /** Returns the answer to {@code -=}. */
    static String listing() {
        return Table.of("Option|Default|Meaning", declared(), option -> {
                    List<String> synonyms = SYNONYMS.getOrDefault(option.key(), List.of());
                    String also = synonyms.isEmpty() ? "" : " Also: " + String.join(", ", synonyms) + ".";
                    return List.of(option.key(), option.defaultText(), option.help() + also);
                })
                .toText();
    }

    private void read(Deque<String> words) {
        while (!words.isEmpty()) {
            String typed = words.remove().strip();
            Setting<?> option = find(typed);
            boolean assigned = "=".equals(words.peek());
            if (assigned) {
                words.remove();
            }
            String next = words.isEmpty() ? "" : QUOTED.matcher(words.peek()).replaceFirst("$2");
            if (!assigned && isFlag(option) && option.parser().apply(next).isEmpty()) {
                values.put(option.key(), "true");
            } else if (words.poll() == null || "=".equals(words.peek())) {
                throw new SettingException("The option " + typed + " has no value. Write " + typed
                        + "=VALUE, where the value is " + option.accepts() + ".");
            } else {
                values.put(option.key(), next);
            }
        }
    }

    private static boolean isFlag(Setting<?> option) {
        return option.parse(option.defaultText()) instanceof Boolean;
    }

    private static Setting<?> find(String typed) {
        String lower = typed.toLowerCase(Locale.ROOT);
        String key = SYNONYMS.entrySet().stream()
                .filter(entry -> entry.getValue().contains(lower))
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse(lower);
        return declared().stream()
                .filter(option -> option.key().equals(key))
                .findFirst()
                .orElseThrow(() -> unknown(typed));
    }

    private static SettingException unknown(String typed) {
        if (typed.startsWith("--")) {
            return new SettingException(
                    "Flags such as " + typed + " belong to a command: \"portfolio run MODEL " + typed + " ...\".");
        }
        List<String> known =
                new ArrayList<>(declared().stream().map(Setting::key).toList());
        SYNONYMS.values().forEach(known::addAll);
        return new SettingException("Unknown option \"" + typed + "\"." + Spelling.hint(typed, known)
                + " \"portfolio -=\" lists them all.");
    }

    private static List<Setting<?>> declared() {
        List<Setting<?>> all = new ArrayList<>(OWN);
        all.addAll(Catalog.settings());
        return all;
    }

    private static Deque<String> words(String text) {
        return new ArrayDeque<>(
                WORD.matcher(text).results().map(MatchResult::group).toList());
    }

    private static Setting<Optional<Path>> file(String key, String help) {
        return new Setting<>(
                key,
                "",
                "a path",
                help,
                text -> Optional.of(text.isEmpty() ? Optional.empty() : Optional.of(Path.of(text))));
    }
}
