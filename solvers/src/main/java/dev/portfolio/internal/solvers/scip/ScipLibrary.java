package dev.portfolio.internal.solvers.scip;

import com.sun.jna.Callback;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import dev.portfolio.internal.solvers.natives.Natives;
import dev.portfolio.internal.solvers.natives.SolverClock;
import java.nio.file.Path;
import java.util.Optional;

/**
 * The C API of the SCIP 10 that ships inside OR-Tools. Calling it directly gives nonlinear rows, callbacks and resumable
 * solves, which OR-Tools' own wrapper hides. Pointers are longs, since OR-Tools exists for 64-bit platforms only, and a
 * one-element array is a pointer to a result. Most functions return a code, for {@link #check}.
 */
final class ScipLibrary {
    static final int OKAY = 1;
    static final double INFINITY = 1e20;

    private static final Optional<SolverClock> CLOCK = Natives.load("SCIP", ScipLibrary::register);

    private ScipLibrary() {}

    /** Nothing else here may be called unless this is true. */
    static boolean loads() {
        return CLOCK.isPresent();
    }

    static SolverClock clock() {
        return CLOCK.orElseThrow();
    }

    private static SolverClock register() {
        Path path = Natives.orToolsLibrary("scip");
        NativeLibrary library = NativeLibrary.getInstance(path.toString());
        Native.register(ScipLibrary.class, library);
        SCIPmessageSetErrorPrinting(0, 0);
        return SolverClock.ofScip(path, library);
    }

    /** SCIP's {@code SCIP_DECL_HEUREXEC}. */
    public interface HeuristicCallback extends Callback {
        int invoke(long scip, long heuristic, int timing, int nodeInfeasible, Pointer result);
    }

    /** SCIP could not take or finish a problem. */
    static final class Failure extends RuntimeException {
        private static final long serialVersionUID = 1;

        Failure(String message) {
            super(message);
        }
    }

    static void check(int code) {
        if (code != OKAY) {
            throw new Failure("SCIP returned the code " + code);
        }
    }

    static native void SCIPmessageSetErrorPrinting(long printer, long data);

    static native int SCIPcreate(long[] scip);

    static native int SCIPfree(long[] scip);

    static native int SCIPincludeDefaultPlugins(long scip);

    static native int SCIPincludeHeurBasic(
            long scip,
            long[] heuristic,
            String name,
            String description,
            byte letter,
            int priority,
            int frequency,
            int offset,
            int depth,
            int timing,
            int usesSubscip,
            HeuristicCallback run,
            long data);

    static native void SCIPsetMessagehdlrQuiet(long scip, int quiet);

    static native int SCIPsetBoolParam(long scip, String name, int value);

    static native int SCIPsetIntParam(long scip, String name, int value);

    static native int SCIPsetLongintParam(long scip, String name, long value);

    static native int SCIPsetRealParam(long scip, String name, double value);

    static native int SCIPsetHeuristics(long scip, int setting, int quiet);

    static native int SCIPsetPresolving(long scip, int setting, int quiet);

    static native int SCIPsetSeparating(long scip, int setting, int quiet);

    static native int SCIPsetSubscipsOff(long scip, int quiet);

    static native int SCIPcreateProbBasic(long scip, String name);

    static native int SCIPcreateVarBasic(
            long scip, long[] variable, long name, double lower, double upper, double cost, int type);

    static native int SCIPaddVar(long scip, long variable);

    static native int SCIPreleaseVar(long scip, long[] variable);

    static native int SCIPaddOrigObjoffset(long scip, double offset);

    static native int SCIPcreateConsBasicLinear(
            long scip,
            long[] row,
            String name,
            int count,
            long[] variables,
            double[] coefficients,
            double lower,
            double upper);

    static native int SCIPcreateConsBasicNonlinear(
            long scip, long[] row, String name, long body, double lower, double upper);

    static native int SCIPaddCons(long scip, long row);

    static native int SCIPreleaseCons(long scip, long[] row);

    static native int SCIPcreateExprVar(long scip, long[] made, long variable, long owner, long data);

    static native int SCIPcreateExprSum(
            long scip,
            long[] made,
            int count,
            long[] operands,
            double[] weights,
            double constant,
            long owner,
            long data);

    static native int SCIPcreateExprProduct(
            long scip, long[] made, int count, long[] operands, double factor, long owner, long data);

    static native int SCIPcreateExprPow(long scip, long[] made, long operand, double exponent, long owner, long data);

    static native int SCIPcreateExprSignpower(
            long scip, long[] made, long operand, double exponent, long owner, long data);

    static native int SCIPcreateExprExp(long scip, long[] made, long operand, long owner, long data);

    static native int SCIPcreateExprLog(long scip, long[] made, long operand, long owner, long data);

    static native int SCIPcreateExprSin(long scip, long[] made, long operand, long owner, long data);

    static native int SCIPcreateExprCos(long scip, long[] made, long operand, long owner, long data);

    static native int SCIPcreateExprAbs(long scip, long[] made, long operand, long owner, long data);

    static native int SCIPreleaseExpr(long scip, long[] expression);

    static native int SCIPsetObjlimit(long scip, double limit);

    static native int SCIPsolve(long scip);

    static native int SCIPinterruptSolve(long scip);

    static native int SCIPgetStatus(long scip);

    static native int SCIPgetDepth(long scip);

    static native int SCIPgetLPI(long scip, long[] lp);

    static native long SCIPgetNLPs(long scip);

    static native long SCIPfindSepa(long scip, String name);

    static native int SCIPsepaGetNCalls(long separator);

    static native int SCIPgetStage(long scip);

    static native double SCIPgetSolvingTime(long scip);

    static native double SCIPgetDualbound(long scip);

    static native int SCIPhasCurrentNodeLP(long scip);

    static native int SCIPgetLPSolstat(long scip);

    static native int SCIPgetNLPBranchCands(long scip);

    static native int SCIPgetNSols(long scip);

    static native Pointer SCIPgetSols(long scip);

    static native long SCIPgetBestSol(long scip);

    static native double SCIPgetSolOrigObj(long scip, long solution);

    static native int SCIPgetSolVals(long scip, long solution, int count, long[] variables, double[] values);

    static native int SCIPcreateOrigSol(long scip, long[] solution, long heuristic);

    static native int SCIPcreatePartialSol(long scip, long[] solution, long heuristic);

    static native int SCIPsetSolVal(long scip, long solution, long variable, double value);

    static native int SCIPaddSolFree(long scip, long[] solution, int[] stored);

    static native int SCIPtrySolFree(
            long scip,
            long[] solution,
            int print,
            int completely,
            int checkBounds,
            int checkIntegrality,
            int checkRows,
            int[] stored);

    static native int SCIPlpiCreate(long[] lp, long messages, String name, int sense);

    static native int SCIPlpiFree(long[] lp);

    static native int SCIPlpiAddCols(
            long lp,
            int count,
            double[] costs,
            double[] lower,
            double[] upper,
            long names,
            int entries,
            long starts,
            long rows,
            long values);

    static native int SCIPlpiAddRows(
            long lp,
            int count,
            double[] lower,
            double[] upper,
            long names,
            int entries,
            int[] starts,
            int[] columns,
            double[] values);

    static native int SCIPlpiSetIntpar(long lp, int parameter, int value);

    static native int SCIPlpiSetRealpar(long lp, int parameter, double value);

    static native int SCIPlpiSolveDual(long lp);

    static native int SCIPlpiIsOptimal(long lp);

    static native int SCIPlpiIsPrimalInfeasible(long lp);

    static native int SCIPlpiExistsPrimalRay(long lp);

    static native int SCIPlpiGetSol(
            long lp, double[] objective, double[] point, double[] duals, long activities, long reducedCosts);
}
