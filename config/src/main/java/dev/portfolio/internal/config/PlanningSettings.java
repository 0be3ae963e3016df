package dev.portfolio.internal.config;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The settings that keep a plan near its start, take goals in order, and ask for alternatives. */
public final class PlanningSettings {
    private static final Setting<Integer> COUNT = Setting.integer("", 0, 0, Integer.MAX_VALUE, "");

    public static final Setting<Optional<Integer>> MAX_CHANGES = Setting.optional(
            "max-changes",
            "a whole number from 0",
            "At most this many of the integers that the start names may differ from it.",
            COUNT.parser());
    public static final Setting<Double> CHANGE_COST = new Setting<>(
            "change-cost",
            "0",
            "a number from 0",
            "What each integer that differs from the start costs in the search. The reported objective leaves it out.",
            text -> Setting.decimal(text).filter(cost -> cost >= 0 && Double.isFinite(cost)));
    public static final Setting<String> FREEZE = new Setting<>(
            "freeze",
            "",
            "names with * separated by semicolons",
            "These variables keep the start's values.",
            Optional::of);
    public static final Setting<Boolean> PREFER_START = Setting.flag(
            "prefer-start", true, "End by going back to the start's integers wherever that costs nothing.");
    public static final Setting<List<Integer>> GOALS = new Setting<>(
            "goals",
            "",
            "numbers of objectives from 1, each once, separated by commas",
            "Take these of the model's objectives in this order of priority, in place of objno.",
            PlanningSettings::goals);
    public static final Setting<Double> GOALS_SLACK = Setting.number(
            "goals.slack", 0, 0, 1000, "The fraction of its value that an earlier goal may give up to the later ones.");
    public static final Setting<Integer> POOL_DISTANCE = Setting.integer(
            "pool.distance",
            1,
            1,
            Integer.MAX_VALUE,
            "The pool's solutions differ from each other in at least this many integers.");
    public static final Setting<Optional<Double>> POOL_GAP = Setting.optional(
            "pool.gap",
            "a number from 0",
            "The pool's solutions are within this fraction of the best.",
            text -> Setting.decimal(text).filter(gap -> gap >= 0));

    public static final List<Setting<?>> ALL =
            List.of(POOL_DISTANCE, POOL_GAP, MAX_CHANGES, CHANGE_COST, FREEZE, PREFER_START, GOALS, GOALS_SLACK);

    private PlanningSettings() {}

    /** Returns the number of the objective that results report, if the settings choose one: the first goal, or {@code objno}. */
    public static Optional<Integer> objective(Settings settings) {
        Optional<Integer> objno =
                Optional.of(settings.get(RunSettings.OBJNO)).filter(n -> settings.has(RunSettings.OBJNO));
        Optional<Integer> goal = settings.get(GOALS).stream().findFirst();
        if (objno.isPresent() && goal.isPresent() && !objno.equals(goal)) {
            throw new SettingException("The settings objno and goals choose different objectives. Give only one.");
        }
        return goal.or(() -> objno);
    }

    private static Optional<List<Integer>> goals(String text) {
        List<String> words = Arrays.stream(text.split("[,\\s]+"))
                .filter(word -> !word.isEmpty())
                .toList();
        List<Integer> numbers = words.stream()
                .flatMap(word -> COUNT.parser().apply(word).stream())
                .filter(number -> number > 0)
                .distinct()
                .toList();
        return Optional.of(numbers).filter(all -> all.size() == words.size());
    }
}
