package dev.portfolio.internal.actors.pool;

import dev.portfolio.internal.worker.wire.Order;

/** The coordinator's end of the line to one worker, wherever that runs. Its methods are thread-safe and never block. */
public interface WorkerLink {
    /** Orders arrive in sequence. Those to a worker that is gone are dropped. */
    void send(Order order);

    /** Ends the worker, whatever it is doing. */
    void kill();
}
