package dev.portfolio.internal.solvers.presolve;

import dev.portfolio.internal.model.analysis.Propagator;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import java.util.random.RandomGenerator;

/** Fixes one integer after another as near to a wanted value as propagation allows. The bounds stay in the propagator. */
public final class FixAndPropagate {
    /** Where the values beside the wanted one are refused, the others that are tried lie within this distance. */
    private static final double REACH = 200;

    // A refusal that takes a pass over a very long row tends to recur for each of its variables, so only a few are
    // borne.
    private static final double COSTLY_SECONDS = 2e-3;
    private static final int MOST_COSTLY_REFUSALS = 20;

    private final Propagator propagator;
    private final RandomGenerator random;
    private int costlyRefusals;

    /** For one pass over the integers. */
    public FixAndPropagate(Propagator propagator, RandomGenerator random) {
        this.propagator = propagator;
        this.random = random;
    }

    /**
     * Replaces the wanted values in a point by those that the integers get. Returns false at a dead end or at the deadline, and
     * leaves the rest of the point as it was.
     */
    public boolean fixAll(int[] order, double[] point, Deadline deadline) {
        for (int j : order) {
            if (propagator.lower(j) < propagator.upper(j) && (deadline.expired() || !fix(j, point[j]))) {
                return false;
            }
            point[j] = propagator.lower(j);
        }
        return true;
    }

    /** Tries the nearest value, its two neighbours, a random one and the far bound. */
    public boolean fix(int j, double wanted) {
        double nearest = Math.max(propagator.lower(j), Math.min(propagator.upper(j), Math.rint(wanted)));
        double step = wanted < nearest ? -1 : 1;
        if (attempt(j, nearest) || attempt(j, nearest + step) || attempt(j, nearest - step)) {
            return true;
        }
        double least = Math.max(propagator.lower(j), nearest - REACH);
        double most = Math.min(propagator.upper(j), nearest + REACH);
        return most - least > 1
                && (attempt(j, Math.rint(least + random.nextDouble() * (most - least)))
                        || attempt(j, nearest - least > most - nearest ? least : most));
    }

    private boolean attempt(int j, double value) {
        long begun = Work.ticks();
        boolean possible = costlyRefusals <= MOST_COSTLY_REFUSALS && propagator.attempt(j, value, value);
        costlyRefusals += !possible && Work.secondsSince(begun) > COSTLY_SECONDS ? 1 : 0;
        return possible;
    }
}
