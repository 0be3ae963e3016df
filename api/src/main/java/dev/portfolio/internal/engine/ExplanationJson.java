package dev.portfolio.internal.engine;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.conflict.Conflict;
import dev.portfolio.internal.model.conflict.NearestPlan;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntFunction;

/** The JSON form of an explanation, by the model's names. What is absent is null. */
public final class ExplanationJson {
    /** Rises when a field changes its meaning or goes away. */
    public static final int VERSION = 1;

    private ExplanationJson() {}

    /** The model is absent if the time was up before it had been read. */
    public static String text(Explanation explanation, String modelName, Optional<Model> model) {
        ObjectNode json = JsonNodeFactory.instance.objectNode();
        json.put("version", VERSION)
                .put("model", modelName)
                .put("status", explanation.status().label());
        json.put("seconds", Math.rint(explanation.seconds() * 1000) / 1000);
        explanation.remarks().forEach(json.putArray("remarks")::add);
        json.putNull("conflict").putNull("leastViolation");
        explanation.conflict().ifPresent(conflict -> write(conflict, model.orElseThrow(), json.putObject("conflict")));
        explanation.nearest().ifPresent(plan -> write(plan, model.orElseThrow(), json.putObject("leastViolation")));
        return json.toPrettyString() + "\n";
    }

    private static void write(Conflict conflict, Model model, ObjectNode json) {
        json.put("proven", conflict.proven()).put("minimal", conflict.minimal());
        names(conflict.rows(), model::rowName, json.putArray("rows"));
        names(conflict.boundedVariables(), model::variableName, json.putArray("bounds"));
        names(conflict.lowerBounds(), model::variableName, json.putArray("lowerBounds"));
        names(conflict.upperBounds(), model::variableName, json.putArray("upperBounds"));
        names(conflict.integers(), model::variableName, json.putArray("integers"));
        ArrayNode sets = json.putArray("orderedSets");
        for (int set : conflict.orderedSets()) {
            names(model.orderedSets().get(set).members(), model::variableName, sets.addArray());
        }
    }

    private static void write(NearestPlan plan, Model model, ObjectNode json) {
        json.put("total", plan.total()).put("proven", plan.least());
        ArrayNode rows = json.putArray("rows");
        for (NearestPlan.Miss miss : plan.misses()) {
            rows.addObject()
                    .put("name", model.rowName(miss.row()))
                    .put("violation", miss.amount())
                    .put("side", miss.activity() < miss.limit() ? "lower" : "upper")
                    .put("limit", miss.limit())
                    .put("activity", miss.activity())
                    .put("scale", miss.scale())
                    .put("relative", miss.relative());
        }
        ArrayNode families = json.putArray("families");
        for (NearestPlan.Family family : plan.families(model)) {
            families.addObject()
                    .put("name", family.name())
                    .put("rows", family.misses().size())
                    .put("of", family.size())
                    .put("violation", family.total())
                    .put("relative", family.relative())
                    .put("worst", model.rowName(family.misses().get(0).row()));
        }
        ObjectNode solution = json.putObject("solution");
        for (int j = 0; j < plan.point().length; j++) {
            solution.put(model.variableName(j), plan.point()[j]);
        }
    }

    private static void names(int[] indices, IntFunction<String> name, ArrayNode json) {
        Arrays.stream(indices).mapToObj(name).forEach(json::add);
    }
}
