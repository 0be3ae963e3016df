package dev.portfolio.internal.server.client;

import com.fasterxml.jackson.databind.JsonNode;
import dev.portfolio.internal.server.messages.Log;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The difference between two plans as lines for a terminal. */
public final class DiffText {
    private static final MathContext DIGITS = new MathContext(10);
    private static final int WIDEST_NAME = 48;
    private static final Map<String, String> HEADINGS = Map.of(
            "integer", "Integers:",
            "continuous", "Continuous, the largest change first:",
            "added", "Only in the second:",
            "removed", "Only in the first:");

    private DiffText() {}

    public static List<String> lines(JsonNode diff) {
        List<String> lines = new ArrayList<>();
        lines.add("From " + plan(diff.path("from")) + " to " + plan(diff.path("to")) + ".");
        int width = 1;
        for (JsonNode change : diff.path("changes")) {
            width = Math.max(
                    width, Math.min(WIDEST_NAME, change.path("name").asText().length()));
        }
        String kind = "";
        for (JsonNode change : diff.path("changes")) {
            if (!kind.equals(change.path("kind").asText())) {
                kind = change.path("kind").asText();
                lines.add(HEADINGS.getOrDefault(kind, kind));
            }
            String name = change.path("name").asText();
            lines.add("  " + name + " ".repeat(Math.max(0, width - name.length()) + 2) + values(change));
        }
        lines.add(summary(diff.path("counts"), diff.path("changes").size()));
        return lines.stream().map(Log::printable).toList();
    }

    private static String summary(JsonNode counts, int listed) {
        int integer = counts.path("integer").asInt();
        int continuous = counts.path("continuous").asInt();
        int added = counts.path("added").asInt();
        int removed = counts.path("removed").asInt();
        int all = integer + continuous + added + removed;
        if (all == 0) {
            return "No value has changed.";
        }
        return "Changed: " + integer + " integer, " + continuous + " continuous. "
                + (added + removed > 0 ? "Added: " + added + ". Removed: " + removed + ". " : "")
                + "Unchanged: " + counts.path("unchanged").asInt() + "."
                + (listed < all ? " Listed: the first " + listed + "." : "");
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
