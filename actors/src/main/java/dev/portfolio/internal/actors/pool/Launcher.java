package dev.portfolio.internal.actors.pool;

import dev.portfolio.internal.worker.wire.Report;
import java.util.function.Consumer;

/** A source of workers: new processes, a warm pool, another machine, or a test's script. */
@FunctionalInterface
public interface Launcher {
    /** Returns at once. The worker's reports come in sequence, and a failure to start is a {@link Report.Lost}. */
    WorkerLink launch(Consumer<Report> reports);
}
