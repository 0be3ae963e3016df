package dev.portfolio.internal.config;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** The settings of a run as a whole. Flags, files, AMPL options, the daemon's fields and the Java API all set these. */
public final class RunSettings {
    private static final String AUTO = "auto";
    private static final int MOST_CORES = 1024;

    public static final Setting<Integer> CORES =
            Setting.integer("cores", 0, 0, MOST_CORES, "How many workers search at once; 0 is one for each processor.");
    public static final Setting<Double> TIME =
            new Setting<>("time", "60s", Durations.ACCEPTS, "The budget of wall time.", Durations::seconds);
    public static final Setting<Double> WORK = Setting.number(
            "work",
            0,
            0,
            1e7,
            "The units of work for each worker, each about a second. Such a run is repeatable, and has no time limit unless time is given; 0 is a timed run.");
    public static final Setting<Optional<Long>> MEMORY = new Setting<>(
            "memory",
            AUTO,
            "a size with its unit, of at least " + Sizes.text(MemoryBudget.LEAST) + ", such as 512M or 8G, or " + AUTO,
            "The memory for all processes together; " + AUTO
                    + " is most of what the machine and its control groups allow.",
            text -> {
                Optional<Long> size = Sizes.bytes(text).filter(bytes -> bytes >= MemoryBudget.LEAST);
                return size.isPresent() || text.equalsIgnoreCase(AUTO) ? Optional.of(size) : Optional.empty();
            });

    public static final Setting<Long> SEED = new Setting<>(
            "seed", "0", "a whole number", "The seed from which each worker derives its own.", RunSettings::whole);
    public static final Setting<Optional<Double>> TARGET = Setting.optional(
            "target", "a number", "Stop at the first solution that is at least this good.", RunSettings::finite);
    public static final Setting<Boolean> FIRST = Setting.flag("first", false, "Stop at the first solution.");
    public static final Setting<Optional<Double>> STALL = Setting.optional(
            "stall",
            Durations.ACCEPTS,
            "Stop when there is a solution and it has not improved for this long.",
            Durations::seconds);
    public static final Setting<Double> GAP = Setting.number(
            "gap", 0, 0, 1, "Stop when the relative gap to a proven bound is at most this, such as 0.01 for 1%.");
    public static final Setting<Integer> POOL = Setting.integer(
            "pool", 1, 1, 1000, "How many of the best solutions with distinct integer parts to return.");
    public static final Setting<List<String>> HEURISTICS = new Setting<>(
            "heuristics",
            "",
            "names separated by commas",
            "Run only these heuristics, in this order, in place of the preset's members.",
            text -> Optional.of(names(text)));
    public static final Setting<String> PRESET = new Setting<>(
            "preset",
            "default",
            "the name of a preset",
            "Which heuristics run, in what order and with what shares of the time.",
            text -> Optional.of(text.toLowerCase(Locale.ROOT)));
    public static final Setting<Boolean> OVERSUBSCRIBE =
            Setting.flag("oversubscribe", false, "Allow more workers than processors.");
    public static final Setting<Boolean> SHARING =
            Setting.flag("sharing", true, "Let heuristics use each other's solutions, relaxed points and cuts.");
    public static final Setting<Integer> OBJNO = Setting.integer(
            "objno", 1, 0, Integer.MAX_VALUE, "Which of the model's objectives to use, from 1; 0 is none.");
    public static final Setting<Boolean> DUALS = Setting.flag(
            "duals", true, "End with a solve for the dual values, for which the search leaves a little time.");

    public static final List<Setting<?>> ALL = Stream.concat(
                    Stream.<Setting<?>>of(
                            CORES,
                            TIME,
                            WORK,
                            MEMORY,
                            SEED,
                            TARGET,
                            FIRST,
                            STALL,
                            GAP,
                            POOL,
                            HEURISTICS,
                            PRESET,
                            OVERSUBSCRIBE,
                            SHARING,
                            OBJNO,
                            DUALS,
                            ExplainSettings.SOFT,
                            ExplainSettings.HARD),
                    PlanningSettings.ALL.stream())
            .toList();

    private RunSettings() {}

    /** Returns the seconds of wall time that a run may take. With {@link #WORK} and no {@link #TIME} it is {@link Durations#isUnlimited}. */
    public static double timeLimit(Settings settings) {
        return countsWork(settings) && !settings.has(TIME) ? Durations.LONGEST_SECONDS : settings.get(TIME);
    }

    /** Returns the work after which a worker's sub-solves end, in a run that {@link #countsWork}. */
    public static double searchWork(Settings settings) {
        return settings.get(WORK) - margin(settings.get(WORK));
    }

    /** Workers end their sub-solves this much before a budget of time or work is spent, so that what those found still counts. */
    public static double margin(double budget) {
        return Math.min(0.15, 0.02 * budget);
    }

    public static boolean countsWork(Settings settings) {
        return settings.get(WORK) > 0;
    }

    /** Returns the number of workers: the {@link #cores}, as far as the {@link #MEMORY} holds them. */
    public static int workers(Settings settings) {
        return MemoryBudget.of(settings).affordable(cores(settings));
    }

    /** Returns {@link #CORES}, capped at the processors unless {@link #OVERSUBSCRIBE} is set. */
    public static int cores(Settings settings) {
        int asked = settings.get(CORES);
        if (asked == 0) {
            return Hardware.processors();
        }
        return settings.get(OVERSUBSCRIBE) ? asked : Math.min(asked, Hardware.processors());
    }

    /** Returns the notice for the user if {@link #workers} gives fewer than were asked for. */
    public static Optional<String> capNotice(Settings settings) {
        int asked = settings.get(CORES);
        int granted = cores(settings);
        if (workers(settings) < granted) {
            return MemoryBudget.of(settings).shortfall(granted);
        }
        return asked <= granted
                ? Optional.empty()
                : Optional.of("Using " + granted + " of the " + asked + " cores asked for, which is all that are"
                        + " available. The setting oversubscribe=true lifts this cap.");
    }

    private static Optional<Double> finite(String text) {
        return Setting.decimal(text).filter(Double::isFinite);
    }

    private static Optional<Long> whole(String text) {
        try {
            return Optional.of(new BigDecimal(text).longValueExact());
        } catch (NumberFormatException | ArithmeticException e) {
            return Optional.empty();
        }
    }

    private static List<String> names(String text) {
        return Arrays.stream(text.toLowerCase(Locale.ROOT).split("[,\\s]+"))
                .filter(name -> !name.isEmpty())
                .distinct()
                .toList();
    }
}
