package dev.portfolio.internal.actors.pool;

import dev.portfolio.internal.model.util.Daemons;
import dev.portfolio.internal.worker.wire.Order;
import dev.portfolio.internal.worker.wire.Rendezvous;
import dev.portfolio.internal.worker.wire.Report;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A worker in a process of its own, served by three threads: for its reports, its orders and what it prints. */
public final class WorkerProcess implements WorkerLink {
    /** The exit code of a process that a signal ended is this plus the signal's number. */
    private static final int SIGNALLED = 128;

    private static final int INTERRUPTED = SIGNALLED + 2;
    private static final int KILLED = SIGNALLED + 9;
    private static final int TERMINATED = SIGNALLED + 15;
    private static final long SIGNAL_MILLIS = 300;
    private static final long EXIT_MILLIS = 2000;
    private static final int LONGEST_QUOTE = 300;

    private final WorkerCommand command;
    private final Consumer<Report> reports;
    private final WorkerLine socket = new WorkerLine();
    private volatile @Nullable Process process;
    private volatile boolean killed;
    private volatile String lastLine = "";

    private WorkerProcess(WorkerCommand command, Consumer<Report> reports) {
        this.command = command;
        this.reports = reports;
    }

    public static Launcher launcher(WorkerCommand command) {
        return reports -> {
            WorkerProcess worker = new WorkerProcess(command, reports);
            Daemons.start("worker-reports", () -> reports.accept(new Report.Lost(worker.serve())));
            return worker;
        };
    }

    @Override
    public void send(Order order) {
        socket.send(order);
    }

    @Override
    public void kill() {
        killed = true;
        Process running = process;
        if (running != null) {
            running.toHandle().destroyForcibly();
        }
    }

    /** Runs the worker to its end, and returns the cause of that. */
    private String serve() {
        try (Rendezvous rendezvous = Rendezvous.open()) {
            Process started = command.toMeetAt(rendezvous.socket()).start();
            process = started;
            if (killed) {
                kill();
            }
            Thread printer = Daemons.start("worker-output", () -> readOutput(started, rendezvous));
            socket.converse(rendezvous, reports).ifPresent(failure -> lastLine = failure);
            if (!started.waitFor(EXIT_MILLIS, TimeUnit.MILLISECONDS)) {
                kill();
            }
            int code = started.waitFor();
            printer.join(EXIT_MILLIS);
            return cause(code);
        } catch (IOException | InterruptedException e) {
            kill();
            return "could not start (" + e + ")";
        }
    }

    private void readOutput(Process started, Rendezvous rendezvous) {
        boolean echo = Boolean.getBoolean("portfolio.worker.log");
        try (BufferedReader output = started.inputReader()) {
            started.getOutputStream().close();
            for (String line = output.readLine(); line != null; line = output.readLine()) {
                if (echo) {
                    System.err.println("[worker " + started.pid() + "] " + line);
                }
                if (!line.isBlank()) {
                    lastLine = line.substring(0, Math.min(line.length(), LONGEST_QUOTE));
                }
            }
        } catch (IOException closed) {
            // The process has ended.
        }
        // Ends the wait for a worker that died before it could connect.
        rendezvous.close();
    }

    private String cause(int code) throws InterruptedException {
        if (code == INTERRUPTED || code == TERMINATED) {
            // The signal may have gone to the whole process group. Then the run is about to stop, and this is no loss.
            Thread.sleep(SIGNAL_MILLIS);
            return "was terminated";
        } else if (code == WorkerCommand.OUT_OF_MEMORY) {
            return "ran out of memory";
        } else if (code == KILLED && !killed) {
            return "was killed, perhaps by the system for lack of memory";
        }
        String how = code > SIGNALLED ? "crashed with signal " + (code - SIGNALLED) : "exited with code " + code;
        return lastLine.isEmpty() ? how : how + " (" + lastLine.strip() + ")";
    }
}
