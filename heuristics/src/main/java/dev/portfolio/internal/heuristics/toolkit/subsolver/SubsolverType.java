package dev.portfolio.internal.heuristics.toolkit.subsolver;

import dev.portfolio.internal.heuristics.Context;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.cpsat.CpSat;
import dev.portfolio.internal.solvers.dense.SmallMilp;
import java.util.List;
import java.util.Optional;

/**
 * A sub-solver as the searches know it.
 *
 * @param share its claim on the time, beside 1 for a usual one
 * @param pace its part of the usual time for a step. One that costs little to set up does best with many small ones
 * @param firstRegion how many variables its first region has
 * @param largestRegion how many it can take
 * @param forConvex whether it is worth trying on a convex model, where a MILP on tangents does nearly everything
 */
public record SubsolverType(
        String name,
        Subsolver solver,
        double share,
        double pace,
        int firstRegion,
        int largestRegion,
        boolean forConvex) {
    public static final int ANY = Integer.MAX_VALUE;

    /** Presolve often halves a part, so one may be larger than the dense branch and cut can take. */
    private static final int SMALL = 2 * SmallMilp.MOST_VARIABLES;

    /** While a plan is poor, many small searches gain several times as fast as a few thorough ones. */
    public static final SubsolverType QUICK_BRANCH =
            new SubsolverType("quick-branch", new RelaxedSubsolver(), 1, 0.08, 80, SMALL, true);

    public static final SubsolverType MILP = new SubsolverType("milp", new MilpSubsolver(), 1, 1, 800, ANY, true);
    public static final SubsolverType LINEARISED =
            new SubsolverType("linearised", new LinearisedSubsolver(), 1, 1, 500, ANY, false);
    public static final SubsolverType DIVE = new SubsolverType("dive", new DivingSubsolver(), 1, 1, 300, ANY, false);
    public static final SubsolverType SCIP = new SubsolverType("scip", new GlobalSubsolver(), 1, 1, 100, ANY, false);
    public static final SubsolverType BRANCH =
            new SubsolverType("branch", new RelaxedSubsolver(), 1, 1, 200, SMALL, true);

    public static final SubsolverType CP_SAT =
            new SubsolverType("cp-sat", new CpSatSubsolver(CpSat.Style.RELAXING), 0.5, 0.5, 200, ANY, true);
    public static final SubsolverType CLAUSES =
            new SubsolverType("clauses", new CpSatSubsolver(CpSat.Style.LEARNING), 0.5, 0.5, 200, ANY, true);

    /** One that is listed here is paired with every selector, and mends infeasible points too. */
    public static final List<SubsolverType> ALL =
            List.of(QUICK_BRANCH, MILP, LINEARISED, DIVE, SCIP, BRANCH, CP_SAT, CLAUSES);

    /**
     * The end of a search.
     *
     * @param best the best solution below the cutoff
     */
    public record Result(Optional<double[]> best, boolean finished) {}

    /** Whether it should be tried on a model without being asked for by name. */
    public boolean suits(Context whole) {
        return (forConvex || !whole.structure().convexity().isConvex())
                && solver.objection(whole).isEmpty();
    }

    /** Searches a part, or only completes it if it has no free integer. */
    public Result search(Context part, double[] centre, double cutoff, Deadline deadline) {
        if (Double.isFinite(cutoff)) {
            part.board().offer(centre);
        }
        boolean finished = true;
        if (part.structure().integers().length == 0) {
            part.completer().polish(centre, deadline);
        } else {
            finished = solver.search(part, centre, cutoff, deadline);
        }
        return new Result(
                part.board()
                        .incumbent()
                        .filter(found -> found.objective() < cutoff)
                        .map(Solution::point),
                finished);
    }
}
