package dev.portfolio.internal.solvers.highs;

import static dev.portfolio.internal.solvers.highs.HighsLibrary.ERROR;
import static dev.portfolio.internal.solvers.highs.HighsLibrary.Highs_addCols;
import static dev.portfolio.internal.solvers.highs.HighsLibrary.Highs_addRows;
import static dev.portfolio.internal.solvers.highs.HighsLibrary.Highs_changeColsBoundsBySet;
import static dev.portfolio.internal.solvers.highs.HighsLibrary.Highs_clearSolver;
import static dev.portfolio.internal.solvers.highs.HighsLibrary.Highs_create;
import static dev.portfolio.internal.solvers.highs.HighsLibrary.Highs_destroy;
import static dev.portfolio.internal.solvers.highs.HighsLibrary.Highs_getCallbackDataOutItem;
import static dev.portfolio.internal.solvers.highs.HighsLibrary.Highs_getDoubleInfoValue;
import static dev.portfolio.internal.solvers.highs.HighsLibrary.Highs_getIntInfoValue;
import static dev.portfolio.internal.solvers.highs.HighsLibrary.Highs_getModelStatus;
import static dev.portfolio.internal.solvers.highs.HighsLibrary.Highs_getSolution;
import static dev.portfolio.internal.solvers.highs.HighsLibrary.Highs_passMip;
import static dev.portfolio.internal.solvers.highs.HighsLibrary.Highs_run;
import static dev.portfolio.internal.solvers.highs.HighsLibrary.Highs_setBoolOptionValue;
import static dev.portfolio.internal.solvers.highs.HighsLibrary.Highs_setCallback;
import static dev.portfolio.internal.solvers.highs.HighsLibrary.Highs_setDoubleOptionValue;
import static dev.portfolio.internal.solvers.highs.HighsLibrary.Highs_setIntOptionValue;
import static dev.portfolio.internal.solvers.highs.HighsLibrary.Highs_setSolution;
import static dev.portfolio.internal.solvers.highs.HighsLibrary.Highs_setStringOptionValue;
import static dev.portfolio.internal.solvers.highs.HighsLibrary.Highs_startCallback;
import static dev.portfolio.internal.solvers.highs.HighsLibrary.Highs_zeroAllClocks;

import com.sun.jna.Pointer;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.Row;
import dev.portfolio.internal.model.expression.Formula;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.mip.MipResult.Status;
import dev.portfolio.internal.solvers.mip.PackedRows;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A linear problem loaded into HiGHS, which runs on the calling thread alone. */
final class Highs implements AutoCloseable {
    private static final int BY_ROWS = 2;
    private static final int MINIMISE = 1;
    private static final int FEASIBLE = 2;
    private static final int SIMPLEX_ITERATION = 1;
    private static final int BETTER_SOLUTION = 4;
    private static final int BETWEEN_MIP_STEPS = 6;

    private int columns;
    private long highs = Highs_create();
    private int rows;
    private boolean refused;

    /** A field, so that it is not collected while HiGHS holds its address. */
    private final HighsLibrary.Listener listener = this::hear;

    private Deadline deadline = Deadline.after(0);
    private Consumer<double[]> solutions = point -> {};
    private @Nullable Throwable thrownInCallback;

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
        Highs_setCallback(highs, listener, 0);
        if (linear.freeIntegers().length == 0) {
            Highs_startCallback(highs, SIMPLEX_ITERATION);
        } else {
            Highs_startCallback(highs, BETTER_SOLUTION);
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
    }

    /** Solves, from the last basis if there is one. A MILP's improving points go to the consumer as they are found. */
    Status run(Deadline end, Consumer<double[]> improving) {
        if (refused) {
            return Status.FAILED;
        }
        deadline = end;
        solutions = improving;
        // The limit counts all runs so far, and reaches the steps that ask no callback.
        Highs_zeroAllClocks(highs);
        set("time_limit", Math.max(1e-3, end.secondsLeft()));
        Highs_run(highs);
        if (thrownInCallback instanceof Error error) {
            throw error;
        } else if (thrownInCallback instanceof RuntimeException exception) {
            throw exception;
        }
        return switch (Highs_getModelStatus(highs)) {
            case 7 -> Status.OPTIMAL;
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

    double mipBound() {
        double[] bound = new double[1];
        return Highs_getDoubleInfoValue(highs, "mip_dual_bound", bound) == ERROR ? Double.NEGATIVE_INFINITY : bound[0];
    }

    @Override
    public void close() {
        if (highs != 0) {
            Highs_destroy(highs);
            highs = 0;
        }
    }

    private void hear(int kind, long unusedMessage, long out, Pointer in, long unusedData) {
        if (kind != BETTER_SOLUTION) {
            in.setInt(0, deadline.expired() || thrownInCallback != null ? 1 : 0);
            return;
        }
        try {
            solutions.accept(Highs_getCallbackDataOutItem(out, "mip_solution").getDoubleArray(0, columns));
        } catch (RuntimeException | Error e) {
            // Nothing can be thrown through C.
            thrownInCallback = e;
        }
    }

    private static void known(String option, int code) {
        if (code == ERROR) {
            throw new IllegalArgumentException("HiGHS refuses the option " + option);
        }
    }
}
