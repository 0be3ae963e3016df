package dev.portfolio.internal.actors.run;

import dev.portfolio.internal.actors.blackboard.Blackboard;
import dev.portfolio.internal.actors.schedule.Scheduler;
import dev.portfolio.internal.actors.schedule.Timeline;
import java.util.function.Consumer;

/** How what the workers say gets to the blackboard and the scheduler: at once, or in an order that repeats. Thread-safe. */
interface Switchboard {
    /** A worker that is to get turns and all news from now on, and with {@code catchUp} the old news first. */
    void join(int worker, Connection connection, boolean catchUp);

    void leave(int worker);

    /** What the worker says from now on, it says after so much work. */
    void reach(int worker, double work);

    void tell(int worker, Blackboard.Command command);

    void tell(int worker, Scheduler.Command command);

    /** The run is ending, and must not wait for a backlog of solutions. */
    default void hurry() {}

    /** Once the workers' last words have been heard, hands the timeline over and touches the findings and the policy no more. */
    void conclude(Consumer<Timeline> heir);
}
