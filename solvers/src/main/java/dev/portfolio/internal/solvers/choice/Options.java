package dev.portfolio.internal.solvers.choice;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.analysis.structure.Choices;
import dev.portfolio.internal.model.analysis.structure.FixedVariables;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.util.Buckets;
import dev.portfolio.internal.model.util.IntList;
import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The options of all groups, numbered group by group, with their costs alone and in pairs. Choosing nothing is an option too.
 *
 * <p>Side rows that share no variable give their options a <em>label</em>: a place, a machine, a colour, or just "in". Two groups swap by
 * taking each other's labels, which keeps a permutation or a count as it is. Label 0 is that of choosing nothing.
 */
final class Options {
    static final int NONE = -1;

    /** Up to this many entries, a table is kept whole. */
    private static final long LARGEST_TABLE = 2_500_000;

    final int count;
    final int groupCount;

    /** The options of group {@code g} are {@code first[g] .. first[g + 1] - 1}. */
    final int[] first;

    final int[] group;

    /** Each option's binary, or {@link #NONE}. */
    final int[] variable;

    final double constant;
    final double[] linear;

    /** For each option, those of other groups with which it has a cost, in increasing order, and the costs. */
    final int[][] partners;

    final double[][] pairCosts;

    /** For each option, its side rows and its coefficients there. */
    final int[][] rows;

    final double[][] coefficients;
    final int[] label;
    final int labelCount;

    /** Whether every side row is a label that fixes a count. Then a swap keeps a point feasible, and no single change does. */
    final boolean rigid;

    private final double[] origin;
    private final double[] pairTable;
    private final int[] optionByLabel;

    Options(Problem problem, Choices choices) {
        groupCount = choices.groups().size();
        first = new int[groupCount + 1];
        IntList variables = new IntList();
        int[] optionOf = new int[problem.variableCount()];
        for (int g = 0; g < groupCount; g++) {
            if (choices.groups().get(g).optional()) {
                variables.add(NONE);
            }
            for (int j : choices.groups().get(g).variables()) {
                optionOf[j] = variables.size();
                variables.add(j);
            }
            first[g + 1] = variables.size();
        }
        variable = variables.toArray();
        count = variable.length;
        group = new int[count];
        IntStream.range(0, groupCount).forEach(g -> Arrays.fill(group, first[g], first[g + 1], g));
        origin = problem.lowerBounds();
        Formula objective = new FixedVariables(problem).removeFrom(problem.objective());
        constant = objective.constant();
        linear = new double[count];
        Buckets pairs = collectCosts(objective, optionOf);
        partners = pairs.values();
        pairCosts = pairs.weights();
        Buckets columns = new Buckets(count);
        List<Row> side = choices.sideRows();
        for (int i = 0; i < side.size(); i++) {
            Formula body = side.get(i).body();
            for (int k = 0; k < body.size(); k++) {
                columns.add(optionOf[body.variable(k)], i, body.linear(k));
            }
        }
        rows = columns.values();
        coefficients = columns.weights();
        label = new int[count];
        labelCount = assignLabels(side, optionOf);
        rigid = !side.isEmpty()
                && labelCount == side.size() + 1
                && IntStream.range(0, count).allMatch(option -> label[option] != NONE)
                && side.stream().allMatch(row -> row.isEquation() && Choices.counts(row.body()));
        optionByLabel = new int[groupCount * labelCount];
        Arrays.fill(optionByLabel, NONE);
        pairTable = new double[labelCount > 1 && (long) count * count <= LARGEST_TABLE ? count * count : 0];
        for (int option = 0; option < count; option++) {
            if (label[option] != NONE) {
                optionByLabel[group[option] * labelCount + label[option]] = option;
            }
            for (int k = 0; pairTable.length > 0 && k < partners[option].length; k++) {
                pairTable[option * count + partners[option][k]] = pairCosts[option][k];
            }
        }
        Work.charge(100L * count + 2L * pairTable.length + optionByLabel.length);
    }

    /** Returns the option of a group that has the label of another option, or {@link #NONE}. */
    int like(int other, int inGroup) {
        return label[other] == NONE ? NONE : optionByLabel[inGroup * labelCount + label[other]];
    }

    double pairCost(int one, int other) {
        if (pairTable.length > 0) {
            return pairTable[one * count + other];
        }
        int k = Arrays.binarySearch(partners[one], other);
        return k < 0 ? 0 : pairCosts[one][k];
    }

    /** Returns the work of four calls of {@link #pairCost}. */
    int swapTicks() {
        return pairTable.length > 0 ? 50 : 250;
    }

    double[] toPoint(int[] chosen) {
        double[] point = origin.clone();
        for (int option : chosen) {
            if (variable[option] != NONE) {
                point[variable[option]] = 1;
            }
        }
        Work.charge(point.length + 3L * chosen.length);
        return point;
    }

    int[] toChoices(double[] point) {
        int[] chosen = Arrays.copyOf(first, groupCount);
        for (int option = 0; option < count; option++) {
            if (variable[option] != NONE && point[variable[option]] > 0.5) {
                chosen[group[option]] = option;
            }
        }
        Work.charge(3L * count);
        return chosen;
    }

    private Buckets collectCosts(Formula objective, int[] optionOf) {
        for (int k = 0; k < objective.size(); k++) {
            linear[optionOf[objective.variable(k)]] += objective.linear(k);
        }
        Buckets unsorted = new Buckets(count);
        for (int q = 0; q < objective.productCount(); q++) {
            int one = optionOf[objective.productFirst(q)];
            int other = optionOf[objective.productSecond(q)];
            if (one == other) {
                linear[one] += objective.productCoefficient(q);
            } else if (group[one] != group[other]) {
                unsorted.add(one, other, objective.productCoefficient(q));
                unsorted.add(other, one, objective.productCoefficient(q));
            }
        }
        // The table is symmetric, so transposing it sorts it.
        int[][] others = unsorted.values();
        double[][] costs = unsorted.weights();
        Buckets sorted = new Buckets(count);
        for (int option = 0; option < count; option++) {
            for (int k = 0; k < others[option].length; k++) {
                sorted.add(others[option][k], option, costs[option][k]);
            }
        }
        return sorted;
    }

    /** Equations have the first call. Returns the number of labels. */
    private int assignLabels(List<Row> side, int[] optionOf) {
        Arrays.setAll(label, option -> variable[option] == NONE ? 0 : NONE);
        int labels = 1;
        for (Row row : side.stream()
                .sorted(Comparator.comparing(row -> !row.isEquation()))
                .toList()) {
            int[] members = IntStream.range(0, row.body().size())
                    .map(k -> optionOf[row.body().variable(k)])
                    .toArray();
            if ((labels + 1L) * groupCount <= LARGEST_TABLE
                    && Arrays.stream(members).allMatch(option -> label[option] == NONE)
                    && Arrays.stream(members)
                                    .map(option -> group[option])
                                    .distinct()
                                    .count()
                            == members.length) {
                for (int option : members) {
                    label[option] = labels;
                }
                labels++;
            }
            Work.charge(100L * members.length);
        }
        return labels;
    }
}
