package dev.portfolio.internal.config;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;

/**
 * One setting, declared once beside the code that reads it. The declaration feeds validation, {@code portfolio
 * heuristics} and the reference page.
 *
 * @param key the name that users write, such as {@code igma1.gamma}
 * @param defaultText the default, as a user would write it
 * @param accepts the valid values, as a phrase that follows "must be"
 * @param help one sentence
 * @param parser the value of a text, or empty if it is not valid
 */
public record Setting<T>(
        String key, String defaultText, String accepts, String help, Function<String, Optional<T>> parser) {

    public static Setting<Integer> integer(String key, int fallback, int least, int most, String help) {
        return new Setting<>(
                key,
                Integer.toString(fallback),
                "a whole number from " + least + " to " + most,
                help,
                text -> decimal(text)
                        .filter(v -> v >= least && v <= most && v == Math.rint(v))
                        .map(Double::intValue));
    }

    /** A key that ends in {@code .seconds} is a time limit, and takes any way of writing "no limit" for its most. */
    public static Setting<Double> number(String key, double fallback, double least, double most, String help) {
        return new Setting<>(
                key,
                plain(fallback),
                "a number from " + plain(least) + " to " + plain(most),
                help,
                text -> decimal(text)
                        .filter(v -> v >= least && v <= most)
                        .or(() -> Durations.seconds(text)
                                .filter(v -> key.endsWith(".seconds") && Durations.isUnlimited(v))
                                .map(v -> most)));
    }

    public static Setting<Boolean> flag(String key, boolean fallback, String help) {
        return new Setting<>(
                key, Boolean.toString(fallback), "true or false", help, text -> switch (text.toLowerCase(Locale.ROOT)) {
                    case "true", "yes", "on", "1" -> Optional.of(true);
                    case "false", "no", "off", "0" -> Optional.of(false);
                    default -> Optional.empty();
                });
    }

    /** A setting that is "none" unless it is given. */
    static <T> Setting<Optional<T>> optional(
            String key, String accepts, String help, Function<String, Optional<T>> parser) {
        return new Setting<>(key, "none", accepts + ", or none", help, text -> {
            Optional<T> value = parser.apply(text);
            return value.isPresent() || text.equalsIgnoreCase("none") ? Optional.of(value) : Optional.empty();
        });
    }

    /** A choice among an enum's constants, which users write in lower case with hyphens. */
    public static <E extends Enum<E>> Setting<E> choice(String key, E fallback, String help) {
        List<E> choices = Arrays.asList(fallback.getDeclaringClass().getEnumConstants());
        String names = String.join(", ", choices.stream().map(Setting::spelling).toList());
        return new Setting<>(
                key,
                spelling(fallback),
                "one of " + names,
                help,
                text -> choices.stream()
                        .filter(c -> spelling(c).equalsIgnoreCase(text))
                        .findFirst());
    }

    /** Returns the value of a text, or throws a {@link SettingException} that says what is accepted. */
    public T parse(String text) {
        return parser.apply(text.strip())
                .orElseThrow(() -> new SettingException(
                        "The setting " + key + " is \"" + text + "\", but it must be " + accepts + "."));
    }

    static Optional<Double> decimal(String text) {
        try {
            return Optional.of(new BigDecimal(text).doubleValue());
        } catch (NumberFormatException e) {
            return Optional.empty();
        }
    }

    private static String plain(double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }

    private static String spelling(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
