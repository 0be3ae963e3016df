package dev.portfolio.internal.solvers.highs;

import com.sun.jna.Callback;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import dev.portfolio.internal.solvers.natives.Natives;
import dev.portfolio.internal.solvers.natives.SolverClock;
import java.nio.file.Path;
import java.util.Optional;

/**
 * The C API of the HiGHS that ships inside OR-Tools, whose own wrapper loses the incumbent at a time limit and cannot be interrupted.
 * Pointers are longs. Most functions return -1 for an error.
 */
final class HighsLibrary {
    static final int OKAY = 0;
    static final int ERROR = -1;

    private static final Optional<SolverClock> CLOCK = Natives.load("HiGHS", HighsLibrary::register);

    private HighsLibrary() {}

    /** Nothing else here may be called unless this is true. */
    static boolean loads() {
        return CLOCK.isPresent();
    }

    static SolverClock clock() {
        return CLOCK.orElseThrow();
    }

    private static SolverClock register() {
        Path path = Natives.orToolsLibrary("highs");
        NativeLibrary library = NativeLibrary.getInstance(path.toString());
        Native.register(HighsLibrary.class, library);
        return SolverClock.ofHighs(path, library);
    }

    /** HiGHS's {@code HighsCCallbackType}. */
    public interface Listener extends Callback {
        void invoke(int kind, long message, long out, Pointer in, long data);
    }

    static native long Highs_create();

    static native void Highs_destroy(long highs);

    static native int Highs_setBoolOptionValue(long highs, String option, int value);

    static native int Highs_setIntOptionValue(long highs, String option, int value);

    static native int Highs_setDoubleOptionValue(long highs, String option, double value);

    static native int Highs_setStringOptionValue(long highs, String option, String value);

    static native int Highs_passMip(
            long highs,
            int columns,
            int rows,
            int entries,
            int format,
            int sense,
            double offset,
            double[] costs,
            double[] lower,
            double[] upper,
            double[] rowLower,
            double[] rowUpper,
            int[] starts,
            int[] indices,
            double[] values,
            int[] integrality);

    static native int Highs_addCols(
            long highs,
            int count,
            double[] costs,
            double[] lower,
            double[] upper,
            int entries,
            int[] starts,
            int[] rows,
            double[] values);

    static native int Highs_addRows(
            long highs,
            int rows,
            double[] lower,
            double[] upper,
            int entries,
            int[] starts,
            int[] indices,
            double[] values);

    static native int Highs_changeColsCostByRange(long highs, int first, int last, double[] costs);

    static native int Highs_changeColsBoundsBySet(long highs, int count, int[] columns, double[] lower, double[] upper);

    static native int Highs_setSolution(
            long highs, double[] point, long activities, long reducedCosts, long multipliers);

    static native int Highs_setCallback(long highs, Listener listener, long data);

    static native int Highs_startCallback(long highs, int kind);

    static native Pointer Highs_getCallbackDataOutItem(long out, String item);

    static native int Highs_zeroAllClocks(long highs);

    static native int Highs_clearSolver(long highs);

    static native int Highs_run(long highs);

    static native int Highs_getModelStatus(long highs);

    static native int Highs_getIntInfoValue(long highs, String item, int[] value);

    static native int Highs_getInt64InfoValue(long highs, String item, long[] value);

    static native int Highs_getNumNz(long highs);

    static native int Highs_deleteRowsBySet(long highs, int count, int[] rows);

    static native int Highs_getBasis(long highs, int[] columnStatus, int[] rowStatus);

    static native int Highs_getDoubleInfoValue(long highs, String item, double[] value);

    static native int Highs_getSolution(
            long highs, double[] point, long reducedCosts, long activities, double[] multipliers);
}
