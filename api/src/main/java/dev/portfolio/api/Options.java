package dev.portfolio.api;

import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.config.Settings;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;

/** How to search. Immutable: each method returns new options. They are validated when they are submitted. */
public final class Options {
    private final Settings settings;
    private final Map<String, Double> start;

    private Options(Settings settings, Map<String, Double> start) {
        this.settings = settings;
        this.start = start;
    }

    /** Returns the defaults: 60 seconds, all the solver's workers, and the default preset. */
    public static Options defaults() {
        return new Options(Settings.DEFAULTS, Map.of());
    }

    /** Sets the budget of wall time. A huge one, such as {@code ChronoUnit.FOREVER.getDuration()}, is no limit. */
    public Options time(Duration budget) {
        return set(RunSettings.TIME.key(), Double.toString(budget.getSeconds() + budget.getNano() * 1e-9));
    }

    /**
     * Gives each worker this many units of work, each about a second. The run is then repeatable, and has no time limit unless
     * {@link #time} sets one.
     */
    public Options work(double units) {
        return set(RunSettings.WORK.key(), Double.toString(units));
    }

    /** Sets the number of workers. */
    public Options cores(int cores) {
        return set(RunSettings.CORES.key(), Integer.toString(cores));
    }

    /** Sets the seed. Without {@link #work}, runs with one seed can still differ, since the workers race. */
    public Options seed(long seed) {
        return set(RunSettings.SEED.key(), Long.toString(seed));
    }

    /** Stops at the first solution that is at least this good. */
    public Options target(double objective) {
        return set(RunSettings.TARGET.key(), Double.toString(objective));
    }

    /** Runs only these heuristics. */
    public Options heuristics(String... names) {
        return set(RunSettings.HEURISTICS.key(), String.join(",", names));
    }

    /** Sets any setting as {@code --set key=value} does, such as {@code set("stall", "30s")} or {@code set("max-changes", "5")}. */
    public Options set(String key, String value) {
        return new Options(settings.with(key.toLowerCase(Locale.ROOT), value), start);
    }

    /**
     * Starts from these values, by variable name, such as an earlier {@link Solution#values}. A feasible point is the
     * first incumbent; a partial or infeasible one is completed or repaired if that can be done. Names that the
     * model lacks are passed over with a warning. This takes the place of any values in the model's file.
     */
    public Options start(Map<String, Double> values) {
        return new Options(settings, Map.copyOf(values));
    }

    Settings settings() {
        return settings;
    }

    Map<String, Double> startValues() {
        return start;
    }
}
