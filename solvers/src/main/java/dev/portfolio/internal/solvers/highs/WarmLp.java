package dev.portfolio.internal.solvers.highs;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.Tolerance;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.mip.MipResult;
import dev.portfolio.internal.solvers.mip.MipResult.Status;
import dev.portfolio.internal.solvers.presolve.DualBound;
import dev.portfolio.internal.solvers.presolve.ReducedCosts;
import dev.portfolio.internal.solvers.presolve.Scaling;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** A large LP that keeps its basis while bounds change and rows are added, and while it is paused. HiGHS sees only its {@link Core}. For one thread. */
public final class WarmLp implements AutoCloseable {
    /** An entering column is tried at this part of a unit: enough to show the rows that block it at once. */
    private static final double NUDGE = 0.01;

    /** An added row that has been slack at so many optima in a row leaves the core. Each time it takes more, so that none cycles. */
    private static final int PATIENCE_STEP = 8;

    /** Rows leave only when they are this part of the core, since that costs a factorisation and the pricing weights. */
    private static final double LEAST_LEAVING_SHARE = 0.1;

    private final Problem root;
    private final Core core;
    private final Highs highs;
    private final double[] lower;
    private final double[] upper;
    private final BitSet moved = new BitSet();
    private int firstAdded;

    /** For each row of the core, at how many of the latest optima it has been slack. */
    private int[] slackFor = {};

    private int patience = PATIENCE_STEP;
    private double[] point = {};
    private double[] multipliers = {};
    private boolean presolve = true;

    /** Ignores integrality. */
    public WarmLp(Problem linear) {
        root = linear.relaxed();
        lower = linear.lowerBounds();
        upper = linear.upperBounds();
        core = new Core(linear);
        firstAdded = core.rows().size();
        highs = new Highs(core.problem());
        highs.set("solver", "simplex");
    }

    /** Whether HiGHS can be used. Nothing in this package works without it. */
    public static boolean loads() {
        return HighsLibrary.loads();
    }

    /** Solves an LP and forgets it. */
    public static MipResult solveOnce(Problem linear, Deadline deadline) {
        Scaling scaling = new Scaling(linear);
        try (WarmLp lp = new WarmLp(scaling.problem())) {
            Status status = lp.solveCore(deadline);
            while (status == Status.OPTIMAL && lp.growCore()) {
                status = lp.solveCore(deadline);
            }
            return switch (status) {
                case OPTIMAL ->
                    new MipResult(
                            status,
                            List.of(linear.clamp(scaling.expand(lp.point()))),
                            lp.bound() / scaling.objectiveFactor());
                case INFEASIBLE -> MipResult.INFEASIBLE;
                default -> new MipResult(status, List.of(), Double.NEGATIVE_INFINITY);
            };
        }
    }

    /** A row that stays slack for long is held back, until {@link #growCore} finds it violated. */
    public void addRows(List<Row> rows) {
        if (!rows.isEmpty()) {
            highs.addRows(core.addRows(rows));
        }
    }

    public void setBounds(int j, double least, double most) {
        if (least != lower[j] || most != upper[j]) {
            lower[j] = least;
            upper[j] = most;
            moved.set(j);
        }
    }

    /**
     * Solves the core by the dual simplex method. After {@code STOPPED}, the next call goes on from there. {@code INFEASIBLE} and
     * {@code UNBOUNDED} hold for the whole LP, but {@code OPTIMAL} does only if {@link #growCore} then finds nothing.
     */
    public Status solveCore(Deadline deadline) {
        addColumns(moved.stream()
                .filter(j -> core.columnOf(j) < 0 && (lower[j] > 0 || upper[j] < 0))
                .toArray());
        int[] changed = moved.stream().filter(j -> core.columnOf(j) >= 0).toArray();
        if (changed.length > 0) {
            highs.setBounds(
                    Arrays.stream(changed).map(core::columnOf).toArray(),
                    valuesAt(changed, lower),
                    valuesAt(changed, upper));
        }
        moved.clear();
        while (true) {
            Status status = run(deadline);
            List<Row> rows = status == Status.UNBOUNDED ? core.release(row -> true) : List.of();
            int[] variables = status == Status.INFEASIBLE ? core.nextCheapest() : new int[0];
            if (status == Status.OPTIMAL) {
                point = core.expand(highs.point());
                multipliers = highs.multipliers();
                dropSlackRows();
            }
            if (rows.isEmpty() && variables.length == 0) {
                return status;
            }
            addRows(rows);
            addColumns(variables);
        }
    }

    /** Takes in the rows that the last optimum violates and the columns that would improve it, and returns whether there were any. */
    public boolean growCore() {
        int[] variables = core.attractive(multipliers, j -> upper[j] > 0);
        // A row that would stop an entering column at once enters with it.
        double[] nudged = point.clone();
        Arrays.stream(variables).forEach(j -> nudged[j] = Math.min(1, upper[j]) * NUDGE);
        List<Row> rows =
                core.release(row -> Math.max(row.violation(point), row.violation(nudged)) > Tolerance.FEASIBILITY);
        addColumns(variables);
        addRows(rows);
        return !rows.isEmpty() || variables.length > 0;
    }

    /** Takes in all that is held back, for an LP whose core would grow by a few rows at a time. */
    public void showAll() {
        addColumns(IntStream.range(0, lower.length)
                .filter(j -> core.columnOf(j) < 0)
                .toArray());
        addRows(core.release(row -> true));
        firstAdded = core.rows().size();
    }

    /** Returns the last optimum. Do not change it. */
    public double[] point() {
        return point;
    }

    public double objective() {
        return root.objective().value(point);
    }

    /** Returns the {@link DualBound} of the last optimum's multipliers, for the whole LP within its first bounds. */
    public double bound() {
        return reducedCosts().bound();
    }

    public ReducedCosts reducedCosts() {
        return DualBound.withReducedCosts(
                root.withOnlyRows(core.rows().subList(0, multipliers.length)), point, multipliers);
    }

    @Override
    public void close() {
        highs.close();
    }

    /** Returns how many rows the simplex method sees. */
    int coreRows() {
        return core.rows().size();
    }

    private void dropSlackRows() {
        int count = multipliers.length;
        if (count - firstAdded < LEAST_LEAVING_SHARE * count) {
            return;
        }
        BitSet slack = highs.slackRows();
        BitSet leaving = new BitSet();
        slackFor = Arrays.copyOf(slackFor, count);
        for (int i = firstAdded; i < count; i++) {
            slackFor[i] = slack.get(i) ? slackFor[i] + 1 : 0;
            leaving.set(i, slackFor[i] >= patience);
        }
        if (leaving.cardinality() > LEAST_LEAVING_SHARE * count) {
            highs.deleteRows(leaving.stream().toArray());
            core.holdBack(leaving);
            int[] staying =
                    IntStream.range(0, count).filter(i -> !leaving.get(i)).toArray();
            multipliers = valuesAt(staying, multipliers);
            slackFor = Arrays.stream(staying).map(i -> slackFor[i]).toArray();
            patience += PATIENCE_STEP;
        }
    }

    private void addColumns(int[] variables) {
        if (variables.length > 0) {
            highs.addColumns(
                    core.addColumns(variables),
                    Arrays.stream(variables).mapToDouble(core::cost).toArray(),
                    valuesAt(variables, lower),
                    valuesAt(variables, upper));
        }
    }

    private static double[] valuesAt(int[] places, double[] values) {
        return Arrays.stream(places).mapToDouble(k -> values[k]).toArray();
    }

    private Status run(Deadline deadline) {
        // A presolved LP that is interrupted leaves no basis, so only the first try is presolved.
        highs.set("presolve", presolve && !highs.longRows ? "on" : "off");
        highs.set("solver", presolve && highs.longRows ? "ipm" : "simplex");
        Status status = highs.run(deadline, unused -> {});
        presolve &= highs.longRows && status == Status.STOPPED;
        highs.set("solver", "simplex");
        if (status == Status.FAILED) {
            highs.forgetBasis();
            status = highs.run(deadline, unused -> {});
        }
        return status;
    }
}
