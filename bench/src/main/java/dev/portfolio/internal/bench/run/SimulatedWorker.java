package dev.portfolio.internal.bench.run;

import dev.portfolio.internal.actors.pool.WorkerLine;
import dev.portfolio.internal.actors.pool.WorkerLink;
import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.model.util.Daemons;
import dev.portfolio.internal.worker.wire.Baseline;
import dev.portfolio.internal.worker.wire.CoordinatorLine;
import dev.portfolio.internal.worker.wire.Order;
import dev.portfolio.internal.worker.wire.Rendezvous;
import dev.portfolio.internal.worker.wire.Report;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.HdrHistogram.Histogram;

/** A worker that searches nothing, on a real socket: threads at both ends encode and decode all that passes. */
final class SimulatedWorker implements WorkerLink {
    private final WorkerLine coordinatorEnd = new WorkerLine();
    private final CoordinatorLine workerEnd;
    private final Histogram delays;
    private volatile double best = Double.POSITIVE_INFINITY;

    /** It adds to {@code delays} the microseconds from each find elsewhere until it has the whole point. */
    SimulatedWorker(Consumer<Report> reports, Histogram delays) {
        this.delays = delays;
        try {
            Rendezvous rendezvous = Rendezvous.open();
            Daemons.start(
                    "simulated-line",
                    () -> reports.accept(new Report.Lost(
                            coordinatorEnd.converse(rendezvous, reports).orElse("has ended"))));
            // Real workers copy the point, each in its own heap. In this one, collecting all the copies would be what
            // is measured.
            workerEnd = new CoordinatorLine(rendezvous.socket(), Baseline::overwriting);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Daemons.start("simulated-worker", this::obey);
    }

    /** It needs no model, and dozens of copies in this one heap would be what is measured. */
    @Override
    public void send(Order order) {
        if (!(order instanceof Order.Load)) {
            coordinatorEnd.send(order);
        }
    }

    @Override
    public void kill() {
        try {
            workerEnd.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns the best objective that it has found or heard of. */
    double best() {
        return best;
    }

    void offer(Solution solution) {
        know(solution);
        try {
            workerEnd.send(new Report.Noted(List.of(new Note.Found(solution)), OptionalLong.of(System.nanoTime())));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void obey() {
        try {
            while (true) {
                Order order = workerEnd.receive();
                if (order instanceof Order.Relay relay) {
                    hear(relay);
                } else if (order instanceof Order.Assign assign) {
                    workerEnd.send(new Report.Began(assign.heuristic(), assign.seconds(), true));
                } else if (order instanceof Order.Close) {
                    workerEnd.send(new Report.Closed());
                }
            }
        } catch (IOException closed) {
            // It has been killed.
        }
    }

    private void hear(Order.Relay relay) {
        relay.foundAt().ifPresent(at -> delays.recordValue((System.nanoTime() - at) / 1000));
        for (Note note : relay.notes()) {
            if (note instanceof Note.Found found) {
                know(found.solution());
            }
        }
    }

    private synchronized void know(Solution solution) {
        best = Math.min(best, solution.objective());
    }
}
