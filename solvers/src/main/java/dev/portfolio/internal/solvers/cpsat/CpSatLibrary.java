package dev.portfolio.internal.solvers.cpsat;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import dev.portfolio.internal.model.util.Daemons;
import dev.portfolio.internal.solvers.Deadline;
import dev.portfolio.internal.solvers.natives.Natives;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** CP-SAT's C API, which takes and returns protocol buffers. Pointers are longs. */
final class CpSatLibrary {
    private static final long POLL_MILLISECONDS = 20;

    private static final ScheduledThreadPoolExecutor WATCH =
            new ScheduledThreadPoolExecutor(1, Daemons.factory("cp-sat-watch"));

    static {
        Natives.prepareJna();
        Native.register(
                CpSatLibrary.class,
                NativeLibrary.getInstance(Natives.orToolsLibrary("ortools").toString()));
        WATCH.setRemoveOnCancelPolicy(true);
    }

    /** 0 once it has been destroyed. */
    private long environment = SolveCpNewEnv();

    private CpSatLibrary() {}

    /** Solves on this thread, within the limits in the parameters. Another thread stops the solve if the run is cut off. */
    static byte[] solve(byte[] model, byte[] parameters, Deadline deadline) {
        CpSatLibrary call = new CpSatLibrary();
        ScheduledFuture<?> watch = WATCH.scheduleWithFixedDelay(
                () -> call.stopIfCutOff(deadline), POLL_MILLISECONDS, POLL_MILLISECONDS, TimeUnit.MILLISECONDS);
        long[] response = new long[1];
        int[] length = new int[1];
        try {
            SolveCpInterruptible(
                    call.environment, model, model.length, parameters, parameters.length, response, length);
            return new Pointer(response[0]).getByteArray(0, length[0]);
        } finally {
            watch.cancel(false);
            call.destroy();
            Native.free(response[0]);
        }
    }

    private synchronized void stopIfCutOff(Deadline deadline) {
        if (environment != 0 && deadline.cutOff()) {
            SolveCpStopSearch(environment);
        }
    }

    private synchronized void destroy() {
        SolveCpDestroyEnv(environment);
        environment = 0;
    }

    private static native long SolveCpNewEnv();

    private static native void SolveCpDestroyEnv(long environment);

    private static native void SolveCpStopSearch(long environment);

    private static native void SolveCpInterruptible(
            long environment,
            byte[] model,
            int modelLength,
            byte[] parameters,
            int parametersLength,
            long[] response,
            int[] length);
}
