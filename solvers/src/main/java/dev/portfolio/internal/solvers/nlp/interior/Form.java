package dev.portfolio.internal.solvers.nlp.interior;

import dev.portfolio.internal.model.util.Work;
import java.util.Arrays;

/**
 * A problem with only equations and bounds. After the problem's own variables come <i>extras</i>, each in one row: a
 * slack for each inequality and, in the elastic form, a variable for each way in which a row can be violated. The
 * elastic form minimises the sum of those in place of the objective.
 *
 * <pre>row_i(x) + Σ sign_e extra_e = target_i,    gap_b = side_b (variable_b - limit_b) > 0</pre>
 */
final class Form {
    /** Limits this large are no limits. */
    private static final double INFINITE = 1e19;

    private static final double PULL = 1e-5;

    final ScaledProblem scaled;
    final boolean elastic;

    /** The number of variables, extras included. */
    final int size;

    /** Slacks are the variables from {@code scaled.variables} up to here, and elastic variables are the rest. */
    final int slackEnd;

    final double[] lower;
    final double[] upper;
    final double[] target;

    /** For each variable that is an extra, its row and its coefficient there. */
    final int[] rowOf;

    final double[] sign;

    final int bounds;
    final int[] variableOf;
    final double[] side;
    final double[] limit;

    /** The slope of a term that keeps the barrier from pushing a variable with only this bound to infinity. */
    final double[] pull;

    /** Inequalities are widened by {@code widening}, on the scale of the feasibility check, to give them an interior. */
    Form(ScaledProblem scaled, boolean elastic, double widening) {
        this.scaled = scaled;
        this.elastic = elastic;
        int capacity = scaled.variables + (elastic ? 3 : 1) * scaled.rowCount;
        lower = Arrays.copyOf(scaled.problem.lowerBounds(), capacity);
        upper = Arrays.copyOf(scaled.problem.upperBounds(), capacity);
        rowOf = new int[capacity];
        sign = new double[capacity];
        target = new double[scaled.rowCount];
        slackEnd = addSlacks(widening);
        size = elastic ? addElasticVariables() : slackEnd;
        int count = 0;
        for (int j = 0; j < size; j++) {
            lower[j] = lower[j] > -INFINITE ? lower[j] : Double.NEGATIVE_INFINITY;
            upper[j] = upper[j] < INFINITE ? upper[j] : Double.POSITIVE_INFINITY;
            count += (Double.isFinite(lower[j]) ? 1 : 0) + (Double.isFinite(upper[j]) ? 1 : 0);
        }
        bounds = count;
        // With the vectors of the iterate and its steps.
        Work.charge(3000 + 100L * size + 60L * count);
        variableOf = new int[count];
        side = new double[count];
        limit = new double[count];
        pull = new double[count];
        listBounds();
    }

    private int addSlacks(double widening) {
        int next = scaled.variables;
        for (int i = 0; i < scaled.rowCount; i++) {
            double least = scaled.lower(i);
            double most = scaled.upper(i);
            if (least == most) {
                target[i] = scaled.rowScale[i] * least;
            } else {
                lower[next] = scaled.rowScale[i] * (least - widening * Math.max(1, Math.abs(least)));
                upper[next] = scaled.rowScale[i] * (most + widening * Math.max(1, Math.abs(most)));
                rowOf[next] = i;
                sign[next++] = -1;
            }
        }
        return next;
    }

    private int addElasticVariables() {
        int next = slackEnd;
        for (int i = 0; i < scaled.rowCount; i++) {
            for (int direction = -1; direction <= 1; direction += 2) {
                upper[next] = Double.POSITIVE_INFINITY;
                rowOf[next] = i;
                sign[next++] = direction;
            }
        }
        return next;
    }

    private void listBounds() {

        int b = 0;
        for (int j = 0; j < size; j++) {
            for (int direction = 1; direction >= -1; direction -= 2) {
                double value = direction > 0 ? lower[j] : upper[j];
                if (Double.isFinite(value)) {
                    variableOf[b] = j;
                    side[b] = direction;
                    limit[b] = value;
                    pull[b++] = Double.isFinite(upper[j] - lower[j]) ? 0 : PULL;
                }
            }
        }
    }

    /** Returns the nearest value that is inside a variable's bounds by a share of their size and of their distance. */
    static double inside(double value, double lower, double upper, double share) {
        double room = Math.min(share, 0.25) * (upper - lower);
        double least = lower + Math.min(room, share * Math.max(1, Math.abs(lower)));
        double most = upper - Math.min(room, share * Math.max(1, Math.abs(upper)));
        // An infinite bound gives NaN, which fails both tests.
        return value < least ? least : value > most ? most : value;
    }
}
