package dev.portfolio.internal.server.diff;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.util.NamePatterns;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What changed from one plan to another, by name. */
public final class PlanDiff {
    /** In the order in which they are listed. */
    private enum Kind {
        INTEGER,
        CONTINUOUS,
        ADDED,
        REMOVED,
        UNCHANGED;

        String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Its size orders the changes of a kind, and those of equal size keep the model's order. */
    private record Change(
            Kind kind,
            String name,
            @Nullable Double from,
            @Nullable Double to,
            double size) {}

    /** The figures of some variables. The totals are over those that both plans have. */
    private static final class Tally {
        private final Map<Kind, Integer> counts = new EnumMap<>(Kind.class);
        private double before;
        private double after;

        void add(Change change) {
            counts.merge(change.kind(), 1, Integer::sum);
            if (change.from() != null && change.to() != null) {
                before += change.from();
                after += change.to();
            }
        }

        int of(Kind kind) {
            return counts.getOrDefault(kind, 0);
        }

        boolean isUnchanged() {
            return counts.keySet().equals(Set.of(Kind.UNCHANGED));
        }

        ObjectNode writeCounts(ObjectNode json) {
            Arrays.stream(Kind.values()).forEach(kind -> json.put(kind.label(), of(kind)));
            return json;
        }
    }

    private final Plan from;
    private final Plan to;
    private final NamePatterns only;
    private final List<Change> changes = new ArrayList<>();
    private final Tally all = new Tally();
    private final Map<String, Tally> families = new LinkedHashMap<>();

    /** Compares the variables that the patterns pick, or all if there is no pattern. */
    public PlanDiff(Plan from, Plan to, NamePatterns only) {
        this.from = from;
        this.to = to;
        this.only = only;
        if (from.named() && to.named()) {
            matchByName();
        } else {
            matchByPlace();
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
                note(new Change(Kind.ADDED, after.name(), null, after.value(), 0));
            } else {
                compare(after.name(), namesakes.remove(), after);
            }
        }
        left.values().stream()
                .flatMap(Queue::stream)
                .forEach(gone -> note(new Change(Kind.REMOVED, gone.name(), gone.value(), null, 0)));
    }

    private void matchByPlace() {
        if (from.values().size() != to.values().size()) {
            throw new InputException(from.label() + " has " + from.values().size() + " values and " + to.label()
                    + " has " + to.values().size() + ", and without names they cannot be matched. Supply the models'"
                    + " .col files.");
        }
        for (int j = 0; j < to.values().size(); j++) {
            Plan.Value before = from.values().get(j);
            Plan.Value after = to.values().get(j);
            compare(from.named() ? before.name() : after.name(), before, after);
        }
    }

    /** A variable counts under the kind that it has now. */
    private void compare(String name, Plan.Value before, Plan.Value after) {
        double size = Math.abs(after.value() - before.value());
        double noise = before.integer() && after.integer()
                ? 0.5
                : Tolerance.FEASIBILITY * Math.max(1, Math.abs(before.value()));
        Kind kind = size <= noise ? Kind.UNCHANGED : after.integer() ? Kind.INTEGER : Kind.CONTINUOUS;
        note(new Change(kind, name, before.value(), after.value(), kind == Kind.CONTINUOUS ? size : 0));
    }

    private void note(Change change) {
        if (only.isEmpty() || only.matches(change.name())) {
            all.add(change);
            families.computeIfAbsent(NamePatterns.family(change.name()), family -> new Tally())
                    .add(change);
            if (change.kind() != Kind.UNCHANGED) {
                changes.add(change);
            }
        }
    }

    /** Counts all changes, in all and by family, and lists at most so many. */
    public ObjectNode toJson(int limit) {
        ObjectNode json = JsonNodeFactory.instance.objectNode();
        json.putObject("from").put("label", from.label()).put("objective", from.objective());
        json.putObject("to").put("label", to.label()).put("objective", to.objective());
        only.unmatched(Stream.of(from, to)
                        .flatMap(plan -> plan.values().stream())
                        .map(Plan.Value::name)
                        .toList())
                .forEach(json.putArray("unmatched")::add);
        all.writeCounts(json.putObject("counts"));
        ArrayNode summed = json.putArray("families");
        Comparator<Tally> mostChanged = Comparator.<Tally>comparingInt(tally -> -tally.of(Kind.INTEGER))
                .thenComparingInt(tally -> -tally.of(Kind.CONTINUOUS));
        families.entrySet().stream()
                .filter(family -> !family.getValue().isUnchanged())
                .sorted(Map.Entry.comparingByValue(mostChanged))
                .forEach(family -> family.getValue()
                        .writeCounts(summed.addObject().put("family", family.getKey()))
                        .put("from", family.getValue().before)
                        .put("to", family.getValue().after));
        ArrayNode listed = json.putArray("changes");
        changes.stream()
                .limit(limit)
                .forEach(change -> listed.addObject()
                        .put("kind", change.kind().label())
                        .put("name", change.name())
                        .put("from", change.from())
                        .put("to", change.to()));
        return json;
    }
}
