package dev.portfolio.internal.solvers.nlp.interior;

import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.nlp.sparse.Analysis;
import dev.portfolio.internal.solvers.nlp.sparse.Ldl;
import dev.portfolio.internal.solvers.nlp.sparse.MultifrontalLdl;
import dev.portfolio.internal.solvers.nlp.sparse.Pattern;
import dev.portfolio.internal.solvers.nlp.sparse.StaticLdl;
import org.jspecify.annotations.Nullable;

/**
 * Solves systems of the pattern of {@link ScaledProblem#newtonPattern} with iterative refinement. It starts with the
 * fastest factorisation. On a small system it moves to more careful ones when that is not accurate enough.
 */
final class LinearSolver {
    private static final double[] THRESHOLDS = {1e-8, 1e-5, 1e-2};
    private static final int MOST_REFINEMENTS = 5;

    /** Beyond this, delayed pivots make a factorisation many times as slow, and regularising is the cheaper remedy. */
    private static final double MOST_WORK_TO_PIVOT = 2e6;

    private static final double WORK_FOR_A_FRONT = 100;

    final double[] values;

    final Pattern pattern;
    private final Analysis analysis;
    private final int variables;
    private final double[] residual;
    private @Nullable MultifrontalLdl pivoting;
    private final boolean mayPivot;
    private Ldl ldl;
    private int care;
    private int surplus;

    LinearSolver(Analysis analysis, int variables) {
        pattern = analysis.pattern();
        this.analysis = analysis;
        this.variables = variables;
        values = new double[pattern.entryCount()];
        residual = new double[pattern.size()];
        ldl = new StaticLdl(analysis, variables);
        mayPivot = analysis.work() + WORK_FOR_A_FRONT * pattern.size() <= MOST_WORK_TO_PIVOT;
    }

    /** Factorises the {@link #values}. A singular matrix counts as done, with a large {@link #surplus}. */
    Progress factor(Deadline deadline) {
        int rows = pattern.size() - variables;
        int negatives = ldl.factor(values, deadline);
        if (mayPivot
                && negatives != Ldl.PAUSED
                && negatives != rows
                && ldl instanceof StaticLdl fast
                && (fast.hasGuessed() || negatives < rows)) {
            ldl = nextPivoting();
            negatives = ldl.factor(values, deadline);
        }
        surplus = negatives == Ldl.FAILED ? variables : negatives - rows;
        return negatives == Ldl.PAUSED ? Progress.PAUSED : Progress.DONE;
    }

    /** Returns by how many the negative eigenvalues outnumber the rows. */
    int surplus() {
        return surplus;
    }

    /** Whether a pivot was lost to rounding, which puts the surplus in doubt. */
    boolean hasGuessed() {
        return ldl instanceof StaticLdl fast && fast.hasGuessed();
    }

    boolean mayPivot() {
        return mayPivot;
    }

    /** Makes later factorisations more careful. False if they cannot be. */
    boolean takeMoreCare() {
        if (!mayPivot || care == THRESHOLDS.length) {
            return false;
        }
        ldl = nextPivoting();
        return true;
    }

    private Ldl nextPivoting() {
        if (pivoting == null) {
            pivoting = new MultifrontalLdl(analysis, THRESHOLDS[care]);
        }
        pivoting.setThreshold(THRESHOLDS[care++]);
        return pivoting;
    }

    /** Overwrites a right-hand side with a solution that is not checked. */
    void solveRoughly(double[] vector) {
        ldl.solve(vector);
    }

    /** Improves a solution until its residuals are those allowed, if it can. Returns their largest ratio to those. */
    double refine(double[] right, double[] vector, double allowedForVariables, double allowedForRows) {
        double previous = Double.POSITIVE_INFINITY;
        for (int round = 0; ; round++) {
            System.arraycopy(right, 0, residual, 0, right.length);
            pattern.subtractProduct(values, vector, residual);
            Work.charge(5L * right.length);
            double error = Math.max(
                    error(right, 0, variables, allowedForVariables),
                    error(right, variables, right.length, allowedForRows));
            if (error <= 1 || !(error < 0.3 * previous) || round == MOST_REFINEMENTS) {
                return error;
            }
            previous = error;
            solveRoughly(residual);
            for (int k = 0; k < right.length; k++) {
                vector[k] += residual[k];
            }
        }
    }

    private double error(double[] right, int from, int to, double allowed) {
        double worst = 0;
        for (int k = from; k < to; k++) {
            double excess = Math.abs(residual[k]) - 1e-12 * Math.abs(right[k]);
            if (!(excess <= worst)) {
                worst = Double.isNaN(excess) ? Double.POSITIVE_INFINITY : excess;
            }
        }
        return worst / allowed;
    }
}
