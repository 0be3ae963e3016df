package dev.portfolio.internal.server.client;

import com.fasterxml.jackson.databind.JsonNode;
import dev.portfolio.internal.display.Table;
import dev.portfolio.internal.server.messages.Log;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** The difference between two plans as lines for a terminal. */
public final class DiffText {
    private static final MathContext DIGITS = new MathContext(10);
    private static final int WIDEST_NAME = 48;
    private static final int MOST_FAMILIES = 30;
    private static final Map<String, String> HEADINGS = Map.of(
            "integer", "Integers:",
            "continuous", "Continuous, the largest change first:",
            "added", "Only in the second:",
            "removed", "Only in the first:");

    private DiffText() {}

    public static List<String> lines(JsonNode diff) {
        List<String> lines = new ArrayList<>();
        lines.add("From " + plan(diff.path("from")) + " to " + plan(diff.path("to")) + ".");
        JsonNode counts = diff.path("counts");
        int all = HEADINGS.keySet().stream()
                .mapToInt(kind -> counts.path(kind).asInt())
                .sum();
        lines.add(all == 0 ? "No value has changed." : summary(counts));
        lines.addAll(families(diff.path("families")));
        lines.addAll(changes(diff.path("changes")));
        int unlisted = all - diff.path("changes").size();
        if (unlisted > 0) {
            lines.add(unlisted + " more are not listed. Choose with --only PATTERNS, or raise --limit.");
        }
        return lines.stream().map(Log::printable).toList();
    }

    private static List<String> families(JsonNode families) {
        if (families.isEmpty()) {
            return List.of();
        }
        Table table = Table.of(
                "Family|Kind|>Changed|>Of|>Total before|>Total now|>Added|>Removed",
                StreamSupport.stream(families.spliterator(), false)
                        .limit(MOST_FAMILIES)
                        .toList(),
                DiffText::family);
        String more = families.size() > MOST_FAMILIES
                ? "and " + (families.size() - MOST_FAMILIES) + " more families, which --json lists\n"
                : "";
        return ("\n" + table.toText() + more + "\n").lines().toList();
    }

    private static List<String> family(JsonNode family) {
        List<String> kinds = Stream.of("integer", "continuous")
                .filter(kind -> family.path(kind).asInt() > 0)
                .toList();
        int changed = kinds.stream().mapToInt(kind -> family.path(kind).asInt()).sum();
        return List.of(
                family.path("family").asText(),
                kinds.size() > 1 ? "both" : String.join("", kinds),
                Integer.toString(changed),
                Integer.toString(changed + family.path("unchanged").asInt()),
                number(family.path("from")),
                number(family.path("to")),
                family.path("added").asText(),
                family.path("removed").asText());
    }

    private static List<String> changes(JsonNode changes) {
        List<String> lines = new ArrayList<>();
        int width = 1;
        for (JsonNode change : changes) {
            width = Math.max(
                    width, Math.min(WIDEST_NAME, change.path("name").asText().length()));
        }
        String kind = "";
        for (JsonNode change : changes) {
            if (!kind.equals(change.path("kind").asText())) {
                kind = change.path("kind").asText();
                lines.add(HEADINGS.getOrDefault(kind, kind));
            }
            String name = change.path("name").asText();
            lines.add("  " + name + " ".repeat(Math.max(0, width - name.length()) + 2) + values(change));
        }
        return lines;
    }

    private static String summary(JsonNode counts) {
        int integer = counts.path("integer").asInt();
        int continuous = counts.path("continuous").asInt();
        int added = counts.path("added").asInt();
        int removed = counts.path("removed").asInt();

        return "Changed: " + integer + " integer, " + continuous + " continuous. "
                + (added + removed > 0 ? "Added: " + added + ". Removed: " + removed + ". " : "")
                + "Unchanged: " + counts.path("unchanged").asInt() + ".";
    }

    private static String plan(JsonNode plan) {
        return plan.path("label").asText()
                + (plan.hasNonNull("objective") ? " (objective " + number(plan.path("objective")) + ")" : "");
    }

    private static String values(JsonNode change) {
        if (change.hasNonNull("from") && change.hasNonNull("to")) {
            return number(change.path("from")) + " -> " + number(change.path("to"));
        }
        return number(change.path(change.hasNonNull("to") ? "to" : "from"));
    }

    private static String number(JsonNode value) {
        BigDecimal rounded = BigDecimal.valueOf(value.asDouble()).round(DIGITS).stripTrailingZeros();
        return Math.abs(rounded.scale()) < 16 ? rounded.toPlainString() : rounded.toString();
    }
}
