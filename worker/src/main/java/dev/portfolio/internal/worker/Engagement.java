package dev.portfolio.internal.worker;

import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.worker.wire.Order;

/** What a worker is busy with until it is closed. {@link #run} is the compute thread's, and the rest the reading thread's. */
interface Engagement {
    void run(Model model);

    void receive(Order.Relay relay);

    void stop();
}
