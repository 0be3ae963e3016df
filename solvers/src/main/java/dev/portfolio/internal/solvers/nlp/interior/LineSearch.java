package dev.portfolio.internal.solvers.nlp.interior;

/**
 * The filter line search with second-order corrections of Wächter and Biegler, "On the implementation of an
 * interior-point filter line-search algorithm for large-scale nonlinear programming" (2006).
 */
final class LineSearch {
    private static final double INFEASIBILITY_MARGIN = 1e-5;
    private static final double MERIT_MARGIN = 1e-8;
    private static final double ARMIJO = 1e-8;
    private static final double ROUNDING = 1e-14;

    // The paper's values: the filter's ceiling and the threshold of the switching condition, relative to the first

    // infeasibility, the exponents of that condition, and the least part of the way to a bound that a step may go.
    private static final double MOST_INFEASIBILITY = 1e4;
    private static final double SMALL_INFEASIBILITY = 1e-4;
    private static final double SLOPE_EXPONENT = 2.3;
    private static final double INFEASIBILITY_EXPONENT = 1.1;
    private static final double LEAST_TO_BOUNDARY = 0.99;

    /** A step leaves at least this part of a gap, so that rounding cannot close it. */
    private static final double LEAST_GAP_LEFT = 1e-6;

    /** A relative change that the line search cannot tell from rounding. */
    private static final double TINY_STEP = 1e-11;

    /** Corrections go on only while each leaves less than this part of the infeasibility. */
    private static final double CORRECTION_GAIN = 0.99;

    // No gain in feasibility is worth a merit that explodes by this factor.
    private static final double MOST_RISE = 1e5;
    private static final double LEAST_MERIT_SIZE = 10;

    /** The length of the last step that was taken, and how often it was halved. */
    double length;

    int halvings;

    private final Iterate iterate;
    private final NewtonSystem system;
    private final Filter filter = new Filter();
    private final Step correction;
    private final double[] residuals;
    private Point trial;
    private double mostInfeasibility;
    private double smallInfeasibility;
    private double mu;
    private double slope;
    private boolean defined;

    LineSearch(Iterate iterate, NewtonSystem system) {
        this.iterate = iterate;
        this.system = system;
        trial = new Point(iterate.form);
        correction = new Step(iterate.form);
        residuals = new double[iterate.form.scaled.rowCount];
    }

    /** Forgets all earlier points. */
    void restart() {
        filter.clear();
        mostInfeasibility = MOST_INFEASIBILITY * Math.max(1, iterate.point.infeasibility);
        smallInfeasibility = SMALL_INFEASIBILITY * Math.max(1, iterate.point.infeasibility);
    }

    /** Moves the iterate along a step, which is halved at most so often. False if no point is acceptable. */
    boolean search(Step step, double newMu, int mostHalvings) {
        if (newMu != mu) {
            filter.clear();
            mu = newMu;
        }
        double share = Math.max(LEAST_TO_BOUNDARY, 1 - Math.max(mu, LEAST_GAP_LEFT));
        slope = iterate.slope(step, mu);
        length = step.primalLength(share);
        for (halvings = 0; halvings <= mostHalvings; halvings++) {
            if (accepts(step, length) || (halvings == 0 && defined && isTiny(step))) {
                take(step, length, share);
                return true;
            } else if (halvings == 0 && defined && corrects(step, share)) {
                take(correction, correction.primalLength(share), share);
                return true;
            }
            length /= 2;
        }
        return false;
    }

    /** Whether a step is lost in rounding, so that only the multipliers can gain from it. */
    private boolean isTiny(Step step) {
        for (int j = 0; j < step.values.length; j++) {
            if (Math.abs(step.values[j]) > TINY_STEP * (1 + Math.abs(iterate.point.values[j]))) {
                return false;
            }
        }
        return true;
    }

    /** Tries to bend the step back to the rows, whose curvature made the trial point less feasible. */
    private boolean corrects(Step step, double share) {
        double previous = trial.infeasibility;
        if (previous < iterate.point.infeasibility || iterate.form.scaled.hasLinearRows()) {
            return false;
        }
        System.arraycopy(step.products, 0, correction.products, 0, step.products.length);
        System.arraycopy(iterate.point.residuals, 0, residuals, 0, residuals.length);
        double taken = length;
        for (int round = 0; round < 2; round++) {
            for (int i = 0; i < residuals.length; i++) {
                residuals[i] = taken * residuals[i] + trial.residuals[i];
            }
            if (!system.solve(correction, residuals, mu)) {
                return false;
            }
            taken = correction.primalLength(share);
            if (accepts(correction, taken)) {
                return true;
            } else if (!defined || trial.infeasibility > CORRECTION_GAIN * previous) {
                return false;
            }
            previous = trial.infeasibility;
        }
        return false;
    }

    private boolean accepts(Step step, double taken) {
        Point from = iterate.point;
        defined = trial.move(from, step, taken);
        if (!defined
                || trial.infeasibility > mostInfeasibility
                || !filter.passes(trial.infeasibility, trial.merit(mu))) {
            return false;
        }
        double rise = trial.merit(mu) - from.merit(mu) - ROUNDING * Math.abs(from.merit(mu));
        if (isForMerit()) {
            return rise <= ARMIJO * length * slope;
        }
        if (rise > MOST_RISE * Math.max(LEAST_MERIT_SIZE, Math.abs(from.merit(mu)))) {
            return false;
        }
        return trial.infeasibility <= (1 - INFEASIBILITY_MARGIN) * from.infeasibility
                || rise <= -MERIT_MARGIN * from.infeasibility;
    }

    /** The switching condition: near feasibility, a step that promises much merit must deliver it. */
    private boolean isForMerit() {
        double infeasibility = iterate.point.infeasibility;
        return infeasibility <= smallInfeasibility
                && slope < 0
                && length * Math.pow(-slope, SLOPE_EXPONENT) > Math.pow(infeasibility, INFEASIBILITY_EXPONENT);
    }

    private void take(Step step, double taken, double share) {
        Point from = iterate.point;
        if (!isForMerit()) {
            filter.add(
                    (1 - INFEASIBILITY_MARGIN) * from.infeasibility,
                    from.merit(mu) - MERIT_MARGIN * from.infeasibility);
        }
        iterate.point = trial;
        trial = from;
        length = taken;
        iterate.moveMultipliers(step, step.dualLength(share), mu);
        iterate.refresh();
    }
}
