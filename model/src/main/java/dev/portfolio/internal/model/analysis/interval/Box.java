package dev.portfolio.internal.model.analysis.interval;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.model.util.DoubleList;
import dev.portfolio.internal.model.util.IntList;
import java.util.BitSet;

/** The bounds of the variables, with a trail of their changes. */
public final class Box {
    /** A derived bound beyond this helps nobody, and harms the scaling of solvers. */
    private static final double LARGEST_DERIVED = 1e9;

    /** A continuous bound moves only by at least this share of its interval, so that creeping ends. */
    private static final double LEAST_GAIN = 0.01;

    private static final double CLOSED = 1e-12;

    /** Without it, bounds could close in on each other for ever. */
    private static final double LEAST_ABSOLUTE_GAIN = 1e-7;

    final double[] lower;
    final double[] upper;
    final boolean[] integer;
    private final BitSet delicate;

    private final IntList changed = new IntList();
    private final DoubleList formerBounds = new DoubleList();

    public Box(Problem problem) {
        lower = problem.lowerBounds();
        upper = problem.upperBounds();
        integer = new boolean[lower.length];
        delicate = DelicateVariables.of(problem);
        for (int j = 0; j < lower.length; j++) {
            integer[j] = problem.isInteger(j);
            if (integer[j]) {
                lower[j] = roundUp(lower[j], Tolerance.INTEGRALITY);
                upper[j] = roundDown(upper[j], Tolerance.INTEGRALITY);
            } else if (lower[j] > upper[j] && !isMissed(lower[j], upper[j])) {
                lower[j] = upper[j];
            }
        }
    }

    /** Returns the array itself, to be read only. */
    public double[] lower() {
        return lower;
    }

    /** Returns the array itself, to be read only. */
    public double[] upper() {
        return upper;
    }

    /** Returns a variable that has no value, or -1. */
    public int emptyVariable() {
        for (int j = 0; j < lower.length; j++) {
            if (!(lower[j] <= upper[j]) || lower[j] == Interval.INFINITY || upper[j] == -Interval.INFINITY) {
                return j;
            }
        }
        return -1;
    }

    public int changeCount() {
        return changed.size();
    }

    public int changedVariable(int change) {
        return changed.get(change);
    }

    double formerLower(int change) {
        return formerBounds.get(2 * change);
    }

    double formerUpper(int change) {
        return formerBounds.get(2 * change + 1);
    }

    /** Takes back all but the first {@code count} changes. */
    public void undo(int count) {
        while (changed.size() > count) {
            int j = changed.removeLast();
            upper[j] = formerBounds.removeLast();
            lower[j] = formerBounds.removeLast();
        }
    }

    /** Intersects a variable's bounds with an interval. If nothing is left, changes nothing and returns false. */
    public boolean intersect(int j, double least, double most) {
        double low = integer[j] ? roundUp(least, Tolerance.INTEGRALITY) : least;
        double high = integer[j] ? roundDown(most, Tolerance.INTEGRALITY) : most;
        if (isEmpty(j, low, high)) {
            return false;
        }
        high = Math.max(lower[j], Math.min(upper[j], high));
        set(j, Math.min(high, Math.max(lower[j], low)), high);
        return true;
    }

    /**
     * Like {@link #intersect}, for bounds that were computed: negligible gains and huge bounds are ignored, and an
     * interval that has all but closed becomes a point.
     *
     * @param doubt how far an integer may lie outside the interval; how far other values may be off through rounding
     */
    boolean derive(int j, Interval values, double doubt) {
        double low = integer[j] ? roundUp(values.lower, doubt) : snap(values.lower, doubt);
        double high = integer[j] ? roundDown(values.upper, doubt) : snap(values.upper, doubt);
        if (isEmpty(j, low, high)) {
            return false;
        }
        low = Math.min(upper[j], Math.max(lower[j], low));
        high = Math.max(lower[j], Math.min(upper[j], high));
        double scale = Math.max(isDelicate(j) ? 0 : 1, Math.abs(low));
        if (high - low <= Math.max(doubt, CLOSED * scale) && !integer[j] && Double.isFinite(low)) {
            double point = pointIn(j, low, high);
            set(j, point, point);
        } else if (low == high) {
            set(j, low, high);
        } else {
            set(
                    j,
                    isWorthwhile(j, lower[j], low) ? low : lower[j],
                    isWorthwhile(j, -upper[j], -high) ? high : upper[j]);
        }
        return true;
    }

    /** See {@link DelicateVariables}. */
    boolean isDelicate(int j) {
        return delicate.get(j);
    }

    private boolean isEmpty(int j, double low, double high) {
        double least = Math.max(low, lower[j]);
        double most = Math.min(high, upper[j]);
        return integer[j] ? least > most : isMissed(least, most);
    }

    private static boolean isMissed(double least, double most) {
        return least > most && Tolerance.violation(least, most, most) > Tolerance.FEASIBILITY;
    }

    private double pointIn(int j, double low, double high) {
        if (low == lower[j] || high == upper[j]) {
            return low == lower[j] ? low : high;
        }
        double whole = Math.rint(low) + 0.0;
        return low <= whole && whole <= high ? whole : low + (high - low) / 2;
    }

    private boolean isWorthwhile(int j, double old, double raised) {
        if (raised <= old || Math.abs(raised) > LARGEST_DERIVED) {
            return false;
        }
        double scale = Math.min(upper[j] - lower[j], Math.max(1, Math.abs(raised)));
        return integer[j]
                || (old < 0 && raised >= 0)
                || raised - old > Math.max(LEAST_ABSOLUTE_GAIN, LEAST_GAIN * scale);
    }

    private void set(int j, double low, double high) {
        if (low != lower[j] || high != upper[j]) {
            changed.add(j);
            formerBounds.add(lower[j]);
            formerBounds.add(upper[j]);
            lower[j] = low;
            upper[j] = high;
        }
    }

    /** A bound that misses 0 only through rounding is 0, since signs matter to domains and convexity. */
    private static double snap(double bound, double doubt) {
        return Math.abs(bound) <= doubt ? 0 : bound;
    }

    private static double roundUp(double bound, double doubt) {
        return Math.ceil(bound - doubt) + 0.0;
    }

    private static double roundDown(double bound, double doubt) {
        return Math.floor(bound + doubt) + 0.0;
    }
}
