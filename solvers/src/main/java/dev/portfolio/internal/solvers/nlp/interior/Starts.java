package dev.portfolio.internal.solvers.nlp.interior;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.solvers.nlp.Multipliers;
import dev.portfolio.internal.solvers.nlp.Restarts;
import java.util.Arrays;

/** Places an iterate inside the bounds, near a given point, and gives it multipliers. */
final class Starts {
    private static final int SEARCHES = 20;
    private static final double UNEVENNESS = 0.1;
    private static final double MOST_FIRST_PRODUCT = 100;

    private Starts() {}

    /** Moves a point inside its bounds, by uneven amounts, since symmetric points are often saddles. */
    static double[] inside(ScaledProblem scaled, double[] x, double share) {
        double[] moved = new double[scaled.variables];

        for (int j = 0; j < moved.length; j++) {
            // Multiples of the golden ratio spread evenly over the unit interval.
            double uneven = (j + 1) * 0.6180339887498949 % 1;
            double lower = scaled.problem.lower(j);
            double upper = scaled.problem.upper(j);
            double nudged = x[j] + UNEVENNESS * share * uneven * Math.min(1, upper - lower);
            moved[j] = Form.inside(nudged, lower, upper, share * (1 + UNEVENNESS * uneven));
        }
        return moved;
    }

    /** Returns a point if all functions are defined there, and else looks for one near the start that it came from. */
    static double[] defined(ScaledProblem scaled, double[] x, double[] start) {
        Problem problem = scaled.problem;
        double[] candidate = x;
        for (int k = 1;
                k <= SEARCHES
                        && !Double.isFinite(problem.violation(candidate)
                                + problem.objective().value(candidate));
                k++) {
            candidate = k <= 2
                    ? inside(scaled, start, Math.pow(1e-5, k))
                    : inside(scaled, Restarts.perturbed(problem, k % 4 == 3 ? start : candidate, k), 1e-3);
        }
        return candidate;
    }

    /** Sets the point, with slacks inside their bounds by a share. False where a function is undefined. */
    static boolean place(Iterate iterate, double[] x, double share) {
        Form form = iterate.form;
        Point point = iterate.point;
        System.arraycopy(x, 0, point.values, 0, form.scaled.variables);
        point.evaluateFunctions();

        for (int j = form.scaled.variables; j < form.slackEnd; j++) {
            point.values[j] = Form.inside(point.rows[form.rowOf[j]], form.lower[j], form.upper[j], share);
        }
        Arrays.fill(point.values, form.slackEnd, form.size, 1);
        Arrays.fill(iterate.rowMultipliers, 0);
        return point.settle();
    }

    /** Makes the product of each gap and its multiplier {@code mu}. */
    static void centre(Iterate iterate, double mu) {
        for (int b = 0; b < iterate.form.bounds; b++) {
            iterate.boundMultipliers[b] = mu / iterate.point.gaps[b];
        }
    }

    /** Takes over known multipliers, but keeps the product of each gap and its multiplier at {@code mu} or more. */
    static void adopt(Iterate iterate, Multipliers known, double mu) {
        Form form = iterate.form;
        ScaledProblem scaled = form.scaled;
        for (int i = 0; i < scaled.rowCount; i++) {
            iterate.rowMultipliers[i] = -known.row(i) * scaled.objectiveScale / scaled.rowScale[i];
        }
        for (int b = 0; b < form.bounds; b++) {
            int j = form.variableOf[b];
            double net = j < scaled.variables
                    ? known.bound(j) * scaled.objectiveScale
                    : -iterate.rowMultipliers[form.rowOf[j]];
            iterate.boundMultipliers[b] = Math.max(form.side[b] * net, mu / iterate.point.gaps[b]);
        }
    }

    /** Sets each multiplier to 1, or less where its bound is so far off that it would dominate the barrier parameter. */
    static void cold(Iterate iterate) {
        for (int b = 0; b < iterate.form.bounds; b++) {
            iterate.boundMultipliers[b] = Math.min(1, MOST_FIRST_PRODUCT / iterate.point.gaps[b]);
        }
    }

    /** Gives each row's two elastic variables the values that satisfy it and minimise the barrier function. */
    static void stretch(Iterate iterate, double mu) {
        Form form = iterate.form;
        Point point = iterate.point;
        for (int j = form.slackEnd; j < form.size; j += 2) {
            double residual = point.residuals[form.rowOf[j]];
            double size = Math.abs(residual);
            double smaller = 0.5 * (mu + mu * mu / (Math.hypot(mu, size) + size));
            point.values[j] = smaller + Math.max(0, residual);
            point.values[j + 1] = smaller + Math.max(0, -residual);
            iterate.rowMultipliers[form.rowOf[j]] = 1 - mu / point.values[j];
        }
        point.settle();
        centre(iterate, mu);
    }
}
