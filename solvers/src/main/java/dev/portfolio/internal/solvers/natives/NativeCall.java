package dev.portfolio.internal.solvers.natives;

import dev.portfolio.internal.model.util.Work;
import dev.portfolio.internal.solvers.Deadline;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One call of a native solver that calls back into Java. Nothing can be thrown through C, so what a callback throws ends the solve,
 * and is thrown when that has returned. A callback may make further calls. For one thread.
 */
public final class NativeCall {
    private static final ThreadLocal<@Nullable NativeCall> INNERMOST = new ThreadLocal<>();

    private final Deadline deadline;
    private final List<Runnable> postponed = new ArrayList<>();
    private final long ticksPerLook;
    private final long ticksPerSimplexLook;
    private @Nullable NativeCall outer;
    private @Nullable Throwable thrown;
    private boolean over;
    private long lateLooks;

    /** Whether Java code runs in a callback. A clock that is read then is another solver's, being set up or freed. */
    private boolean calledBack;

    /** The ticks are what the solver does between two looks at its {@link SolverClock}: in general, and inside SoPlex. */
    public NativeCall(Deadline deadline, long ticksPerLook, long ticksPerSimplexLook) {
        this.ticksPerLook = ticksPerLook;
        this.ticksPerSimplexLook = ticksPerSimplexLook;
        this.deadline = deadline;
    }

    /** Runs an action now, or if this thread is inside calls, when the outermost has returned. */
    public static void whenOutside(Runnable action) {
        NativeCall call = INNERMOST.get();
        while (call != null && call.outer != null) {
            call = call.outer;
        }
        if (call == null) {
            action.run();
        } else {
            call.postponed.add(action);
        }
    }

    /** Runs the body of a callback, unless an earlier one has thrown. */
    public void guard(Runnable body) {
        if (thrown != null) {
            return;
        }
        calledBack = true;
        try {
            body.run();
        } catch (RuntimeException | Error e) {
            thrown = e;
            over = true;
        } finally {
            calledBack = false;
        }
    }

    int run(IntSupplier solve) {
        outer = INNERMOST.get();
        INNERMOST.set(this);
        int code;
        try {
            code = solve.getAsInt();
        } finally {
            INNERMOST.set(outer);
            postponed.forEach(Runnable::run);
        }
        if (thrown instanceof Error error) {
            throw error;
        } else if (thrown instanceof RuntimeException exception) {
            throw exception;
        }
        return code;
    }

    /** Returns the call whose solver is running on this thread, if any is. */
    static @Nullable NativeCall inSolver() {
        NativeCall call = INNERMOST.get();
        return call == null || call.calledBack ? null : call;
    }

    long ticksPerLook(boolean inSimplex) {
        return inSimplex ? ticksPerSimplexLook : ticksPerLook;
    }

    long countLateLook() {
        return lateLooks++;
    }

    /** Charges for the solver's work, and returns whether its time is up. */
    boolean advance(long ticks) {
        try {
            Work.charge(ticks);
            over = over || deadline.expired();
        } catch (RuntimeException | Error e) {
            thrown = thrown == null ? e : thrown;
            over = true;
        }
        return over;
    }
}
