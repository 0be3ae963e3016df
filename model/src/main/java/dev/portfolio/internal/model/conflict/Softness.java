package dev.portfolio.internal.model.conflict;

import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.util.NamePatterns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Which rows may give in a plan of least violation, in which order, and at what cost. */
public final class Softness {
    /** The rows of a stage give only if those of the earlier ones are not enough. */
    public enum Stage {
        /** Those that the user calls soft. */
        NAMED,
        ORDINARY,
        LOGIC
    }

    /** What a violation costs, beside one of a row with data. */
    private static final double NAMED_FACTOR = 0.01;

    private static final double BALANCE_FACTOR = 100;
    private static final double LOGIC_FACTOR = 1e4;

    /** Solvers lose the cheaper of two costs that are further apart than this. */
    private static final double WIDEST_RATIO = 1e8;

    private static final double HARD = Double.POSITIVE_INFINITY;
    private static final int FAMILIES_SHOWN = 8;

    private record Rule(NamePatterns pattern, double weight) {
        /** Of two patterns that pick a row, the one that spells out more of its name counts. */
        long letters() {
            return pattern.toString().chars().filter(c -> c != '*').count();
        }
    }

    private final RowScales scales;
    private final Stage[] stages;
    private final double[] costs;
    private final boolean hasHardRows;

    /**
     * @param soft the weight for each pattern
     * @param hard patterns of the rows that never give
     * @throws InputException if a pattern picks no row
     */
    public Softness(Model model, Map<String, Double> soft, String hard) {
        List<Rule> rules = new ArrayList<>();
        soft.forEach((pattern, weight) -> rules.add(new Rule(NamePatterns.parse(pattern), weight)));
        NamePatterns.parse(hard).patterns().forEach(pattern -> rules.add(new Rule(NamePatterns.parse(pattern), HARD)));
        List<String> names = IntStream.range(0, model.constraints().size())
                .mapToObj(model::rowName)
                .toList();
        rules.forEach(rule -> requireMatch(rule.pattern, names));
        scales = new RowScales(model);
        stages = new Stage[names.size()];
        costs = new double[names.size()];
        for (int i = 0; i < costs.length; i++) {
            Rule chosen = null;
            for (Rule rule : rules) {
                if (rule.pattern.matches(names.get(i)) && (chosen == null || rule.letters() >= chosen.letters())) {
                    chosen = rule;
                }
            }
            RowScales.Kind kind = scales.kind(i);
            stages[i] = chosen != null ? Stage.NAMED : kind == RowScales.Kind.LOGIC ? Stage.LOGIC : Stage.ORDINARY;
            costs[i] = (chosen != null ? NAMED_FACTOR * chosen.weight : factor(kind)) / scales.scale(i);
        }
        hasHardRows = Arrays.stream(costs).anyMatch(cost -> cost == HARD);
    }

    /** Returns the stages that let some more rows give, and at least one. */
    public List<Stage> stages() {
        List<Stage> used = Arrays.stream(Stage.values())
                .filter(stage -> IntStream.range(0, costs.length).anyMatch(i -> stages[i] == stage && costs[i] < HARD))
                .toList();
        return used.isEmpty() ? List.of(Stage.ORDINARY) : used;
    }

    public boolean hasHardRows() {
        return hasHardRows;
    }

    /** Returns what a unit of each row's violation costs in a stage: at least 1, and infinitely much if the row must hold. */
    public double[] costs(Stage stage) {
        double[] open = new double[costs.length];
        Arrays.setAll(open, i -> stages[i].compareTo(stage) <= 0 ? costs[i] : HARD);
        double least = Arrays.stream(open).min().orElse(1);
        Arrays.setAll(open, i -> open[i] == HARD ? HARD : Math.min(WIDEST_RATIO, open[i] / least));
        return open;
    }

    /** Returns the size against which a row's violation is measured. */
    public double scale(int row) {
        return scales.scale(row);
    }

    private static double factor(RowScales.Kind kind) {
        return switch (kind) {
            case DATA -> 1;
            case BALANCE -> BALANCE_FACTOR;
            case LOGIC -> LOGIC_FACTOR;
        };
    }

    private static void requireMatch(NamePatterns pattern, List<String> names) {
        if (pattern.unmatched(names).isEmpty()) {
            return;
        }
        List<String> families =
                names.stream().map(NamePatterns::family).distinct().toList();
        String remedy = families.equals(List.of("_scon"))
                ? "The rows have no names: write the model with them, or give _scon[1] for the first."
                : "Give a row's name, with * for any text. The model has "
                        + families.stream()
                                .limit(FAMILIES_SHOWN)
                                .map(family -> family + "*")
                                .collect(Collectors.joining(", "))
                        + (families.isEmpty() ? "no rows." : families.size() > FAMILIES_SHOWN ? " and others." : ".");
        throw new InputException("No row is named \"" + pattern + "\". " + remedy);
    }
}
