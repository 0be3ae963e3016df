package dev.portfolio.internal.solvers.nlp.interior;

import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.nlp.sparse.Analysis;
import dev.portfolio.internal.solvers.nlp.sparse.Ldl;
import dev.portfolio.internal.solvers.nlp.sparse.MultifrontalLdl;
import dev.portfolio.internal.solvers.nlp.sparse.Pattern;
import dev.portfolio.internal.solvers.nlp.sparse.StaticLdl;
import org.jspecify.annotations.Nullable;

/**
 * Solves systems of the pattern of {@link ScaledProblem#newtonPattern} with iterative refinement. It starts with the
 * fastest factorisation, and moves to more careful ones when that is not accurate enough.
 */
final class LinearSolver {
    private static final double[] THRESHOLDS = {1e-8, 1e-5, 1e-2};
    private static final int MOST_REFINEMENTS = 5;

    /** A solution whose residual is within this factor of the one asked for still makes a useful step. */
    private static final double USABLE = 1e3;

    final double[] values;

    final Pattern pattern;
    private final Analysis analysis;
    private final int variables;
    private final double[] right;
    private final double[] residual;
    private @Nullable MultifrontalLdl pivoting;
    private Ldl ldl;
    private int care;
    private int surplus;

    LinearSolver(Analysis analysis, int variables) {
        pattern = analysis.pattern();
        this.analysis = analysis;
        this.variables = variables;
        values = new double[pattern.entryCount()];
        right = new double[pattern.size()];
        residual = new double[pattern.size()];
        boolean dense = analysis.work() > 30 * (analysis.factorSize() + pattern.size());
        ldl = dense ? nextPivoting() : new StaticLdl(analysis, variables);
    }

    /** Factorises the {@link #values}. A singular matrix counts as done, with a large {@link #surplus}. */
    Progress factor(Deadline deadline) {
        int rows = pattern.size() - variables;
        int negatives = ldl.factor(values, deadline);
        if (negatives != Ldl.PAUSED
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

    /** Makes later factorisations more careful. False if they cannot be. */
    boolean takeMoreCare() {
        if (care == THRESHOLDS.length) {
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

    /** Overwrites a right-hand side with the solution, and says whether its residuals are near those allowed. */
    boolean solve(double[] vector, double allowedForVariables, double allowedForRows) {
        System.arraycopy(vector, 0, right, 0, right.length);
        solveRoughly(vector);
        double previous = Double.POSITIVE_INFINITY;
        for (int round = 0; ; round++) {
            System.arraycopy(right, 0, residual, 0, right.length);
            pattern.subtractProduct(values, vector, residual);
            double error =
                    Math.max(error(0, variables, allowedForVariables), error(variables, right.length, allowedForRows));
            if (error <= 1 || !(error < 0.3 * previous) || round == MOST_REFINEMENTS) {
                return error <= USABLE;
            }
            previous = error;
            solveRoughly(residual);
            for (int k = 0; k < right.length; k++) {
                vector[k] += residual[k];
            }
        }
    }

    private double error(int from, int to, double allowed) {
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
