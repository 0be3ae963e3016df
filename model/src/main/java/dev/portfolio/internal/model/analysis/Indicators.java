package dev.portfolio.internal.model.analysis;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.FormulaBuilder;
import dev.portfolio.internal.model.util.IntList;
import dev.portfolio.internal.model.util.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A problem of a few shared continuous variables, in which each binary only waives some linear rows on them, at a price: a classifier with
 * the fewest errors, a fit with the fewest outliers, a plan that meets the most wishes. The waiver may be written with a big M, as a product
 * with the binary, or through variables of the binary's own, such as a slack that is complementary to it. Fixing the binary shows which.
 *
 * @param shared the shared variables
 * @param hard the rows on them that always apply. Formulas number the shared variables from 0
 */
public record Indicators(int[] shared, List<Row> hard, List<Indicator> indicators) {
    private static final int MOST_SHARED = 100;

    /** A continuous variable in more rows than this is shared. */
    private static final int MOST_OWN_ROWS = 4;

    /** The rows hold if the binary has its cheap value. The other value costs the price. */
    public record Indicator(int binary, double cheap, double price, List<Row> rows) {}

    public static Optional<Indicators> of(Structure structure) {
        Problem problem = structure.problem();
        if (!problem.objective().isLinear()
                || !Arrays.stream(structure.integers()).allMatch(problem::isBinary)) {
            return Optional.empty();
        }
        Work.charge(30L * problem.size());
        int[] shared = IntStream.range(0, problem.variableCount())
                .filter(j -> !problem.isInteger(j) && !problem.isFixed(j) && structure.rowsOf(j).length > MOST_OWN_ROWS)
                .toArray();
        return shared.length == 0 || shared.length > Math.min(MOST_SHARED, structure.integers().length / 2)
                ? Optional.empty()
                : new Reader(structure, shared).read();
    }

    private static final class Reader {
        private final Structure structure;
        private final Problem problem;
        private final int[] shared;

        /** A shared variable's number, or -1. */
        private final int[] place;

        private final double[] cost;
        private final double[] values;
        private final int[] renamed;
        private final BitSet owned = new BitSet();
        private final BitSet read = new BitSet();
        private final List<Row> hard = new ArrayList<>();

        /** Of the rows without a shared variable. */
        private final Propagator propagator;

        Reader(Structure structure, int[] shared) {
            this.structure = structure;
            this.shared = shared;
            problem = structure.problem();
            place = new int[problem.variableCount()];
            Arrays.fill(place, -1);
            IntStream.range(0, shared.length).forEach(k -> place[shared[k]] = k);
            cost = new double[place.length];
            problem.objective().addGradient(cost, 1, cost);
            values = new double[place.length];
            renamed = new int[place.length];
            propagator = new Propagator(problem.withOnlyRows(
                    problem.rows().stream().filter(row -> !isShared(row.body())).toList()));
        }

        Optional<Indicators> read() {
            if (!propagator.propagate()) {
                return Optional.empty();
            }
            List<Indicator> indicators = new ArrayList<>();
            for (int binary : structure.integers()) {
                IntList rows = new IntList();
                double cheap = cost[binary] >= 0 ? 0 : 1;
                List<Row> soft = new ArrayList<>();
                if (!gather(binary, rows)
                        || !state(binary, cheap, rows, soft)
                        || !state(binary, 1 - cheap, rows, hard)) {
                    return Optional.empty();
                }
                indicators.add(new Indicator(binary, cheap, Math.abs(cost[binary]), soft));
            }
            for (int i = read.nextClearBit(0); i < problem.rows().size(); i = read.nextClearBit(i + 1)) {
                if (!project(problem.rows().get(i), hard)) {
                    return Optional.empty();
                }
            }
            return Optional.of(new Indicators(shared, hard, indicators));
        }

        /** Lists the rows of a binary and of its own variables. Returns false if they lead to another binary. */
        private boolean gather(int binary, IntList rows) {
            IntList own = new IntList();
            own.add(binary);
            owned.set(binary);
            for (int next = 0; next < own.size(); next++) {
                for (int i : structure.rowsOf(own.get(next))) {
                    Formula body = problem.rows().get(i).body();
                    if (read.get(i)) {
                        continue;
                    }
                    read.set(i);
                    rows.add(i);
                    for (int k = 0; k < body.size(); k++) {
                        int j = body.variable(k);
                        if (place[j] < 0 && !problem.isFixed(j) && !owned.get(j)) {
                            if (problem.isInteger(j)) {
                                return false;
                            }
                            owned.set(j);
                            own.add(j);
                        }
                    }
                }
            }
            return true;
        }

        private boolean state(int binary, double value, IntList rows, List<Row> into) {
            int mark = propagator.mark();
            boolean stated = propagator.attempt(binary, value, value)
                    && Arrays.stream(rows.toArray())
                            .allMatch(i -> project(problem.rows().get(i), into));
            propagator.undo(mark);
            return stated;
        }

        /** Adds what a row asks of the shared variables when the others help all they can. Returns false unless that is linear and free. */
        private boolean project(Row row, List<Row> into) {
            if (!isShared(row.body())) {
                return true;
            }
            for (int k = 0; k < row.body().size(); k++) {
                int j = row.body().variable(k);
                renamed[j] = propagator.lower(j) == propagator.upper(j) ? -1 : j;
                values[j] = propagator.lower(j);
            }
            Formula body = row.body().substitute(renamed, values);
            FormulaBuilder onShared = Formula.builder();
            double lower = row.lower() - body.constant();
            double upper = row.upper() - body.constant();
            for (int k = 0; k < body.size(); k++) {
                int j = body.variable(k);
                double coefficient = body.linear(k);
                if (place[j] >= 0) {
                    onShared.linear(coefficient, place[j]);
                } else if (cost[j] != 0) {
                    return false;
                } else {
                    lower -= coefficient * (coefficient > 0 ? propagator.upper(j) : propagator.lower(j));
                    upper -= coefficient * (coefficient > 0 ? propagator.lower(j) : propagator.upper(j));
                }
            }
            Formula projected = onShared.build();
            if (projected.size() > 0) {
                into.add(new Row(projected, lower, upper));
            }
            return body.isLinear();
        }

        private boolean isShared(Formula body) {
            return IntStream.range(0, body.size()).anyMatch(k -> place[body.variable(k)] >= 0);
        }
    }
}
