package dev.portfolio.internal.solvers.scip;

import static dev.portfolio.internal.solvers.scip.ScipLibrary.*;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.mip.MipResult;
import dev.portfolio.internal.solvers.mip.PackedRows;
import dev.portfolio.internal.solvers.natives.Extent;
import dev.portfolio.internal.solvers.natives.NativeCall;
import dev.portfolio.internal.solvers.presolve.DualBound;
import dev.portfolio.internal.solvers.presolve.Scaling;
import java.util.Arrays;
import java.util.List;

/** Solves an LP with SoPlex, the simplex code inside OR-Tools' SCIP, without the cost of setting up SCIP around it. */
public final class Simplex {
    private static final double LP_INFINITY = 1e100;

    /** SoPlex's presolve cannot be interrupted, and can take time quadratic in the rows. */
    static final int MOST_PRESOLVED_ROWS = 8000;

    private static final int MINIMISE = 1;
    private static final int PRESOLVING = 3;
    private static final int FEASIBILITY_TOLERANCE = 6;
    private static final int DUAL_TOLERANCE = 7;
    private static final int TIME_LIMIT = 11;
    private static final int TIMING = 16;
    private static final int CPU_CLOCK = 1;
    private static final int WALL_CLOCK = 2;

    /** On a smaller LP, presolve costs more than it saves. */
    private static final int MOST_UNPRESOLVED_ROWS = 200;

    private Simplex() {}

    /** Ignores integrality. The problem must be linear. The bound is a {@link DualBound}. */
    public static MipResult solve(Problem linear, Deadline deadline) {
        if (!loads()) {
            return MipResult.FAILED;
        }
        Scaling scaling = new Scaling(linear);
        MipResult result = solveScaled(scaling.problem(), deadline);
        return new MipResult(
                result.status(),
                result.points().stream().map(scaling::expand).toList(),
                result.bound() / scaling.objectiveFactor());
    }

    private static MipResult solveScaled(Problem problem, Deadline deadline) {
        long[] handle = new long[1];
        check(SCIPlpiCreate(handle, 0, "", MINIMISE));
        long lp = handle[0];
        try {
            addColumns(lp, problem);
            addRows(lp, problem.rows());
            int rows = problem.rows().size();
            check(SCIPlpiSetIntpar(
                    lp, PRESOLVING, rows > MOST_UNPRESOLVED_ROWS && rows <= MOST_PRESOLVED_ROWS ? 1 : 0));
            check(SCIPlpiSetRealpar(lp, FEASIBILITY_TOLERANCE, 1e-8));
            check(SCIPlpiSetRealpar(lp, DUAL_TOLERANCE, 1e-9));
            chooseClock(lp);
            check(SCIPlpiSetRealpar(lp, TIME_LIMIT, clock().limit(deadline)));
            Extent extent = Extent.of(problem);
            long perLook = 3500 + 25 * extent.rootOfEntries();
            Work.charge(550_000 + 750 * extent.entries());
            check(clock().run(new NativeCall(deadline, perLook, perLook), () -> SCIPlpiSolveDual(lp)));
            return result(lp, problem);
        } catch (Failure e) {
            return MipResult.FAILED;
        } finally {
            check(SCIPlpiFree(handle));
        }
    }

    /** The real CPU clock, which is SoPlex's default, counts all threads of the process and no waiting. */
    static void chooseClock(long lp) {
        check(SCIPlpiSetIntpar(lp, TIMING, clock().isReplaced() ? CPU_CLOCK : WALL_CLOCK));
    }

    private static void addColumns(long lp, Problem problem) {
        int count = problem.variableCount();
        double[] costs = new double[count];
        problem.objective().addGradient(costs, 1, costs);
        double[] lower = new double[count];
        double[] upper = new double[count];
        for (int j = 0; j < count; j++) {
            lower[j] = finite(problem.lower(j));
            upper[j] = finite(problem.upper(j));
        }
        check(SCIPlpiAddCols(lp, count, costs, lower, upper, 0, 0, 0, 0, 0));
    }

    private static void addRows(long lp, List<Row> rows) {
        PackedRows packed = PackedRows.of(rows);
        double[] lower = Arrays.stream(packed.lower()).map(Simplex::finite).toArray();
        double[] upper = Arrays.stream(packed.upper()).map(Simplex::finite).toArray();
        check(SCIPlpiAddRows(
                lp,
                rows.size(),
                lower,
                upper,
                0,
                packed.values().length,
                packed.starts(),
                packed.columns(),
                packed.values()));
    }

    private static MipResult result(long lp, Problem problem) {
        if (SCIPlpiIsOptimal(lp) != 0) {
            double[] point = new double[problem.variableCount()];
            double[] multipliers = new double[problem.rows().size()];
            check(SCIPlpiGetSol(lp, new double[1], point, multipliers, 0, 0));

            return new MipResult(
                    MipResult.Status.OPTIMAL, List.of(problem.clamp(point)), DualBound.of(problem, point, multipliers));
        } else if (SCIPlpiIsPrimalInfeasible(lp) != 0) {
            return MipResult.INFEASIBLE;
        }
        MipResult.Status status =
                SCIPlpiExistsPrimalRay(lp) != 0 ? MipResult.Status.UNBOUNDED : MipResult.Status.STOPPED;
        return new MipResult(status, List.of(), Double.NEGATIVE_INFINITY);
    }

    private static double finite(double limit) {
        return Math.max(-LP_INFINITY, Math.min(LP_INFINITY, limit));
    }
}
