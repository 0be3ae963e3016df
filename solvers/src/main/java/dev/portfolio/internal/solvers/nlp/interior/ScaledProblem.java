package dev.portfolio.internal.solvers.nlp.interior;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.expression.Hessian;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.nlp.sparse.Pattern;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A problem whose objective and rows are scaled to have gradients of moderate size, with its first derivatives at one
 * point. A derivative that is undefined, like that of a norm at 0, counts as 0.
 */
final class ScaledProblem {
    final Problem problem;
    final int variables;
    final int rowCount;

    /** Row {@code i} of the Jacobian is in {@link #columns} and {@link #jacobian} from {@code rowStart[i]}. */
    final int[] rowStart;

    final int[] columns;
    final double[] jacobian;
    final double[] gradient;
    final double[] rowScale;
    double objectiveScale = 1;

    private final Formula[] bodies;
    private final boolean[] linear;
    private final int[] nonlinearRows;
    private final double[] constants;
    private final double[] rowLower;
    private final double[] rowUpper;
    private final @Nullable Hessian hessian;
    private final double[] weights;
    private final double[] zeros;

    ScaledProblem(Problem problem) {
        this.problem = problem;
        variables = problem.variableCount();
        rowCount = problem.rows().size();
        bodies = new Formula[rowCount];
        linear = new boolean[rowCount];
        rowStart = new int[rowCount + 1];
        constants = new double[rowCount];
        rowLower = new double[rowCount];
        rowUpper = new double[rowCount];
        int[] nonlinear = new int[rowCount];
        List<Formula> curved = new ArrayList<>();
        for (int i = 0; i < rowCount; i++) {
            Row row = problem.rows().get(i);
            bodies[i] = row.body();
            linear[i] = bodies[i].isLinear();
            rowStart[i + 1] = rowStart[i] + bodies[i].size();
            rowLower[i] = row.lower();
            rowUpper[i] = row.upper();
            if (!linear[i]) {
                nonlinear[curved.size()] = i;
                curved.add(bodies[i]);
            }
        }
        nonlinearRows = Arrays.copyOf(nonlinear, curved.size());
        curved.add(problem.objective());
        hessian = Hessian.of(curved).orElse(null);
        weights = new double[curved.size()];
        columns = new int[rowStart[rowCount]];
        for (int i = 0; i < rowCount; i++) {
            for (int k = 0; k < bodies[i].size(); k++) {
                columns[rowStart[i] + k] = bodies[i].variable(k);
            }
        }
        Work.charge(2000 + 100L * (variables + rowCount) + 25L * columns.length);
        jacobian = new double[columns.length];
        gradient = new double[variables];
        rowScale = new double[rowCount];
        zeros = new double[variables];
    }

    /** Chooses the scales from the gradients at a point. This comes before any evaluation. */
    void scaleAt(double[] x) {
        for (int i = 0; i < rowCount; i++) {
            bodies[i].sparseGradient(x, zeros, jacobian, rowStart[i]);
            rowScale[i] = scaleFor(jacobian, rowStart[i], rowStart[i + 1], 10, linear[i] ? 1 : 0);
            scale(jacobian, rowStart[i], rowStart[i + 1], rowScale[i]);
            constants[i] = rowScale[i] * bodies[i].constant();
        }
        Arrays.fill(gradient, 0);
        problem.objective().addGradient(x, 1, gradient);
        objectiveScale = scaleFor(gradient, 0, variables, 10, 0);
    }

    /** Returns a power of two, which scales without rounding, that brings the largest value into a range. */
    private static double scaleFor(double[] values, int from, int to, double most, double least) {
        double largest = 0;
        for (int k = from; k < to; k++) {
            if (Double.isFinite(values[k]) && Math.abs(values[k]) > largest) {
                largest = Math.abs(values[k]);
            }
        }
        double scale = largest == 0 ? 1 : Math.max(least, Math.min(most, largest)) / largest;
        return Math.scalb(1.0, Math.getExponent(Math.max(1e-9, Math.min(1e6, scale))));
    }

    private static void scale(double[] values, int from, int to, double factor) {
        for (int k = from; k < to; k++) {
            values[k] = Double.isFinite(values[k]) ? factor * values[k] : 0;
        }
    }

    boolean hasLinearRows() {
        return nonlinearRows.length == 0;
    }

    boolean hasHessian() {
        return hessian != null;
    }

    /** Returns the unscaled lower limit of a row. */
    double lower(int i) {
        return rowLower[i];
    }

    double upper(int i) {
        return rowUpper[i];
    }

    double objective(double[] x) {
        return objectiveScale * problem.objective().value(x);
    }

    void rows(double[] x, double[] values) {
        for (int i = 0; i < rowCount; i++) {
            if (linear[i]) {
                double value = constants[i];
                for (int p = rowStart[i]; p < rowStart[i + 1]; p++) {
                    value += jacobian[p] * x[columns[p]];
                }
                values[i] = value;
            } else {
                values[i] = rowScale[i] * bodies[i].value(x);
            }
        }
    }

    /** Returns what {@link Problem#violation} would, given the scaled values of the rows. */
    double violation(double[] values) {
        double worst = 0;
        for (int i = 0; i < rowCount; i++) {
            double violation = Tolerance.violation(values[i] / rowScale[i], rowLower[i], rowUpper[i]);
            if (violation > worst) {
                worst = violation;
            }
        }
        return worst;
    }

    /** Returns the sum of the scaled distances of the rows from their limits. */
    double totalExcess(double[] values) {
        double total = 0;
        for (int i = 0; i < rowCount; i++) {
            total +=
                    Math.max(0, Math.max(rowScale[i] * rowLower[i] - values[i], values[i] - rowScale[i] * rowUpper[i]));
        }
        return total;
    }

    /** Sets {@link #gradient} and {@link #jacobian}. */
    void differentiate(double[] x) {
        Arrays.fill(gradient, 0);
        problem.objective().addGradient(x, 1, gradient);
        scale(gradient, 0, variables, objectiveScale);
        for (int i : nonlinearRows) {
            bodies[i].sparseGradient(x, zeros, jacobian, rowStart[i]);
            scale(jacobian, rowStart[i], rowStart[i + 1], rowScale[i]);
        }
    }

    /** Adds {@code Jᵀ y} to a vector. */
    void addRowGradients(double[] y, double[] sum) {
        for (int i = 0; i < rowCount; i++) {
            double weight = y[i];
            for (int p = rowStart[i]; p < rowStart[i + 1]; p++) {
                sum[columns[p]] += weight * jacobian[p];
            }
        }
    }

    int hessianSize() {
        return hessian == null ? 0 : hessian.size();
    }

    /** Writes the Hessian of the Lagrangian to the start of an array. */
    void hessian(double[] x, double objectiveWeight, double[] y, double[] values) {
        if (hessian != null) {
            for (int k = 0; k < nonlinearRows.length; k++) {
                weights[k] = y[nonlinearRows[k]] * rowScale[nonlinearRows[k]];
            }
            weights[nonlinearRows.length] = objectiveWeight * objectiveScale;
            hessian.evaluate(x, weights, values);
            scale(values, 0, hessian.size(), 1);
        }
    }

    /** Returns the pattern of {@code [H Jᵀ; J 0]}: the Hessian's entries, the Jacobian's, then the whole diagonal. */
    Pattern newtonPattern() {
        int size = variables + rowCount;
        int[] first = new int[hessianSize() + columns.length + size];
        int[] second = new int[first.length];
        int at = 0;
        for (; hessian != null && at < hessian.size(); at++) {
            first[at] = hessian.row(at);
            second[at] = hessian.column(at);
        }
        System.arraycopy(columns, 0, second, at, columns.length);
        for (int i = 0; i < rowCount; i++) {
            Arrays.fill(first, at + rowStart[i], at + rowStart[i + 1], variables + i);
        }
        at += columns.length;
        for (int k = 0; k < size; k++) {
            first[at + k] = k;
            second[at + k] = k;
        }
        return new Pattern(size, first, second);
    }
}
