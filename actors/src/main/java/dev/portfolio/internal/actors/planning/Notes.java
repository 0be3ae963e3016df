package dev.portfolio.internal.actors.planning;

import static java.util.stream.Collectors.joining;

import dev.portfolio.internal.engine.Planning;
import dev.portfolio.internal.engine.Planning.PoolStatus;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.amendment.AmendedModel;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The sentences in which a result speaks of its start, its goals and its pool. */
final class Notes {
    private static final MathContext DIGITS = new MathContext(10);

    private Notes() {}

    static String count(int number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }

    static String changes(int changes, int named) {
        return "The plan changes " + changes + " of the start's " + count(named, "integer") + ".";
    }

    static String restriction(Reference reference, boolean hasPlan) {
        String limits = reference.describe();
        if (!hasPlan) {
            return limits.isEmpty()
                    ? ""
                    : "No plan was found in the model as restricted by " + limits + ". There may be one without that.";
        }
        return "The status and the bound speak of the model as restricted by "
                + (!reference.chargesForChanges()
                        ? limits + "."
                        : (limits.isEmpty() ? "" : limits + " and ")
                                + "change-cost: the bound holds for plans with no more changes than this one.");
    }

    static String goals(List<Planning.Goal> goals) {
        return goals.stream()
                        .map(goal -> "objective " + goal.objno() + " is " + number(goal.value()))
                        .collect(joining(", ", "Goals in their order: ", "."))
                + (goals.size() > 1
                        ? " The objective and the bound are the first goal's, and any duals the last's."
                        : "");
    }

    static String pool(PoolStatus status, int size, int wanted) {
        return switch (status) {
            case PROVEN ->
                size == wanted
                        ? "The pool of " + count(size, "plan") + " is proven: no other that qualifies is better."
                        : "The pool has " + size + " of the " + wanted
                                + " plans asked for, and is proven: no other qualifies.";
            case UNPROVEN ->
                "The pool of " + count(size, "plan") + " is full, but not proven: there may be better ones.";
            case SHORT ->
                "The pool is short: it has " + size + " of the " + wanted + " plans asked for, and there may be more.";
        };
    }

    /** Says what counting the changes of an integer without a bound has assumed. */
    static Optional<String> reach(Model model) {
        return IntStream.range(0, model.variableCount())
                .filter(j -> model.integer()[j] && Double.isInfinite(model.upper()[j] - model.lower()[j]))
                .mapToObj(j -> "An integer without a bound, such as " + model.variableName(j)
                        + ", was taken to move by at most " + number(AmendedModel.reach(model)) + ".")
                .findFirst();
    }

    private static String number(double value) {
        return Double.isFinite(value)
                ? new BigDecimal(value).round(DIGITS).stripTrailingZeros().toPlainString()
                : "undefined";
    }
}
