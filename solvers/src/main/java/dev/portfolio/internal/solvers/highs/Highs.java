package dev.portfolio.internal.solvers.highs;

import static dev.portfolio.internal.solvers.highs.HighsLibrary.*;

import com.sun.jna.Pointer;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.model.util.MemoryShare;
import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.mip.MipResult.Status;
import dev.portfolio.internal.solvers.mip.PackedRows;
import dev.portfolio.internal.solvers.natives.NativeCall;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** A linear problem loaded into HiGHS, which runs on the calling thread alone. */
final class Highs implements AutoCloseable {
    private static final int BY_ROWS = 2;
    private static final int MINIMISE = 1;
    private static final int FEASIBLE = 2;
    private static final int BASIC = 1;
    private static final int OPTIMAL = 7;
    private static final int BETTER_SOLUTION = 4;
    private static final int BETWEEN_MIP_STEPS = 6;

    // HiGHS has no limit on its memory, so it gets no problem and no tree that is estimated to outgrow the worker's.
    private static final long BYTES_PER_LINE = 500;
    private static final long BYTES_PER_ENTRY = 100;
    private static final long COPIES_IN_MILP = 3;
    private static final long BYTES_PER_NODE = 2000;

    /** The search for parallel columns and the first simplex steps are quadratic in a row's length, and look at no clock. */
    private static final int LONG_ROW = 20_000;

    /** A MILP that is little more than one row takes this long for each pair of its entries, with no look at the clock. */
    private static final long TICKS_PER_PAIR = 300;

    private static final int PARALLEL_LINES = 1 << 13;

    /** Whether long rows make up much of the matrix. */
    final boolean longRows;

    private final long blindTicks;
    private int columns;
    private long highs = create();
    private int rows;
    private boolean refused;

    /** A field, so that it is not collected while HiGHS holds its address. */
    private final HighsLibrary.Listener listener = this::hear;

    private NativeCall call = new NativeCall(Deadline.after(0), 1, 1);
    private Consumer<double[]> solutions = point -> {};
    private final boolean integral;

    /** Whether LPs go to IPX or PDLP, whose steps touch the whole matrix. */
    private boolean interior;

    /** Whether a run has ended at an optimum, from whose basis the next begins. */
    private boolean warm;

    private int patience = Integer.MAX_VALUE;

    /** The node at which the search gives up, unless it improves first. */
    private long lastNode = Long.MAX_VALUE;

    Highs(Problem linear) {
        columns = linear.variableCount();
        rows = linear.rows().size();
        set("output_flag", false);
        set("threads", 1);
        double[] costs = new double[columns];
        linear.objective().addGradient(costs, 1, costs);
        int[] integrality = IntStream.range(0, columns)
                .map(j -> linear.isInteger(j) ? 1 : 0)
                .toArray();
        PackedRows packed = PackedRows.of(linear.rows());
        refused = ERROR
                == Highs_passMip(
                        highs,
                        columns,
                        rows,
                        packed.values().length,
                        BY_ROWS,
                        MINIMISE,
                        linear.objective().constant(),
                        costs,
                        linear.lowerBounds(),
                        linear.upperBounds(),
                        packed.lower(),
                        packed.upper(),
                        packed.starts(),
                        packed.columns(),
                        packed.values(),
                        integrality);
        long inLongRows = linear.rows().stream()
                .mapToLong(row -> row.body().size())
                .filter(size -> size > LONG_ROW)
                .sum();
        longRows = 3 * inLongRows > packed.values().length;
        set("presolve_rule_off", inLongRows > 0 ? PARALLEL_LINES : 0);
        Highs_setCallback(highs, listener, 0);
        integral = linear.freeIntegers().length > 0;
        // A MILP's root LP cannot be kept from the simplex method.
        refused |= integral && longRows;
        long longest =
                linear.rows().stream().mapToLong(row -> row.body().size()).max().orElse(0);
        blindTicks = integral && 3 * longest > packed.values().length ? TICKS_PER_PAIR * longest * longest : 0;
        if (integral) {
            Highs_startCallback(highs, BETTER_SOLUTION);
        }
        Work.charge(300_000 + 150L * (columns + rows) + 40L * packed.values().length);
    }

    /** Ends a MILP's search after so many nodes without a better solution, once it has one. HiGHS's own option counts other nodes. */
    void setPatience(int nodes) {
        patience = nodes;
        if (integral && nodes < Integer.MAX_VALUE) {
            Highs_startCallback(highs, BETWEEN_MIP_STEPS);
        }
    }

    void set(String option, boolean value) {
        known(option, Highs_setBoolOptionValue(highs, option, value ? 1 : 0));
    }

    void set(String option, int value) {
        known(option, Highs_setIntOptionValue(highs, option, value));
    }

    void set(String option, double value) {
        known(option, Highs_setDoubleOptionValue(highs, option, value));
    }

    void set(String option, String value) {
        known(option, Highs_setStringOptionValue(highs, option, value));
        interior = option.equals("solver") ? !value.equals("simplex") : interior;
    }

    void addRows(List<Row> more) {
        PackedRows packed = PackedRows.of(more);
        refused |= ERROR
                == Highs_addRows(
                        highs,
                        more.size(),
                        packed.lower(),
                        packed.upper(),
                        packed.values().length,
                        packed.starts(),
                        packed.columns(),
                        packed.values());
        rows += more.size();
        chargeChange(packed);
    }

    /** The rows are in rising order. The basis stays whole if none of them binds. */
    void deleteRows(int[] doomed) {
        Work.charge(10_000 + 20L * (rows + columns + Highs_getNumNz(highs)));
        refused |= ERROR == Highs_deleteRowsBySet(highs, doomed.length, doomed);
        rows -= doomed.length;
    }

    /** Returns the rows that are basic at the last optimum, and so do not bind. */
    BitSet slackRows() {
        Work.charge(10L * (rows + columns));
        int[] status = new int[rows];
        Highs_getBasis(highs, new int[columns], status);
        BitSet slack = new BitSet();
        for (int i = 0; i < rows; i++) {
            slack.set(i, status[i] == BASIC);
        }
        return slack;
    }

    /** Each column is a formula over the rows. */
    void addColumns(List<Formula> entries, double[] costs, double[] lower, double[] upper) {
        PackedRows packed = PackedRows.of(
                entries.stream().map(column -> Row.equal(column, 0)).toList());
        refused |= ERROR
                == Highs_addCols(
                        highs,
                        costs.length,
                        costs,
                        lower,
                        upper,
                        packed.values().length,
                        packed.starts(),
                        packed.columns(),
                        packed.values());
        columns += costs.length;
        chargeChange(packed);
    }

    void setCosts(double[] costs) {
        refused |= ERROR == Highs_changeColsCostByRange(highs, 0, columns - 1, costs);
    }

    void setBounds(int[] variables, double[] lower, double[] upper) {
        refused |= ERROR == Highs_changeColsBoundsBySet(highs, variables.length, variables, lower, upper);
    }

    /** Offers a whole point to the next run of a MILP. */
    void hint(double[] point) {
        Highs_setSolution(highs, point, 0, 0, 0);
    }

    void forgetBasis() {
        Highs_clearSolver(highs);
        warm = false;
    }

    /** Solves, from the last basis if there is one. A MILP's improving points go to the consumer as they are found. */
    Status run(Deadline end, Consumer<double[]> improving) {
        long entries = Highs_getNumNz(highs);
        long room = MemoryShare.nativeBytes()
                - (integral ? COPIES_IN_MILP : 1) * (BYTES_PER_LINE * (rows + columns) + BYTES_PER_ENTRY * entries);
        if (refused || room < 0) {
            return Status.FAILED;
        }
        if (blindTicks > 0 && blindTicks > 1e9 * end.secondsLeft()) {
            return Status.STOPPED;
        }
        Work.charge(blindTicks);
        solutions = improving;
        // The limit counts all runs so far.
        Highs_zeroAllClocks(highs);
        set("time_limit", clock().limit(end));
        set("mip_max_nodes", (int) Math.min(Integer.MAX_VALUE, 1 + room / BYTES_PER_NODE));
        long perLook = ticksPerLook(entries);
        Work.charge(integral ? 3_000_000 + 1000 * entries : 100_000 + (interior ? 4000 : 400) * entries);
        call = new NativeCall(end, perLook, perLook);
        clock().run(call, () -> Highs_run(highs));
        int status = Highs_getModelStatus(highs);
        warm |= status == OPTIMAL;
        return switch (status) {
            case OPTIMAL -> Status.OPTIMAL;
            // Infeasible, and beyond the objective's bound.
            case 8, 11 -> Status.INFEASIBLE;
            case 9, 10 -> Status.UNBOUNDED;
            // The limits on time, iterations and nodes, and an interrupt.
            case 13, 14, 16, 17 -> Status.STOPPED;
            default -> Status.FAILED;
        };
    }

    boolean hasFeasiblePoint() {
        int[] status = new int[1];
        return Highs_getIntInfoValue(highs, "primal_solution_status", status) != ERROR && status[0] == FEASIBLE;
    }

    double[] point() {
        double[] point = new double[columns];
        Highs_getSolution(highs, point, 0, 0, new double[rows]);
        return point;
    }

    /** Returns the rows' multipliers: positive for a lower limit. */
    double[] multipliers() {
        double[] multipliers = new double[rows];
        Highs_getSolution(highs, new double[columns], 0, 0, multipliers);
        return multipliers;
    }

    /** Returns the bound of the last run of a MILP, or minus infinity if it has none. */
    double mipBound() {
        double[] bound = {Double.NaN};
        // HiGHS only warns where it has none, and gives an LP the bound 0.
        boolean known = integral && Highs_getDoubleInfoValue(highs, "mip_dual_bound", bound) == OKAY && nodes() >= 0;
        return known && !Double.isNaN(bound[0]) ? bound[0] : Double.NEGATIVE_INFINITY;
    }

    @Override
    public void close() {
        if (highs != 0) {
            long doomed = highs;
            // Destroying any instance frees the thread's task scheduler, which a solve further up the stack still uses.
            NativeCall.whenOutside(() -> Highs_destroy(doomed));
            highs = 0;
        }
    }

    /** Returns -1 unless the last run was one of the MILP solver. */
    private long nodes() {
        long[] count = {-1};
        Highs_getInt64InfoValue(highs, "mip_node_count", count);
        return count[0];
    }

    private long ticksPerLook(long entries) {
        if (integral) {
            return 28_000 + (long) (50 * Math.sqrt((double) entries));
        }
        if (interior) {
            // It looks at the clock for each pass over the matrix, but also for each of the cheap pivots that follow.
            return Math.min(longRows ? 25_000 : 200_000, 5000 + 5 * (entries + rows + columns));
        }
        // A pivot touches a small part of a large matrix, and least of all on the way from a basis of slacks.
        return 10_000 + (long) ((warm ? 600 : 280) * Math.sqrt((double) entries));
    }

    private void chargeChange(PackedRows added) {
        Work.charge(10_000 + 10L * (rows + columns + Highs_getNumNz(highs)) + 40L * added.values().length);
    }

    private void hear(int kind, long unusedMessage, long out, Pointer in, long unusedData) {
        call.guard(() -> {
            long node = Highs_getCallbackDataOutItem(out, "mip_node_count").getLong(0);
            if (kind == BETTER_SOLUTION) {
                lastNode = Math.max(0, node) + patience;
                solutions.accept(
                        Highs_getCallbackDataOutItem(out, "mip_solution").getDoubleArray(0, columns));
            } else {
                in.setInt(0, node >= lastNode ? 1 : 0);
            }
        });
    }

    private static long create() {
        if (!loads()) {
            throw new IllegalStateException("HiGHS does not load");
        }
        return Highs_create();
    }

    private static void known(String option, int code) {
        if (code == ERROR) {
            throw new IllegalArgumentException("HiGHS refuses the option " + option);
        }
    }
}
