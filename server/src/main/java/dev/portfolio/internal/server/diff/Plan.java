package dev.portfolio.internal.server.diff;

import dev.portfolio.internal.model.Model;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A solution's values by name.
 *
 * @param label the job's id or the file's name
 * @param named false if the names only number the variables
 */
public record Plan(String label, @Nullable Double objective, boolean named, List<Value> values) {

    /** One variable. */
    public record Value(String name, boolean integer, double value) {}

    /** Leaves out the variables whose value is NaN. */
    public static Plan of(String label, Model model, double[] point, @Nullable Double objective) {
        List<Value> values = new ArrayList<>();
        for (int j = 0; j < point.length; j++) {
            if (!Double.isNaN(point[j])) {
                values.add(new Value(model.variableName(j), model.integer()[j], point[j]));
            }
        }
        return new Plan(label, objective, !model.variableNames().isEmpty(), values);
    }
}
