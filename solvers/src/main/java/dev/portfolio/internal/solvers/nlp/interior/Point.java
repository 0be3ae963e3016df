package dev.portfolio.internal.solvers.nlp.interior;

import dev.portfolio.internal.model.util.Work;

/** Values of a form's variables, strictly inside their bounds, and what the line search needs to know of them. */
final class Point {
    /** A gap that is smaller than this share of its limit has too few digits as a difference, so it is carried along. */
    private static final double RESOLVED = 1e-9;

    private static final double KEPT_ROOM = 0.9;

    final double[] values;
    final double[] gaps;
    final double[] rows;
    final double[] residuals;

    /** The problem's own objective, scaled. */
    double ownObjective;

    /** The objective of the form. */
    double objective;

    /** The sum of the residuals' sizes. */
    double infeasibility;

    private final Form form;
    private double barrier;

    Point(Form form) {
        this.form = form;
        values = new double[form.size];
        gaps = new double[form.bounds];
        rows = new double[form.scaled.rowCount];
        residuals = new double[rows.length];
    }

    double merit(double mu) {
        return objective + mu * barrier;
    }

    /** Evaluates the problem's functions, which do not depend on the extras. */
    void evaluateFunctions() {
        ownObjective = form.scaled.objective(values);
        form.scaled.rows(values, rows);
    }

    /** Completes a point whose values have been set and whose functions evaluated. False where one is undefined. */
    boolean settle() {
        for (int b = 0; b < gaps.length; b++) {
            gaps[b] = Math.max(Math.ulp(form.limit[b]), form.side[b] * (values[form.variableOf[b]] - form.limit[b]));
        }
        return measure();
    }

    /** Becomes {@code from + length * step}. False where a function is undefined. */
    boolean move(Point from, Step step, double length) {
        for (int j = 0; j < values.length; j++) {
            values[j] = from.values[j] + length * step.values[j];
        }
        for (int b = 0; b < gaps.length; b++) {
            int j = form.variableOf[b];
            double gap = form.side[b] * (values[j] - form.limit[b]);
            if (gap > RESOLVED * Math.abs(form.limit[b])) {
                gaps[b] = gap;
            } else {
                gaps[b] = from.gaps[b] + length * step.gaps[b];
                values[j] = form.limit[b] + form.side[b] * Math.max(gaps[b], Math.ulp(form.limit[b]));
            }
        }
        evaluateFunctions();
        if (!form.scaled.hasLinearRows()) {
            followRows();
        }
        return measure();
    }

    /** Moves each slack to its row's value where that costs little room, so that inactive rows never block a step. */
    private void followRows() {

        for (int b = 0; b < gaps.length && !form.elastic; b++) {
            int j = form.variableOf[b];
            if (j >= form.scaled.variables && form.pull[b] > 0) {
                double row = rows[form.rowOf[j]];
                double gap = form.side[b] * (row - form.limit[b]);
                if (gap > KEPT_ROOM * gaps[b] && gap > RESOLVED * Math.abs(form.limit[b])) {
                    values[j] = row;
                    gaps[b] = gap;
                }
            }
        }
    }

    private boolean measure() {
        Work.charge(100 + 4L * values.length + 12L * gaps.length + 8L * rows.length + 2L * form.scaled.columns.length);
        for (int i = 0; i < rows.length; i++) {
            residuals[i] = rows[i] - form.target[i];
        }
        for (int j = form.scaled.variables; j < values.length; j++) {
            residuals[form.rowOf[j]] += form.sign[j] * values[j];
        }
        infeasibility = 0;
        for (double residual : residuals) {
            infeasibility += Math.abs(residual);
        }
        objective = form.elastic ? 0 : ownObjective;
        for (int j = form.slackEnd; j < values.length; j++) {
            objective += values[j];
        }
        barrier = barrier();
        return Double.isFinite(ownObjective + infeasibility + barrier);
    }

    /** Logarithms are slow, so gaps are multiplied for as long as that is safe. */
    private double barrier() {
        double sum = 0;
        double product = 1;
        for (int b = 0; b < gaps.length; b++) {
            sum += form.pull[b] * gaps[b];
            product *= gaps[b];
            if (product < 1e-150 || product > 1e150) {
                sum -= Math.log(product);
                product = 1;
            }
        }
        return sum - Math.log(product);
    }
}
