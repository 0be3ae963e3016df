package dev.portfolio.internal.solvers.tableau;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.util.DoubleList;
import dev.portfolio.internal.model.util.IntList;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A problem's rows linearised at a point, by columns: {@code A Δx + Δs = 0}. The problem's variables come first, then a
 * slack {@code s_i = -body_i} for each row. Each row is scaled so that its largest entry is 1.
 */
final class Linearisation {
    final int variableCount;
    final int rowCount;

    /** For each column. The search changes values and bounds as it goes. */
    final double[] value;

    final double[] lower;
    final double[] upper;
    final double[] cost;

    private final IntList[] rows;
    private final DoubleList[] entries;

    Linearisation(Problem problem, double[] point) {
        variableCount = problem.variableCount();
        rowCount = problem.rows().size();
        int columns = variableCount + rowCount;
        double[] x = problem.clamp(point);
        value = Arrays.copyOf(x, columns);
        lower = Arrays.copyOf(problem.lowerBounds(), columns);
        upper = Arrays.copyOf(problem.upperBounds(), columns);
        cost = new double[columns];
        problem.objective().addGradient(x, 1, cost);
        Arrays.setAll(cost, j -> Double.isFinite(cost[j]) ? cost[j] : 0);
        rows = Stream.generate(IntList::new).limit(variableCount).toArray(IntList[]::new);
        entries = Stream.generate(DoubleList::new).limit(variableCount).toArray(DoubleList[]::new);
        double[] zeros = new double[variableCount];
        for (int i = 0; i < rowCount; i++) {
            addRow(i, problem.rows().get(i), x, zeros);
        }
    }

    int columnSize(int j) {
        return j < variableCount ? rows[j].size() : 1;
    }

    /** Returns column {@code a_j}. */
    double[] column(int j) {
        double[] dense = new double[rowCount];
        if (j >= variableCount) {
            dense[j - variableCount] = 1;
            return dense;
        }
        for (int k = 0; k < rows[j].size(); k++) {
            dense[rows[j].get(k)] = entries[j].get(k);
        }
        return dense;
    }

    /** Returns {@code v' a_j}. */
    double dot(double[] v, int j) {
        if (j >= variableCount) {
            return v[j - variableCount];
        }
        double total = 0;
        for (int k = 0; k < rows[j].size(); k++) {
            total += v[rows[j].get(k)] * entries[j].get(k);
        }
        return total;
    }

    /** Returns how far a column can move up, if the direction is positive, or else down. */
    double room(int j, double direction) {
        return Math.max(0, direction > 0 ? upper[j] - value[j] : value[j] - lower[j]);
    }

    private void addRow(int i, Row row, double[] x, double[] zeros) {
        Formula tangent = row.body().tangent(x, zeros);
        int slack = variableCount + i;
        if (!Double.isFinite(tangent.constant()) || tangent.size() == 0) {
            // A row without a tangent is left to the next restoration.
            lower[slack] = Double.NEGATIVE_INFINITY;
            upper[slack] = Double.POSITIVE_INFINITY;
            return;
        }
        double largest = IntStream.range(0, tangent.size())
                .mapToDouble(k -> Math.abs(tangent.linear(k)))
                .max()
                .orElseThrow();
        for (int k = 0; k < tangent.size(); k++) {
            rows[tangent.variable(k)].add(i);
            entries[tangent.variable(k)].add(tangent.linear(k) / largest);
        }
        lower[slack] = -row.upper() / largest;
        upper[slack] = -row.lower() / largest;
        value[slack] = Math.max(lower[slack], Math.min(upper[slack], -tangent.value(x) / largest));
    }
}
