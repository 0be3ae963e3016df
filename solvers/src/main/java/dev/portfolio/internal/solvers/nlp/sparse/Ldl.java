package dev.portfolio.internal.solvers.nlp.sparse;

import dev.portfolio.internal.solvers.Deadline;

/** A factorisation {@code L D Lᵀ} of symmetric indefinite matrices that share a pattern. For one thread. */
public interface Ldl {
    /** What {@link #factor} returns for a matrix that is singular or not finite. */
    int FAILED = -1;

    /** What it returns when the deadline comes. The next call, with the same values, goes on from there. */
    int PAUSED = -2;

    /** Factorises the matrix with these values, and returns the number of its negative eigenvalues. */
    int factor(double[] values, Deadline deadline);

    /** Overwrites a right-hand side with the solution. */
    void solve(double[] vector);
}
