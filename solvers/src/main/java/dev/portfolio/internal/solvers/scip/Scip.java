package dev.portfolio.internal.solvers.scip;

import static dev.portfolio.internal.solvers.scip.ScipLibrary.*;

import com.sun.jna.Pointer;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.mip.MipOptions;
import dev.portfolio.internal.solvers.mip.MipResult;
import dev.portfolio.internal.solvers.mip.MipResult.Status;
import dev.portfolio.internal.solvers.mip.MipSearch;
import dev.portfolio.internal.solvers.natives.Extent;
import dev.portfolio.internal.solvers.natives.NativeCall;
import dev.portfolio.internal.solvers.presolve.ReliableRange;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One branch-and-bound search by SCIP on a MILP or a MINLP. It can be paused and resumed. For one thread. */
public final class Scip implements MipSearch {
    private static final int MOST_POINTS = 8;

    /** A stretch may last this many times its length, to finish a node. */
    private static final double OVERRUN = 2;

    private static final int BEFORE_NODE = 0x1;
    private static final int DURING_LP_LOOP = 0x2;
    private static final int AFTER_LP_LOOP = 0x4;
    private static final int AFTER_NODE = 0x8 | 0x10;
    private static final int DID_NOT_FIND = 3;
    private static final int LP_OPTIMAL = 1;
    private static final int STAGE_SOLVING = 9;
    private static final int STAGE_SOLVED = 10;

    private final long[] handle = new long[1];
    private final long scip;
    private final MipOptions options;
    private final boolean linear;

    /** Null if SCIP has failed. */
    private @Nullable ScipProblem loaded;

    /** A field, so that it is not collected while SCIP holds its address. */
    private final HeuristicCallback callback = this::betweenNodes;

    private NativeCall call = new NativeCall(Deadline.after(0), 1, 1);
    private final Extent extent;
    private long chargedLps;
    private int chargedAggregations;
    private Deadline pause = Deadline.after(0);
    private double reported;
    private double limit;

    /** Loads a problem, which must pass {@link #supports}. */
    public Scip(Problem problem, MipOptions options, Effort effort) {
        this.options = options;
        linear = problem.isLinear();
        reported = options.cutoff();
        limit = options.cutoff();
        extent = Extent.of(problem);
        // For loading it, and for the presolve that looks at no clock.
        Work.charge(6_500_000 + 6000 * extent.lines() + 12_000 * extent.terms());
        check(SCIPcreate(handle));
        scip = handle[0];
        try {
            check(SCIPincludeDefaultPlugins(scip));
            Effort.configure(scip, effort, options.seed());
            check(SCIPincludeHeurBasic(
                    scip,
                    new long[1],
                    "partner",
                    "",
                    (byte) 'P',
                    -5_000_000,
                    1,
                    0,
                    -1,
                    BEFORE_NODE | DURING_LP_LOOP | AFTER_LP_LOOP | AFTER_NODE,
                    0,
                    callback,
                    0));
            check(SCIPsetRealParam(scip, "limits/gap", options.gap()));
            check(SCIPsetBoolParam(
                    scip, "lp/presolving", problem.rows().size() <= Simplex.MOST_PRESOLVED_ROWS ? 1 : 0));
            if (ReliableRange.hasGentleSlopes(problem)) {
                check(SCIPsetRealParam(scip, "numerics/dualfeastol", 1e-9));
            }
            ScipProblem made = new ScipProblem(scip, problem);
            options.hint().ifPresent(made::hint);
            made.limitObjective(limit);
            loaded = made;
        } catch (Failure e) {
            loaded = null;
        }
    }

    public static boolean loads() {
        return ScipLibrary.loads();
    }

    /** Whether SCIP loads, and has every operator of a problem. */
    public static boolean supports(Problem problem) {
        return loads() && ScipExpressions.supports(problem);
    }

    /** Searches on until the first node after {@code pauseAt}, or until {@code stop} wherever it is then. */
    public MipResult solve(Deadline pauseAt, Deadline stop) {
        ScipProblem problem = loaded;
        if (problem == null) {
            return MipResult.FAILED;
        }
        pause = pauseAt;
        call = new NativeCall(
                stop,
                150 + (long) (8 * Math.sqrt((double) extent.lines())),
                6000 + 13 * Math.min(extent.lines(), 60 * extent.rootOfEntries()));
        try {
            check(SCIPsetRealParam(scip, "limits/time", SCIPgetSolvingTime(scip) + clock().limit(stop)));
            check(clock().run(call, () -> SCIPsolve(scip)));
            report(problem);
            return result(problem);
        } catch (Failure e) {
            loaded = null;
            return MipResult.FAILED;
        }
    }

    @Override
    public MipResult resume(double seconds, Deadline deadline) {
        return solve(deadline.within(seconds), deadline.within(OVERRUN * seconds));
    }

    /** Presolve may have dropped solutions that only these rows make the best, so verdicts after this are no proofs. */
    @Override
    public void addRows(List<Row> rows) {
        try {
            if (loaded != null && SCIPgetStage(scip) < STAGE_SOLVED) {
                rows.forEach(loaded::tighten);
            }
        } catch (Failure e) {
            loaded = null;
        }
    }

    @Override
    public void close() {
        if (handle[0] != 0) {
            // After a failure SCIP may refuse to free itself; nothing more can be done then.
            SCIPfree(handle);
            Work.charge(1_200_000 + 1700 * extent.lines() + 200 * extent.entries() + 6500 * extent.terms());
            handle[0] = 0;
            loaded = null;
        }
    }

    private int betweenNodes(long unusedScip, long heuristic, int timing, int nodeInfeasible, Pointer result) {
        result.setInt(0, DID_NOT_FIND);
        call.guard(() -> {
            if (loaded != null) {
                cooperate(loaded, heuristic, timing, nodeInfeasible != 0);
            }
        });
        return OKAY;
    }

    private void cooperate(ScipProblem problem, long heuristic, int timing, boolean nodeInfeasible) {
        if ((timing & BEFORE_NODE) != 0 && SCIPgetDepth(scip) == 0) {
            long[] lp = new long[1];
            check(SCIPgetLPI(scip, lp));
            Simplex.chooseClock(lp[0]);
        }
        chargeRounds();
        if (timing == DURING_LP_LOOP) {
            return;
        }
        report(problem);
        if ((timing & AFTER_LP_LOOP) != 0
                && !linear
                && !nodeInfeasible
                && hasIntegralLp()
                && options.partner().wantsIntegralPoint()) {
            options.partner().integralPoint(problem.pointOf(0));
        }
        double outside = options.partner().cutoff();
        if (outside < limit) {
            limit = outside;
            if (limit < reported) {
                reported = limit;
                options.partner().incumbent().ifPresent(point -> problem.inject(point, heuristic));
            }
            problem.limitObjective(limit);
        }
        if ((timing & AFTER_NODE) != 0 && pause.expired()) {
            SCIPinterruptSolve(scip);
        }
    }

    /** Cuts and branching come with each LP. Aggregating rows for cuts costs far more, and hardly looks at the clock. */
    private void chargeRounds() {
        long lps = SCIPgetNLPs(scip);
        int aggregations = SCIPsepaGetNCalls(SCIPfindSepa(scip, "aggregation"));
        Work.charge(5000 + Math.max(0, lps - chargedLps) * (300_000 + 80 * extent.entries()));
        Work.charge(Math.max(0, aggregations - chargedAggregations)
                * (SCIPgetDepth(scip) == 0 ? 35_000L : 8000L)
                * Math.min(extent.entries(), 10_000));
        chargedLps = lps;
        chargedAggregations = aggregations;
    }

    private boolean hasIntegralLp() {
        return SCIPhasCurrentNodeLP(scip) != 0
                && SCIPgetLPSolstat(scip) == LP_OPTIMAL
                && SCIPgetNLPBranchCands(scip) == 0;
    }

    private void report(ScipProblem problem) {
        long best = SCIPgetBestSol(scip);
        if (best != 0 && problem.objectiveOf(best) < reported) {
            reported = problem.objectiveOf(best);
            options.listener().accept(problem.pointOf(best));
            if (options.patience() < Integer.MAX_VALUE) {
                check(SCIPsetLongintParam(scip, "limits/stallnodes", options.patience()));
            }
        }
    }

    private MipResult result(ScipProblem problem) {
        List<double[]> points = new ArrayList<>();
        int count = Math.min(MOST_POINTS, SCIPgetNSols(scip));
        for (long solution : count == 0 ? new long[0] : SCIPgetSols(scip).getLongArray(0, count)) {
            if (problem.objectiveOf(solution) < options.cutoff()) {
                points.add(problem.pointOf(solution));
            }
        }
        int stage = SCIPgetStage(scip);
        double bound = stage == STAGE_SOLVING || stage == STAGE_SOLVED ? problem.dualBound() : Double.NEGATIVE_INFINITY;
        Status status =
                switch (SCIPgetStatus(scip)) {
                    // Optimal, infeasible, and the gap reached.
                    case 1, 2, 25 -> points.isEmpty() ? Status.INFEASIBLE : Status.OPTIMAL;
                    case 3, 4 -> Status.UNBOUNDED;
                    // Out of memory.
                    case 24 -> Status.FAILED;
                    default -> Status.STOPPED;
                };

        return new MipResult(status, points, Math.min(bound, limit));
    }
}
