package dev.portfolio.internal.solvers.highs;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import dev.portfolio.internal.model.util.IntList;
import dev.portfolio.internal.model.util.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The rows and columns of a large LP that the simplex method is shown. The others enter when a solution calls for them.
 *
 * <p>Where short inequalities far outnumber the other rows, as {@code x_ij <= y_i} and the envelopes of products do, few
 * of them ever bind. Where columns far outnumber the rows that are left, as the arcs of a network do, few of them ever
 * leave 0, and most of those are among the cheapest of their rows (Bixby, Gregory, Lustig, Marsten and Shanno, "Very
 * large-scale linear programming: a case study in combining interior point and simplex methods", 1992).
 */
final class Core {
    private static final int SHORT = 3;
    private static final int FEWEST_HELD_BACK = 2000;
    private static final int HELD_BACK_PER_ROW = 5;

    /** The core begins with this many of the cheapest columns of each row, if that leaves out most of them. */
    private static final int FIRST_PER_ROW = 8;

    /** A column enters if its reduced cost is below 0 by this part of its cost. */
    private static final double ATTRACTIVE = 1e-7;

    private final Problem root;
    private final double[] costs;
    private final List<Row> rows = new ArrayList<>();
    private List<Row> heldBack = new ArrayList<>();

    /** For each variable, its column in the core, or -1 while it is held back at 0. */
    private final int[] places;

    private final IntList columns = new IntList();
    private final int mostEntering;
    private int perRow = FIRST_PER_ROW;

    Core(Problem linear) {
        root = linear;
        costs = new double[linear.variableCount()];
        linear.objective().addGradient(costs, 1, costs);
        linear.rows().forEach(row -> (row.body().size() <= SHORT && !row.isEquation() ? heldBack : rows).add(row));
        if (heldBack.size() < Math.max(FEWEST_HELD_BACK, HELD_BACK_PER_ROW * rows.size())) {
            rows.addAll(heldBack);
            heldBack.clear();
        }
        Work.charge(40L * linear.size());
        mostEntering = Math.max(FEWEST_HELD_BACK, 2 * rows.size());
        places = new int[costs.length];
        Arrays.fill(places, -1);
        int[] first = IntStream.range(0, costs.length).toArray();
        if (costs.length > Math.max(FEWEST_HELD_BACK, 2L * FIRST_PER_ROW * rows.size())) {
            BitSet chosen = cheapest();
            IntStream.range(0, costs.length)
                    .filter(j -> linear.lower(j) != 0 || linear.isInteger(j) || costs[j] <= 0)
                    .forEach(chosen::set);
            first = chosen.stream().toArray();
        }
        place(first);
    }

    /** Returns the core as it stands, as an LP in its own columns. */
    Problem problem() {
        int[] variables = columns.toArray();
        return Problem.of(
                Arrays.stream(variables).mapToDouble(root::lower).toArray(),
                Arrays.stream(variables).mapToDouble(root::upper).toArray(),
                new boolean[variables.length],
                inColumns(rows),
                root.objective().substitute(places, new double[places.length]));
    }

    /** Returns the rows of the core, in the variables of the whole LP. */
    List<Row> rows() {
        return rows;
    }

    /** Returns a variable's column, or -1. */
    int columnOf(int variable) {
        return places[variable];
    }

    double cost(int variable) {
        return costs[variable];
    }

    double[] expand(double[] inColumns) {
        Work.charge(5L * places.length);
        double[] point = new double[places.length];
        Arrays.setAll(point, j -> places[j] < 0 ? 0 : inColumns[places[j]]);
        return point;
    }

    /** Takes rows in, and returns them in the columns of the core. */
    List<Row> addRows(List<Row> more) {
        rows.addAll(more);
        return inColumns(more);
    }

    /** Holds rows of the core back again. Those behind them move up. */
    void holdBack(BitSet places) {
        List<Row> before = List.copyOf(rows);
        rows.clear();
        for (int i = 0; i < before.size(); i++) {
            (places.get(i) ? heldBack : rows).add(before.get(i));
        }
    }

    /** Takes variables in, and returns their entries: each formula is a column, over the rows of the core. */
    List<Formula> addColumns(int[] variables) {
        int first = columns.size();
        place(variables);
        List<FormulaBuilder> entries =
                Stream.generate(Formula::builder).limit(variables.length).toList();
        for (int i = 0; i < rows.size(); i++) {
            Formula body = rows.get(i).body();
            Work.charge(10 + 3L * body.size());
            for (int k = 0; k < body.size(); k++) {
                if (places[body.variable(k)] >= first) {
                    entries.get(places[body.variable(k)] - first).linear(body.linear(k), i);
                }
            }
        }
        return entries.stream().map(FormulaBuilder::build).toList();
    }

    /** Returns the rows that were held back and pass a test. They are held no longer. */
    List<Row> release(Predicate<Row> enters) {
        Work.charge(30L * heldBack.size());
        Map<Boolean, List<Row>> parts = heldBack.stream().collect(Collectors.partitioningBy(enters));
        heldBack = new ArrayList<>(parts.getOrDefault(false, List.of()));
        return parts.getOrDefault(true, List.of());
    }

    /** Returns the variables outside the core whose reduced costs are the most negative. */
    int[] attractive(double[] multipliers, IntPredicate canMove) {
        if (columns.size() == places.length) {
            return new int[0];
        }
        Work.charge(20L * places.length);
        double[] reduced = costs.clone();
        for (int i = 0; i < multipliers.length; i++) {
            rows.get(i).body().addGradient(costs, -multipliers[i], reduced);
        }
        return IntStream.range(0, places.length)
                .filter(j -> places[j] < 0 && reduced[j] < -ATTRACTIVE * costs[j] && canMove.test(j))
                .boxed()
                .sorted(Comparator.comparingDouble(j -> reduced[j]))
                .limit(mostEntering)
                .mapToInt(j -> j)
                .toArray();
    }

    /** Returns more variables for a core that has no feasible point. It returns none only if none is left outside. */
    int[] nextCheapest() {
        if (columns.size() == places.length) {
            return new int[0];
        }
        perRow = Math.min(places.length, 2 * perRow);
        BitSet next = cheapest();
        return IntStream.range(0, places.length)
                .filter(j -> places[j] < 0 && (next.isEmpty() || next.get(j)))
                .toArray();
    }

    private BitSet cheapest() {
        BitSet chosen = new BitSet();
        for (Row row : rows) {
            Formula body = row.body();
            Work.charge(200 + 250L * body.size());
            IntStream.range(0, body.size())
                    .filter(k -> places[body.variable(k)] < 0)
                    .boxed()
                    .sorted(Comparator.comparingDouble(k -> costs[body.variable(k)] / Math.abs(body.linear(k))))
                    .limit(perRow)
                    .forEach(k -> chosen.set(body.variable(k)));
        }
        return chosen;
    }

    private void place(int[] variables) {
        for (int j : variables) {
            places[j] = columns.size();
            columns.add(j);
        }
    }

    private List<Row> inColumns(List<Row> whole) {
        Work.charge(places.length + 50L * whole.size());
        double[] zeros = new double[places.length];
        return whole.stream()
                .map(row -> new Row(row.body().substitute(places, zeros), row.lower(), row.upper()))
                .toList();
    }
}
