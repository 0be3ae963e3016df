package dev.portfolio.api;

import dev.portfolio.internal.engine.Incumbent;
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

    /** Returns the units of work that its finder had done by then. */
    public double work() {
        return incumbent.work();
    }

    /** Returns the name of the heuristic that found it, or "start". */
    public String heuristic() {
        return incumbent.heuristic();
    }

    /** Returns the value of a built model's variable. */
    public double value(Variable variable) {
        return value(variable.name());
    }

    /** Returns the value of an expression in a built model's variables, or NaN where it is undefined. */
    public double value(Expression expression) {
        return expression.valueAt(this::value);
    }

    /** Returns the value of the variable with this name. */
    public double value(String name) {
        return incumbent.point()[model.place(name)];
    }

    /** Returns a new map of all values by name, in the order of {@link Model#variableNames}. */
    public Map<String, Double> values() {
        return model.byVariable(incumbent.point());
    }

    @Override
    public String toString() {
        return objective() + " by " + heuristic();
    }
}
