package dev.portfolio.internal.solvers.nlp.interior;

import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.nlp.Multipliers;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A point with multipliers, and how far they are from the optimality conditions. */
final class Iterate {
    /** How far the product of a gap and its multiplier may stray from the barrier parameter, as a factor. */
    private static final double STRAY = 1e10;

    final Form form;
    final double[] rowMultipliers;
    final double[] boundMultipliers;

    /** The gradient of the objective plus the weighted rows, without the bounds. */
    final double[] lagrangianGradient;

    Point point;

    /** The largest residual, and the largest entry in the gradient of the whole Lagrangian. */
    double primalError;

    double dualError;

    /** The size of the terms in that gradient. */
    double dualScale;

    /** The sum of the products of gaps and multipliers. */
    double complementarity;

    private final double[] work;

    Iterate(Form form) {
        this.form = form;
        point = new Point(form);
        rowMultipliers = new double[form.scaled.rowCount];
        boundMultipliers = new double[form.bounds];
        lagrangianGradient = new double[form.size];
        work = new double[form.size];
    }

    double meanComplementarity() {
        return complementarity / Math.max(1, form.bounds);
    }

    /** Returns the largest distance of a product from the barrier parameter. */
    double centralityError(double mu) {
        double worst = 0;
        for (int b = 0; b < boundMultipliers.length; b++) {
            double error = Math.abs(point.gaps[b] * boundMultipliers[b] - mu);
            worst = error > worst ? error : worst;
        }
        return worst;
    }

    /** Returns an estimate of how far the objective is from its minimum, once the dual error is small. */
    double dualityGap() {
        double shift = 0;
        for (int i = 0; i < rowMultipliers.length; i++) {
            shift += rowMultipliers[i] * point.residuals[i];
        }
        return complementarity + Math.abs(shift);
    }

    /**
     * Returns the unscaled multipliers, in the arrays of {@code reused} if that is given. Those of the elastic form say
     * nothing about the objective, so it has none.
     */
    @Nullable
    Multipliers multipliers(@Nullable Multipliers reused) {
        if (form.elastic) {
            return null;
        }
        ScaledProblem scaled = form.scaled;
        Multipliers result =
                reused != null ? reused : new Multipliers(new double[scaled.rowCount], new double[scaled.variables]);
        double unscale = 1 / scaled.objectiveScale;
        for (int i = 0; i < rowMultipliers.length; i++) {
            result.rows()[i] = -rowMultipliers[i] * scaled.rowScale[i] * unscale;
        }
        Arrays.fill(result.bounds(), 0);
        for (int b = 0; b < form.bounds && form.variableOf[b] < scaled.variables; b++) {
            result.bounds()[form.variableOf[b]] += form.side[b] * boundMultipliers[b] * unscale;
        }
        return result;
    }

    /** Returns the derivative of the point's merit along a step. */
    double slope(Step step, double mu) {
        double slope = 0;
        if (form.elastic) {
            for (int j = form.slackEnd; j < form.size; j++) {
                slope += step.values[j];
            }
        } else {
            for (int j = 0; j < form.scaled.variables; j++) {
                slope += form.scaled.gradient[j] * step.values[j];
            }
        }
        for (int b = 0; b < form.bounds; b++) {
            slope += mu * step.gaps[b] * (form.pull[b] - 1 / point.gaps[b]);
        }
        return slope;
    }

    /** Moves the multipliers, once the point has moved. One length for all keeps the dual error from growing. */
    void moveMultipliers(Step step, double length, double mu) {
        for (int i = 0; i < rowMultipliers.length; i++) {
            rowMultipliers[i] += length * step.rowMultipliers[i];
        }
        for (int b = 0; b < boundMultipliers.length; b++) {
            double moved = boundMultipliers[b] + length * step.boundMultipliers[b];
            double product = moved * point.gaps[b];
            if (product > STRAY * mu || product * STRAY < mu) {
                moved = (product > mu ? STRAY * mu : mu / STRAY) / point.gaps[b];
            }
            boundMultipliers[b] = moved;
        }
    }

    /** Brings derivatives and errors up to date. */
    void refresh() {
        Work.charge(300
                + 15L * form.size
                + 25L * form.bounds
                + 12L * rowMultipliers.length
                + 2L * form.scaled.columns.length);
        ScaledProblem scaled = form.scaled;
        scaled.differentiate(point.values);
        tieInequalitiesToSlacks();
        if (form.elastic) {
            Arrays.fill(lagrangianGradient, 0, scaled.variables, 0);
        } else {
            System.arraycopy(scaled.gradient, 0, lagrangianGradient, 0, scaled.variables);
        }
        double objectiveSlope =
                form.elastic ? 1 : Math.max(Math.min(1, scaled.objectiveScale), largest(scaled.gradient));
        scaled.addRowGradients(rowMultipliers, lagrangianGradient);
        for (int j = scaled.variables; j < form.size; j++) {
            lagrangianGradient[j] = form.sign[j] * rowMultipliers[form.rowOf[j]] + (j < form.slackEnd ? 0 : 1);
        }
        System.arraycopy(lagrangianGradient, 0, work, 0, work.length);
        complementarity = 0;
        double multipliers = 0;
        for (int b = 0; b < form.bounds; b++) {
            work[form.variableOf[b]] -= form.side[b] * boundMultipliers[b];
            complementarity += point.gaps[b] * boundMultipliers[b];
            multipliers += boundMultipliers[b];
        }
        for (double multiplier : rowMultipliers) {
            multipliers += Math.abs(multiplier);
        }
        primalError = largest(point.residuals);
        dualError = largest(work);
        dualScale = Math.max(objectiveSlope, 0.01 * multipliers / Math.max(1, form.bounds + rowMultipliers.length));
    }

    /** With multipliers of the right sign, a convex problem always has a convex Lagrangian. */
    private void tieInequalitiesToSlacks() {
        for (int j = form.scaled.variables; j < form.slackEnd; j++) {
            rowMultipliers[form.rowOf[j]] = 0;
        }
        for (int b = 0; b < form.bounds; b++) {
            int j = form.variableOf[b];
            if (j >= form.scaled.variables && j < form.slackEnd) {
                rowMultipliers[form.rowOf[j]] -= form.side[b] * boundMultipliers[b];
            }
        }
    }

    static double largest(double[] values) {
        double largest = 0;
        for (double value : values) {
            double size = Math.abs(value);
            largest = size > largest ? size : largest;
        }
        return largest;
    }
}
