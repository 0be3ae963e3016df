package dev.portfolio.api;

import dev.portfolio.internal.model.conflict.Conflict;
import dev.portfolio.internal.model.conflict.NearestPlan;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;

/** Why a model has no solution: rows and bounds that conflict, and the plan of least violation. Immutable. */
public final class Explanation {
    private final Model model;
    private final dev.portfolio.internal.engine.Explanation explanation;

    Explanation(Model model, dev.portfolio.internal.engine.Explanation explanation) {
        this.model = model;
        this.explanation = explanation;
    }

    /**
     * Returns {@code INFEASIBLE} if the conflict is proven, {@code FEASIBLE} if there is none because {@link #plan} is a
     * solution, and {@code UNKNOWN} if the conflict, if any, is only suspected.
     */
    public Status status() {
        return Status.valueOf(explanation.status().name());
    }

    /** Returns the names of the rows that conflict, given the {@link #bounds}, integrality and any ordered sets. */
    public List<String> rows() {
        return names(Conflict::rows, model.parsed()::rowName);
    }

    /** Returns the names of the variables whose bounds take part in the conflict. */
    public List<String> bounds() {
        return names(Conflict::boundedVariables, model.parsed()::variableName);
    }

    /** Whether it is known that without any one of its rows and bounds the conflict is gone. */
    public boolean isMinimal() {
        return explanation.conflict().filter(Conflict::minimal).isPresent();
    }

    /** Returns a new map of the values of the plan of least violation by name; empty if none was found. */
    public Map<String, Double> plan() {
        return explanation
                .nearest()
                .map(NearestPlan::point)
                .map(model::byVariable)
                .orElseGet(LinkedHashMap::new);
    }

    /** Returns a new map of the rows that the {@link #plan} misses, and by how much, the largest amount first. */
    public Map<String, Double> violations() {
        Map<String, Double> violations = new LinkedHashMap<>();
        explanation.nearest().stream()
                .flatMap(plan -> plan.misses().stream())
                .forEach(miss -> violations.putIfAbsent(model.parsed().rowName(miss.row()), miss.amount()));
        return violations;
    }

    /**
     * Returns a new map of the {@link #violations} summed by family of rows, such as {@code supply} for {@code supply[1,4]}. The family
     * that gives most for the size of its rows comes first.
     */
    public Map<String, Double> violationsByFamily() {
        Map<String, Double> totals = new LinkedHashMap<>();
        explanation.nearest().stream()
                .flatMap(plan -> plan.families(model.parsed()).stream())
                .forEach(family -> totals.put(family.name(), family.total()));
        return totals;
    }

    @Override
    public String toString() {
        return explanation.status().label() + ": rows " + rows() + ", bounds " + bounds() + ", violations "
                + violations();
    }

    private List<String> names(Function<Conflict, int[]> part, IntFunction<String> name) {
        return explanation.conflict().map(part).stream()
                .flatMapToInt(Arrays::stream)
                .mapToObj(name)
                .toList();
    }
}
