package dev.portfolio.internal.model.analysis.structure;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.util.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A problem in binaries, read as the choices that they encode. A row that allows one of its binaries is a group, and a binary in no such
 * row is a group of its own. The other rows are side rows.
 *
 * @param sideRows without fixed variables, and without those that always hold
 */
public record Choices(List<Group> groups, List<Row> sideRows) {
    /** A pair that excludes each other is mostly one edge of many, and no choice of the model's. */
    private static final int FEWEST_OPTIONAL = 3;

    /** Exactly one of the variables is 1, or at most one if the group is optional. */
    public record Group(int[] variables, boolean optional) {}

    /** Empty unless all variables are binary or fixed, and all rows linear. */
    public static Optional<Choices> of(Problem problem) {
        Work.charge(10L * problem.size());
        if (!IntStream.range(0, problem.variableCount()).allMatch(j -> problem.isBinary(j) || problem.isFixed(j))) {
            return Optional.empty();
        }
        FixedVariables fixed = new FixedVariables(problem);
        List<Row> rows = problem.rows().stream()
                .map(row -> new Row(fixed.removeFrom(row.body()), row.lower(), row.upper()))
                .toList();
        if (!rows.stream().allMatch(row -> row.body().isLinear())) {
            return Optional.empty();
        }
        List<Group> groups = new ArrayList<>();
        BitSet grouped = new BitSet();
        rows = takeGroups(rows.stream().filter(row -> !alwaysHolds(row)).toList(), false, groups, grouped);
        rows = takeGroups(rows, true, groups, grouped);
        for (int j : problem.freeIntegers()) {
            if (!grouped.get(j)) {
                groups.add(new Group(new int[] {j}, true));
            }
        }
        return Optional.of(new Choices(groups, rows));
    }

    /** Whether the side rows only count, and each variable is in one at most, as in a permutation or a selection of a given size. */
    public boolean onlyCounts() {
        long entries = sideRows.stream().mapToLong(row -> row.body().size()).sum();
        return entries
                        <= groups.stream()
                                .mapToLong(group -> group.variables().length)
                                .sum()
                && sideRows.stream().allMatch(row -> counts(row.body()));
    }

    /** Whether all of a row's coefficients are the same, so that it only counts its variables. */
    public static boolean counts(Formula body) {
        return IntStream.range(0, body.size()).allMatch(k -> body.linear(k) == body.linear(0));
    }

    /** Returns the rows that are left. */
    private static List<Row> takeGroups(List<Row> rows, boolean optional, List<Group> groups, BitSet grouped) {
        List<Row> left = new ArrayList<>();
        for (Row row : rows) {
            Formula body = row.body();
            int[] variables =
                    IntStream.range(0, body.size()).map(body::variable).toArray();
            Work.charge(100 + 20L * variables.length);
            if (variables.length >= (optional ? FEWEST_OPTIONAL : 1)
                    && counts(body)
                    && holds(row, 0) == optional
                    && holds(row, body.linear(0))
                    && !holds(row, 2 * body.linear(0))
                    && Arrays.stream(variables).noneMatch(grouped::get)) {
                Arrays.stream(variables).forEach(grouped::set);
                groups.add(new Group(variables, optional));
            } else {
                left.add(row);
            }
        }
        return left;
    }

    private static boolean alwaysHolds(Row row) {
        double least = 0;
        double most = 0;
        for (int k = 0; k < row.body().size(); k++) {
            least += Math.min(0, row.body().linear(k));
            most += Math.max(0, row.body().linear(k));
        }
        return holds(row, least) && holds(row, most);
    }

    private static boolean holds(Row row, double sum) {
        return Tolerance.violation(row.body().constant() + sum, row.lower(), row.upper()) <= Tolerance.FEASIBILITY;
    }
}
