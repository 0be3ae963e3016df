package dev.portfolio.internal.worker;

import dev.portfolio.internal.worker.wire.Order;

/** What a worker is busy with until it is closed. {@link #load} and {@link #run} are the compute thread's, and the rest the reading thread's. */
interface Engagement {
    /** Unpacks what it needs, so that the packed form can be dropped before it runs. */
    void load(Order.Load packed);

    void run();

    void receive(Order.Relay relay);

    void stop();
}
