package dev.portfolio.internal.actors.planning;

import dev.portfolio.internal.actors.run.Start;
import dev.portfolio.internal.config.PlanningSettings;
import dev.portfolio.internal.config.SettingException;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.config.Spelling;
import dev.portfolio.internal.engine.Request;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.amendment.Amendment;
import dev.portfolio.internal.model.amendment.Assignment;
import dev.portfolio.internal.model.util.NamePatterns;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The plan that a run stays close to, and how close the settings keep it. */
final class Reference {
    private final Model model;
    private final Optional<double[]> point;
    private final Assignment integers;
    private final Assignment frozen;
    private final Optional<Integer> mostChanges;
    private final double cost;
    private final List<String> warnings = new ArrayList<>();

    /** Throws a SettingException if the settings restrict the search to a start that is not there. */
    Reference(Request request) {
        model = request.model();
        Settings settings = request.settings();
        NamePatterns freeze = NamePatterns.parse(settings.get(PlanningSettings.FREEZE));
        mostChanges = settings.get(PlanningSettings.MAX_CHANGES);
        cost = settings.get(PlanningSettings.CHANGE_COST);
        boolean counts = mostChanges.isPresent() || cost > 0;
        boolean restricts = counts || !freeze.isEmpty();
        point = Start.reference(
                request,
                restricts
                        || (settings.has(PlanningSettings.PREFER_START)
                                && settings.get(PlanningSettings.PREFER_START)));
        if (restricts && point.isEmpty()) {
            String key = mostChanges.isPresent() ? "max-changes" : cost > 0 ? "change-cost" : "freeze";
            throw new SettingException("The setting " + key + " keeps the search close to a start, but there is none."
                    + " Give one: --start FILE, --start-from JOB, or warmstart=True in Pyomo.");
        }
        integers = point.map(values -> Assignment.ofIntegers(model, values)).orElse(Assignment.EMPTY);
        frozen = freeze.isEmpty() ? Assignment.EMPTY : frozen(freeze, point.orElseThrow());
        if (counts && integers.size() == 0) {
            warnings.add("The start has no value for any integer, so there are no changes to limit or to charge for.");
        }
    }

    /** Returns the start with NaN for what it leaves open. */
    Optional<double[]> point() {
        return point;
    }

    Assignment integers() {
        return integers;
    }

    Assignment frozen() {
        return frozen;
    }

    Optional<Integer> mostChanges() {
        return mostChanges;
    }

    boolean chargesForChanges() {
        return cost > 0 && integers.size() > 0;
    }

    List<String> warnings() {
        return warnings;
    }

    Amendment restriction() {
        return restrictionAt(cost);
    }

    /** Returns what the restriction forbids, without what it charges. */
    Amendment limits() {
        return restrictionAt(0);
    }

    /** Returns the restriction in the user's words, such as "max-changes=5 and 18 frozen variables". */
    String describe() {
        List<String> parts = new ArrayList<>();
        mostChanges.ifPresent(most -> parts.add("max-changes=" + most));
        if (frozen.size() > 0) {
            parts.add(Notes.count(frozen.size(), "frozen variable"));
        }
        return String.join(" and ", parts);
    }

    private Amendment restrictionAt(double price) {
        Amendment fixed = Amendment.NONE.fixing(frozen);
        return integers.size() > 0 && (mostChanges.isPresent() || price > 0)
                ? fixed.with(new Amendment.Distance(integers, 0, mostChanges.orElse(Integer.MAX_VALUE), price))
                : fixed;
    }

    /** A pattern that is mistyped would quietly free a period that is under way, so it is refused. */
    private Assignment frozen(NamePatterns patterns, double[] values) {
        List<String> names =
                IntStream.range(0, values.length).mapToObj(model::variableName).toList();
        List<String> unmatched = patterns.unmatched(names);
        if (!unmatched.isEmpty()) {
            String pattern = unmatched.get(0);
            List<String> families =
                    names.stream().map(NamePatterns::family).distinct().toList();
            throw new SettingException("The pattern \"" + pattern + "\" of the setting freeze matches no variable."
                    + Spelling.hint(
                            NamePatterns.family(pattern),
                            families.stream()
                                    .filter(family -> !family.equals(NamePatterns.family(pattern)))
                                    .toList())
                    + " Names look like " + names.get(names.size() - 1)
                    + ", * stands for any text, and semicolons separate patterns.");
        }
        List<String> open = IntStream.range(0, values.length)
                .filter(j -> !Double.isFinite(values[j]) && patterns.matches(names.get(j)))
                .mapToObj(names::get)
                .toList();
        if (!open.isEmpty()) {
            warnings.add("The start has no value for " + open.size() + " of the variables to freeze, such as "
                    + open.get(0) + ". Those stay free.");
        }
        return Assignment.of(model, values, j -> patterns.matches(names.get(j)));
    }
}
