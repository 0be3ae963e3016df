package dev.portfolio.internal.server.diff;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.Tolerance;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** What changed from one plan to another, by name. */
public final class PlanDiff {
    /** In the order in which they are listed. */
    private enum Kind {
        INTEGER("integer"),
        CONTINUOUS("continuous"),
        ADDED("added"),
        REMOVED("removed");

        private final String label;

        Kind(String label) {
            this.label = label;
        }
    }

    /** Its size orders the changes of a kind, and those of equal size keep the model's order. */
    private record Change(
            Kind kind,
            String name,
            @Nullable Double from,
            @Nullable Double to,
            double size) {}

    private final Plan from;
    private final Plan to;
    private final List<Change> changes = new ArrayList<>();
    private int unchanged;

    public PlanDiff(Plan from, Plan to) {
        this.from = from;
        this.to = to;
        if (from.named() && to.named()) {
            matchByName();
        } else if (from.values().size() == to.values().size()) {
            for (int j = 0; j < to.values().size(); j++) {
                Plan.Value before = from.values().get(j);
                Plan.Value after = to.values().get(j);
                compare(from.named() ? before.name() : after.name(), before, after);
            }
        } else {
            throw new InputException(from.label() + " has " + from.values().size() + " values and " + to.label()
                    + " has " + to.values().size() + ", and without names they cannot be matched. Supply the models'"
                    + " .col files.");
        }
        changes.sort(Comparator.comparing(Change::kind).thenComparingDouble(change -> -change.size()));
    }

    /** Variables that share a name are matched in their order. */
    private void matchByName() {
        Map<String, Queue<Plan.Value>> left = new LinkedHashMap<>();
        from.values()
                .forEach(value -> left.computeIfAbsent(value.name(), name -> new ArrayDeque<>(1))
                        .add(value));
        for (Plan.Value after : to.values()) {
            Queue<Plan.Value> namesakes = left.get(after.name());
            if (namesakes == null || namesakes.isEmpty()) {
                changes.add(new Change(Kind.ADDED, after.name(), null, after.value(), 0));
            } else {
                compare(after.name(), namesakes.remove(), after);
            }
        }
        left.values().stream()
                .flatMap(Queue::stream)
                .forEach(gone -> changes.add(new Change(Kind.REMOVED, gone.name(), gone.value(), null, 0)));
    }

    private void compare(String name, Plan.Value before, Plan.Value after) {
        boolean integer = before.integer() && after.integer();
        double size = Math.abs(after.value() - before.value());
        double noise = integer ? 0.5 : Tolerance.FEASIBILITY * Math.max(1, Math.abs(before.value()));
        if (size <= noise) {
            unchanged++;
        } else if (integer) {
            changes.add(new Change(Kind.INTEGER, name, before.value(), after.value(), 0));
        } else {
            changes.add(new Change(Kind.CONTINUOUS, name, before.value(), after.value(), size));
        }
    }

    /** Counts all changes, and lists at most so many. */
    public ObjectNode toJson(int limit) {
        ObjectNode json = JsonNodeFactory.instance.objectNode();
        json.putObject("from").put("label", from.label()).put("objective", from.objective());
        json.putObject("to").put("label", to.label()).put("objective", to.objective());
        ObjectNode counts = json.putObject("counts");
        for (Kind kind : Kind.values()) {
            counts.put(
                    kind.label,
                    changes.stream().filter(change -> change.kind() == kind).count());
        }
        counts.put("unchanged", unchanged);
        ArrayNode listed = json.putArray("changes");
        changes.stream()
                .limit(limit)
                .forEach(change -> listed.addObject()
                        .put("kind", change.kind().label)
                        .put("name", change.name())
                        .put("from", change.from())
                        .put("to", change.to()));
        return json;
    }
}
