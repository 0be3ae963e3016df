package dev.portfolio.internal.model.io.solution;

import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.io.text.Messages;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * A point as a user gave it.
 *
 * @param values one for each variable of the model, NaN where none is given
 * @param warnings sentences on what was passed over or had to be assumed
 */
public record SavedPoint(double[] values, List<String> warnings) {
    private static final int NAMES_SHOWN = 3;

    /** Returns the warning about names that the model lacks, if there are any. */
    public static Optional<String> warningAbout(String source, List<String> unknown) {
        if (unknown.isEmpty()) {
            return Optional.empty();
        }
        String count = unknown.size() == 1 ? "a variable" : unknown.size() + " variables";
        return Optional.of(
                source + " names " + count + " that the model does not have: " + some(unknown) + ". The rest is used.");
    }

    /** Returns the values, and refuses a point with a gap. The name is for the message. */
    public double[] whole(String name, Model model) {
        for (int j = 0; j < values.length; j++) {
            if (Double.isNaN(values[j])) {
                throw new InputException(
                        name + " has no value for " + model.variableName(j) + ". Give one for every variable.");
            }
        }
        return values;
    }

    static String some(List<String> names) {
        return names.stream().limit(NAMES_SHOWN).map(Messages::quote).collect(Collectors.joining(", "))
                + (names.size() > NAMES_SHOWN ? " and others" : "");
    }
}
