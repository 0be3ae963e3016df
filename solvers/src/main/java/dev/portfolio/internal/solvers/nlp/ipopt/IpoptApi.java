package dev.portfolio.internal.solvers.nlp.ipopt;

import com.sun.jna.Callback;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import dev.portfolio.internal.solvers.natives.IpoptLibrary;
import java.io.UncheckedIOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Ipopt's C interface, {@code IpStdCInterface.h}. Its {@code Bool} is an int up to 3.13 and a byte from 3.14, so results
 * are declared as bytes, callbacks return ints, and the flags passed to callbacks are not read.
 */
final class IpoptApi {
    /** Why the library could not be loaded, if it could not. The first use of this class loads it. */
    static final Optional<String> LOAD_FAILURE = register();

    interface Vector extends Callback {
        int invoke(int n, Pointer x, int isNew, Pointer values, Pointer user);
    }

    interface Rows extends Callback {
        int invoke(int n, Pointer x, int isNew, int m, Pointer values, Pointer user);
    }

    /** Asks for the pattern when {@code values} is null. */
    interface Jacobian extends Callback {
        int invoke(
                int n,
                Pointer x,
                int isNew,
                int m,
                int size,
                Pointer rows,
                Pointer columns,
                @Nullable Pointer values,
                Pointer user);
    }

    /** Asks for the pattern when {@code values} is null. */
    interface LagrangianHessian extends Callback {
        int invoke(
                int n,
                Pointer x,
                int isNew,
                double objectiveWeight,
                int m,
                Pointer multipliers,
                int areNew,
                int size,
                Pointer rows,
                Pointer columns,
                @Nullable Pointer values,
                Pointer user);
    }

    interface Iteration extends Callback {
        int invoke(
                int mode,
                int iteration,
                double objective,
                double primal,
                double dual,
                double barrier,
                double step,
                double regularisation,
                double dualLength,
                double primalLength,
                int trials,
                Pointer user);
    }

    private IpoptApi() {}

    private static Optional<String> register() {
        try {
            var library = IpoptLibrary.load();
            Native.register(IpoptApi.class, library);
            return Optional.empty();
        } catch (UnsatisfiedLinkError | UncheckedIOException e) {
            return Optional.of(IpoptLibrary.cause(e));
        }
    }

    static native @Nullable Pointer CreateIpoptProblem(
            int n,
            double[] lower,
            double[] upper,
            int m,
            double[] rowLower,
            double[] rowUpper,
            int jacobianSize,
            int hessianSize,
            int firstIndex,
            Vector objective,
            Rows rows,
            Vector gradient,
            Jacobian jacobian,
            LagrangianHessian hessian);

    static native void FreeIpoptProblem(Pointer problem);

    static native byte AddIpoptStrOption(Pointer problem, String name, String value);

    static native byte AddIpoptNumOption(Pointer problem, String name, double value);

    static native byte AddIpoptIntOption(Pointer problem, String name, int value);

    static native byte SetIntermediateCallback(Pointer problem, Iteration callback);

    static native int IpoptSolve(
            Pointer problem,
            double[] x,
            @Nullable Pointer rows,
            double[] objective,
            @Nullable Pointer multipliers,
            @Nullable Pointer lowerMultipliers,
            @Nullable Pointer upperMultipliers,
            @Nullable Pointer user);
}
