package dev.portfolio.internal.solvers.nlp;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Tolerance;
import java.util.Optional;

/**
 * The end of an NLP solve. There is always a point, within the bounds, and it may be feasible whatever the status.
 *
 * @param violation as {@link Problem#violation} measures it
 * @param multipliers those at the point, if the solver has any. They are exact only at a minimum
 */
public record NlpResult(
        Status status,
        double[] point,
        double objective,
        double violation,
        int iterations,
        Optional<Multipliers> multipliers) {
    /** The relative tolerance of the feasibility pumps' paper. */
    public static final double NEARLY_FEASIBLE = 1e-3;

    /** Why the solver stopped. */
    public enum Status {
        /** At a local minimum, or at the barrier floor. */
        OPTIMAL,
        /** At a local minimum of the violation, which is a proof of infeasibility only on a convex problem. */
        INFEASIBLE,
        /** An impatient solve was not gaining feasibility. This proves nothing. */
        ABANDONED,
        /** The iterates are feasible, and their objective falls without limit. */
        UNBOUNDED,
        /** By the deadline, the iteration limit or the early exit. */
        STOPPED,
        /** The factor of the Newton matrix would not fit in the heap. This proves nothing. */
        OUT_OF_MEMORY,
        /** Numerical trouble. */
        FAILED
    }

    public NlpResult(Status status, double[] point, double objective, double violation, int iterations) {
        this(status, point, objective, violation, iterations, Optional.empty());
    }

    /** Evaluates a point on the problem that was solved. */
    public static NlpResult of(Status status, Problem problem, double[] point, int iterations) {
        return new NlpResult(status, point, problem.objective().value(point), problem.violation(point), iterations);
    }

    /** The result for a problem that presolve or an LP shows to be infeasible. */
    public static NlpResult infeasible(double[] point) {
        return new NlpResult(Status.INFEASIBLE, point, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, 0);
    }

    public NlpResult withMultipliers(Multipliers known) {
        return new NlpResult(status, point, objective, violation, iterations, Optional.of(known));
    }

    public NlpResult withIterations(int count) {
        return new NlpResult(status, point, objective, violation, count, multipliers);
    }

    /** Whether the point is good enough to work from, though perhaps no solution. */
    public boolean isNearlyFeasible() {
        return violation <= NEARLY_FEASIBLE && Double.isFinite(objective);
    }

    public boolean isFeasible() {
        return violation <= Tolerance.FEASIBILITY && Double.isFinite(objective);
    }
}
