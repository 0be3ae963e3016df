package dev.portfolio.internal.cli.explain;

import dev.portfolio.internal.cli.log.Wording;
import dev.portfolio.internal.display.Table;
import dev.portfolio.internal.engine.Explanation;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.conflict.Conflict;
import dev.portfolio.internal.model.conflict.NearestPlan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;

/** An explanation for the terminal. It has no model if the time was up before that was read. */
public record ExplanationText(String name, Optional<Model> model, Explanation explanation) {
    private static final int MOST_LINES = 30;
    private static final int MOST_NAMES = 8;

    public String toText() {
        List<String> parts = new ArrayList<>();
        explanation.remarks().forEach(remark -> parts.add(line(remark)));
        parts.add(line(verdict()));
        explanation.conflict().ifPresent(conflict -> parts.addAll(conflict(conflict, model.orElseThrow())));
        explanation
                .nearest()
                .filter(plan -> !plan.misses().isEmpty())
                .ifPresent(plan -> parts.addAll(nearest(plan, model.orElseThrow())));
        return String.join("\n", parts);
    }

    private String verdict() {
        String after = " after " + Wording.duration(explanation.seconds());
        return switch (explanation.status()) {
            case INFEASIBLE -> name + " has no solution.";
            case UNKNOWN ->
                "Neither a solution of " + name + " nor a proof that there is none was found" + after
                        + ". A longer --time may help.";
            case FEASIBLE, OPTIMAL, UNBOUNDED ->
                "There is no conflict: a solution of " + name + " was found" + after
                        + ". --json writes it, and \"portfolio run\" looks for good ones.";
        };
    }

    private static List<String> conflict(Conflict conflict, Model model) {
        List<String> parts = new ArrayList<>(List.of(line(heading(conflict))));
        if (conflict.rows().length > 0) {
            parts.add(table("Row|Demands", boxed(conflict.rows()), i -> List.of(model.rowName(i), demands(model, i))));
        }
        if (conflict.boundedVariables().length > 0) {
            parts.add(table(
                    "Variable|Bound",
                    boxed(conflict.boundedVariables()),
                    j -> List.of(
                            model.variableName(j),
                            limits(
                                    Arrays.binarySearch(conflict.lowerBounds(), j) >= 0
                                            ? model.lower()[j]
                                            : Double.NEGATIVE_INFINITY,
                                    Arrays.binarySearch(conflict.upperBounds(), j) >= 0
                                            ? model.upper()[j]
                                            : Double.POSITIVE_INFINITY))));
        }
        for (int set : conflict.orderedSets()) {
            Model.OrderedSet ordered = model.orderedSets().get(set);
            parts.add(line("  The ordered set of type " + ordered.type() + " on "
                    + names(ordered.members(), model::variableName) + "."));
        }
        if (conflict.integers().length > 0) {
            parts.add(line("  These are integers: " + names(conflict.integers(), model::variableName) + "."));
        }
        return parts;
    }

    private static String heading(Conflict conflict) {
        String size = Wording.count(conflict.rows().length, "row") + " and "
                + Wording.count(conflict.lowerBounds().length + conflict.upperBounds().length, "bound");
        if (!conflict.proven()) {
            return "Suspected conflict, not proven: " + size + " stand in the way of the nearest plan.";
        }
        return "Conflict: " + size + " cannot hold together. It is proven, "
                + (conflict.minimal()
                        ? "and minimal: without any one of them the rest can."
                        : "but not known to be minimal.");
    }

    private static List<String> nearest(NearestPlan plan, Model model) {
        return List.of(
                line("Least violation: " + Wording.count(plan.misses().size(), "row") + " must give, by "
                        + Wording.objective(plan.total()) + " in all. "
                        + (plan.least() ? "No plan needs less." : "A plan that needs less may exist.")),
                table(
                        "Row|Demands|>Gets|>Misses by",
                        plan.misses(),
                        miss -> List.of(
                                model.rowName(miss.row()),
                                demands(model, miss.row()),
                                Wording.objective(miss.activity()),
                                Wording.objective(miss.amount()))));
    }

    private static String demands(Model model, int row) {
        return limits(
                model.constraints().get(row).lower(),
                model.constraints().get(row).upper());
    }

    private static String limits(double lower, double upper) {
        if (lower == upper) {
            return "= " + Wording.objective(lower);
        }
        List<String> sides = new ArrayList<>();
        if (Double.isFinite(lower)) {
            sides.add(">= " + Wording.objective(lower));
        }
        if (Double.isFinite(upper)) {
            sides.add("<= " + Wording.objective(upper));
        }
        return sides.isEmpty() ? "a defined value" : String.join(" and ", sides);
    }

    private static <T> String table(String headings, List<T> items, Function<T, List<String>> cells) {
        String shown = Table.of(headings, items.subList(0, Math.min(MOST_LINES, items.size())), cells)
                .toText();
        return (items.size() > MOST_LINES ? shown + more(items.size() - MOST_LINES) + "." : shown).indent(2);
    }

    private static String names(int[] indices, IntFunction<String> name) {
        String shown = Arrays.stream(indices).limit(MOST_NAMES).mapToObj(name).collect(Collectors.joining(", "));
        return indices.length > MOST_NAMES ? shown + " " + more(indices.length - MOST_NAMES) : shown;
    }

    private static String more(int count) {
        return "and " + count + " more, which --json lists";
    }

    private static List<Integer> boxed(int[] indices) {
        return Arrays.stream(indices).boxed().toList();
    }

    private static String line(String text) {
        return Wording.printable(text) + "\n";
    }
}
