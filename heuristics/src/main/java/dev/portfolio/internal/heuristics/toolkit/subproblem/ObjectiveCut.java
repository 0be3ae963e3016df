package dev.portfolio.internal.heuristics.toolkit.subproblem;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;

/** The row {@code f(x) <= z - margin}, where {@code z} is the objective of the newest incumbent of any worker. */
public final class ObjectiveCut {
    /** A relative margin below this would vanish in the feasibility tolerance. */
    private static final double FINEST = 1e-6;

    private final Context context;
    private final double absolute;
    private final double relative;
    private double scale = 1;

    /** The margin starts as the larger of {@code absolute} and {@code relative * |z|}. */
    public ObjectiveCut(Context context, double absolute, double relative) {
        this.context = context;
        this.absolute = absolute;
        this.relative = relative;
    }

    /** Returns a cut whose margin is as fine as can be told apart. */
    public static ObjectiveCut finest(Context context) {
        return new ObjectiveCut(context, 0, 0);
    }

    /** Returns the objective to reach: infinity while there is no incumbent. */
    public double level() {
        double best = context.board().best();
        return Double.isFinite(best) ? best - Math.max(margin(best), finestMargin(best)) : best;
    }

    /** Returns a subproblem of the search problem with the cut, if there is an incumbent. */
    public Problem appliedTo(Problem subproblem) {
        double level = level();
        return Double.isFinite(level)
                ? subproblem.withRow(Row.atMost(context.problem().objective(), level))
                : subproblem;
    }

    /** Divides the margin by ten. Returns false if there is no incumbent, or the margin can get no finer. */
    public boolean shrink() {
        double best = context.board().best();
        if (!Double.isFinite(best) || margin(best) <= 1.01 * finestMargin(best)) {
            return false;
        }
        scale /= 10;
        return true;
    }

    /** Shrinks the margin or, when it can get no finer, gives it its first size again. */
    public void cycle() {
        if (!shrink()) {
            scale = 1;
        }
    }

    private double margin(double best) {
        return scale * Math.max(absolute, relative * Math.abs(best));
    }

    private static double finestMargin(double best) {
        return FINEST * Math.max(1, Math.abs(best));
    }
}
