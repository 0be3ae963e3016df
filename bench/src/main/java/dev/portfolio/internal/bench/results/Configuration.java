package dev.portfolio.internal.bench.results;

import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.config.Settings;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * One way of solving the models of a campaign: everything that decides a run, apart from the model and the seed.
 *
 * @param seconds the budget of each run, in units of work if it {@link #countsWork}
 * @param settings Portfolio's settings, with presets and files resolved; empty for another solver
 * @param command another solver's executable and options; empty for Portfolio
 */
public record Configuration(
        String name,
        Mode mode,
        int cores,
        double seconds,
        StopAt stopAt,
        Map<String, String> settings,
        List<String> command) {

    /** What does the solving: workers that stay up, a fresh Portfolio for each run, or another solver. */
    public enum Mode {
        WARM,
        COLD,
        EXTERNAL
    }

    /** What ends a run before its budget does. */
    public enum StopAt {
        TIME,
        BEST,
        FIRST
    }

    public Configuration {
        settings = Collections.unmodifiableMap(new TreeMap<>(settings));
        command = List.copyOf(command);
    }

    public Configuration withCores(String newName, int newCores) {
        return new Configuration(newName, mode, newCores, seconds, stopAt, settings, command);
    }

    /** Whether its budget, and the times of its solutions, are in units of work. */
    public boolean countsWork() {
        return RunSettings.countsWork(new Settings(settings));
    }

    /** Whether it differs from another in no more than its name, its cores and, if both count work, its budget. */
    public boolean isTwinOf(Configuration other) {
        return mode == other.mode
                && stopAt == other.stopAt
                && command.equals(other.command)
                && (countsWork() ? other.countsWork() : seconds == other.seconds && !other.countsWork())
                && settingsBesideWork().equals(other.settingsBesideWork());
    }

    private Map<String, String> settingsBesideWork() {
        Map<String, String> rest = new TreeMap<>(settings);
        rest.remove(RunSettings.WORK.key());
        return rest;
    }

    /** Says in a line what is run. */
    public String describe() {
        StringBuilder text = new StringBuilder(
                switch (mode) {
                    case WARM -> "warm workers";
                    case COLD -> "a fresh process for each run";
                    case EXTERNAL -> String.join(" ", command);
                });
        text.append(", ").append(cores).append(cores == 1 ? " core, " : " cores, ");
        text.append(Decimals.plain(seconds)).append(countsWork() ? " units of work" : " s");
        text.append(
                switch (stopAt) {
                    case TIME -> "";
                    case BEST -> ", until the best known value";
                    case FIRST -> ", until the first solution";
                });
        settingsBesideWork()
                .forEach((key, value) ->
                        text.append(", ").append(key).append('=').append(value));
        return text.toString();
    }
}
