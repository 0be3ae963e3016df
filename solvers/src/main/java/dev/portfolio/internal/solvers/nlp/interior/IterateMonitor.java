package dev.portfolio.internal.solvers.nlp.interior;

import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.nlp.Multipliers;
import dev.portfolio.internal.solvers.nlp.NlpOptions;
import dev.portfolio.internal.solvers.nlp.NlpResult;
import org.jspecify.annotations.Nullable;

/** Watches the iterates of a solve: keeps the best, counts them, and knows when the caller wants no more. */
final class IterateMonitor {
    private static final double NEARLY_FEASIBLE = 1e-4;

    final ScaledProblem scaled;

    private final Compaction compaction;
    private final NlpOptions options;
    private final double[] best;
    private final double[] shown;
    private double bestViolation = Double.POSITIVE_INFINITY;
    private double bestObjective = Double.POSITIVE_INFINITY;
    private @Nullable Multipliers bestMultipliers;
    private double violation;
    private int iterations;
    private boolean exited;

    IterateMonitor(ScaledProblem scaled, Compaction compaction, NlpOptions options) {
        this.scaled = scaled;
        this.compaction = compaction;
        this.options = options;
        best = compaction.start();
        shown = compaction.expand(best);
    }

    /** Looks at an iterate, and says whether to go on. */
    boolean observe(Iterate iterate) {
        Work.charge(4L * scaled.variables + 15L * scaled.rowCount);
        Point point = iterate.point;
        violation = scaled.violation(point.rows);
        boolean feasible = violation <= options.feasibility();
        if (feasible) {
            compaction.expand(point.values, shown);
            exited = options.earlyExit().test(shown);
        }
        boolean improves = hasFeasible()
                ? feasible && point.ownObjective / scaled.objectiveScale < bestObjective
                : violation < bestViolation;
        if (exited || improves) {
            keep(iterate);
        }
        return !mustStop();
    }

    /** Makes the iterate that was last observed the result. */
    void keep(Iterate iterate) {
        Point point = iterate.point;
        bestMultipliers = iterate.multipliers(bestMultipliers);
        System.arraycopy(point.values, 0, best, 0, best.length);
        bestViolation = violation;
        bestObjective = point.ownObjective / scaled.objectiveScale;
    }

    /** Like {@link #keep}, where the objective is constant, so that no limit has a price. */
    void keepAsMinimumOfConstant(Iterate iterate) {
        keep(iterate);
        bestMultipliers = new Multipliers(new double[scaled.rowCount], new double[scaled.variables]);
    }

    boolean mustStop() {
        return exited || iterations >= options.iterations();
    }

    void countIteration() {
        iterations++;
    }

    int iterations() {
        return iterations;
    }

    /** Returns the violation of the iterate that was last observed. */
    double violation() {
        return violation;
    }

    boolean hasExited() {
        return exited;
    }

    /** Whether an iterate came so close that a later rise in the violation is no sign of infeasibility. */
    boolean hasNearlyFeasible() {
        return bestViolation <= Math.max(options.feasibility(), NEARLY_FEASIBLE);
    }

    boolean hasFeasible() {
        return bestViolation <= options.feasibility();
    }

    /** Returns the best feasible iterate or else the least violated, in the variables of the caller's problem. */
    NlpResult best(NlpResult.Status status) {
        return result(status, best, bestMultipliers);
    }

    /** Returns the result of a pause at an iterate. */
    NlpResult current(Iterate iterate) {
        return result(NlpResult.Status.STOPPED, iterate.point.values, iterate.multipliers(null));
    }

    private NlpResult result(NlpResult.Status status, double[] point, @Nullable Multipliers multipliers) {
        NlpResult result = NlpResult.of(status, compaction.whole, compaction.expand(point), iterations);
        return multipliers == null
                ? result
                : result.withMultipliers(compaction.expandMultipliers(result.point(), multipliers));
    }
}
