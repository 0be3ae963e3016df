package dev.portfolio.internal.worker;

import dev.portfolio.internal.worker.wire.Baseline;
import dev.portfolio.internal.worker.wire.CoordinatorLine;
import dev.portfolio.internal.worker.wire.Report;
import java.io.IOException;
import java.nio.file.Path;

/** The worker process. Its main thread only reads orders, so it ends the process even during a native solve. */
public final class WorkerMain {
    private WorkerMain() {}

    /** The one argument is the path of the coordinator's socket. */
    public static void main(String[] arguments) {
        Thread.setDefaultUncaughtExceptionHandler((thread, failure) -> {
            failure.printStackTrace();
            // The coordinator quotes the last line.
            System.err.println(failure);
            Runtime.getRuntime().halt(1);
        });
        ignoreInterrupts();
        try (CoordinatorLine line = new CoordinatorLine(Path.of(arguments[0]), Baseline::new)) {
            Worker worker = new Worker(report -> send(report, line));
            while (true) {
                worker.obey(line.receive());
            }
        } catch (IOException closed) {
            Runtime.getRuntime().halt(0);
        }
    }

    private static void send(Report report, CoordinatorLine line) {
        try {
            line.send(report);
        } catch (IOException closed) {
            Runtime.getRuntime().halt(0);
        }
    }

    /** A terminal's Ctrl-C reaches the workers too, but they must live to hand over what they have. */
    private static void ignoreInterrupts() {
        try {
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handler = Class.forName("sun.misc.SignalHandler");
            signal.getMethod("handle", signal, handler)
                    .invoke(
                            null,
                            signal.getConstructor(String.class).newInstance("INT"),
                            handler.getField("SIG_IGN").get(null));
        } catch (ReflectiveOperationException e) {
            // Without the module jdk.unsupported, Ctrl-C ends this worker and costs its current sub-solve.
        }
    }
}
