package dev.portfolio.internal.actors;

import dev.portfolio.internal.actors.pool.WorkerLink;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.model.Solution;
import dev.portfolio.internal.worker.wire.Baseline;
import dev.portfolio.internal.worker.wire.Codec;
import dev.portfolio.internal.worker.wire.Order;
import dev.portfolio.internal.worker.wire.Report;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** A worker in memory, played by the test. Every message passes through the codec. */
final class ScriptedWorker implements WorkerLink {
    private final Consumer<Report> reports;
    private final BlockingQueue<Order> orders = new LinkedBlockingQueue<>();
    private final Baseline sent = new Baseline();
    private final Baseline received = new Baseline();
    private final AtomicBoolean dead = new AtomicBoolean();

    ScriptedWorker(Consumer<Report> reports) {
        this.reports = reports;
    }

    static Note found(double rung) {
        return new Note.Found(new Solution(new double[] {rung}, rung));
    }

    @Override
    public void send(Order order) {
        orders.add(Codec.decodeOrder(Codec.encodeOrder(order)));
    }

    @Override
    public void kill() {
        if (!dead.getAndSet(true)) {
            CompletableFuture.completedStage(new Report.Lost("was killed")).thenAcceptAsync(this::report);
        }
    }

    void report(Report report) {
        reports.accept(Codec.decodeReport(Codec.encodeReport(report, sent), received));
    }

    /** Waits for an order, passing over all before it. */
    <O extends Order> O await(Class<O> kind, Predicate<O> wanted) throws InterruptedException {
        while (true) {
            Order order = orders.take();
            if (kind.isInstance(order) && wanted.test(kind.cast(order))) {
                return kind.cast(order);
            }
        }
    }

    List<Note> awaitNotes() throws InterruptedException {
        return await(Order.Relay.class, relay -> !relay.notes().isEmpty()).notes();
    }

    ScriptedWorker begin() throws InterruptedException {
        Order.Assign turn = await(Order.Assign.class, assign -> true);
        report(new Report.Began(turn.heuristic(), turn.seconds(), true));
        return this;
    }

    ScriptedWorker share(Note... notes) {
        report(new Report.Noted(List.of(notes), OptionalLong.empty()));
        return this;
    }

    void end(Outcome outcome) {
        report(new Report.Ended(outcome));
    }
}
