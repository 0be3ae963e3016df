package dev.portfolio.api;

import dev.portfolio.internal.engine.Incumbent;
import java.util.LinkedHashMap;
import java.util.Map;

/** A verified point: its integers are exact, and every bound and row holds within {@code 1e-6 * max(1, |bound|)}. */
public final class Solution {
    private final Model model;
    private final Incumbent incumbent;

    Solution(Model model, Incumbent incumbent) {
        this.model = model;
        this.incumbent = incumbent;
    }

    /** Returns the objective, in the model's own sense. */
    public double objective() {
        return incumbent.objective();
    }

    /** Returns how long after the submission it was found. */
    public double seconds() {
        return incumbent.seconds();
    }

    /** Returns the name of the heuristic that found it, or "start". */
    public String heuristic() {
        return incumbent.heuristic();
    }

    /** Returns the value of a built model's variable. */
    public double value(Variable variable) {
        return value(variable.name());
    }

    /** Returns the value of the variable with this name. */
    public double value(String name) {
        return incumbent.point()[model.place(name)];
    }

    /** Returns a new map of all values by name, in the order of {@link Model#variableNames}. */
    public Map<String, Double> values() {
        Map<String, Double> values = new LinkedHashMap<>();
        model.variableNames().forEach(name -> values.put(name, value(name)));
        return values;
    }

    @Override
    public String toString() {
        return objective() + " by " + heuristic();
    }
}
