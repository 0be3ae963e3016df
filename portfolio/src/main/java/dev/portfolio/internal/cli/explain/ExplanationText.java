package dev.portfolio.internal.cli.explain;

import dev.portfolio.internal.cli.log.Wording;
import dev.portfolio.internal.display.Table;
import dev.portfolio.internal.engine.Explanation;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.Semicontinuity;
import dev.portfolio.internal.model.conflict.Conflict;
import dev.portfolio.internal.model.conflict.NearestPlan;
import dev.portfolio.internal.model.util.NamePatterns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;

/** An explanation for the terminal. It has no model if the time was up before that was read. */
public record ExplanationText(String name, Optional<Model> model, Explanation explanation) {
    private static final int MOST_LINES = 30;
    private static final int MOST_NAMES = 8;

    /** With so many digits, a number of the model is shown as it was written. */
    private static final int ALL_DIGITS = 17;

    private static final int MISS_DIGITS = 6;

    public String toText() {
        List<String> parts = new ArrayList<>();
        explanation.remarks().forEach(remark -> parts.add(line(remark)));
        parts.add(line(verdict()));
        Optional<Conflict> conflict = explanation.conflict();
        conflict.filter(Conflict::proven).ifPresent(proven -> parts.addAll(conflict(proven, model.orElseThrow())));
        explanation
                .nearest()
                .filter(plan -> !plan.misses().isEmpty())
                .ifPresent(plan -> parts.addAll(nearest(plan, model.orElseThrow())));
        conflict.filter(found -> !found.proven())
                .ifPresent(suspected -> parts.addAll(conflict(suspected, model.orElseThrow())));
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
        if (conflict.rows().length > MOST_LINES) {
            parts.add(families("Family of rows", conflict.rows(), model::rowName));
        }
        if (conflict.rows().length > 0 && (conflict.proven() || conflict.rows().length <= MOST_LINES)) {
            parts.add(table("Row|Demands", boxed(conflict.rows()), i -> List.of(model.rowName(i), demands(model, i))));
        }
        if (conflict.boundedVariables().length > MOST_LINES) {
            parts.add(families("Family of bounds", conflict.boundedVariables(), model::variableName));
        } else if (conflict.boundedVariables().length > 0) {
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

    private static String families(String heading, int[] members, IntFunction<String> name) {
        Map<String, Integer> counts = new LinkedHashMap<>();
        Arrays.stream(members).forEach(k -> counts.merge(NamePatterns.family(name.apply(k)), 1, Integer::sum));
        return table(
                heading + "|>Count",
                List.copyOf(counts.entrySet()),
                each -> List.of(each.getKey(), each.getValue().toString()));
    }

    private static List<String> nearest(NearestPlan plan, Model model) {
        List<String> parts = new ArrayList<>();
        parts.add(line("Least violation: " + Wording.count(plan.misses().size(), "row") + " must give, by "
                + Wording.objective(plan.total()) + " in all. "
                + (plan.least()
                        ? "For the size of its rows, no plan needs less."
                        : "A plan that needs less may exist.")));
        List<NearestPlan.Family> families = plan.families(model);
        if (families.size() < plan.misses().size()) {
            parts.add(table(
                    "Family|>Rows|>Misses by|Worst",
                    families,
                    family -> List.of(
                            family.name(),
                            family.misses().size() + " of " + family.size(),
                            Wording.number(family.total(), MISS_DIGITS),
                            model.rowName(family.misses().get(0).row()))));
        }
        parts.add(table(
                "Row|Demands|>Gets|>Misses by",
                families.stream().flatMap(family -> family.misses().stream()).toList(),
                miss -> List.of(
                        model.rowName(miss.row()),
                        demands(model, miss.row()),
                        gets(miss),
                        Wording.objective(miss.amount()))));
        return parts;
    }

    /** Shows enough digits to tell the activity from the limit. */
    private static String gets(NearestPlan.Miss miss) {
        int alike = (int) Math.max(0, Math.ceil(Math.log10(Math.abs(miss.activity()) / miss.amount())));
        int whole = (int) Math.max(0, Math.ceil(Math.log10(Math.abs(miss.activity()))));
        return Wording.number(miss.activity(), Math.min(ALL_DIGITS, Math.max(whole, MISS_DIGITS + alike)));
    }

    private static String demands(Model model, int row) {
        Model.Constraint limits = model.constraints().get(row);
        return Semicontinuity.of(model, row)
                .map(gap -> "0 or " + (gap.edge() > 0 ? ">= " : "<= ") + Wording.number(gap.edge(), ALL_DIGITS))
                .orElseGet(() -> limits(limits.lower(), limits.upper()));
    }

    private static String limits(double lower, double upper) {
        if (lower == upper) {
            return "= " + Wording.number(lower, ALL_DIGITS);
        }
        List<String> sides = new ArrayList<>();
        if (Double.isFinite(lower)) {
            sides.add(">= " + Wording.number(lower, ALL_DIGITS));
        }
        if (Double.isFinite(upper)) {
            sides.add("<= " + Wording.number(upper, ALL_DIGITS));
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
