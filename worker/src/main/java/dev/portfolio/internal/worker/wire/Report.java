package dev.portfolio.internal.worker.wire;

import dev.portfolio.internal.engine.Latency;
import dev.portfolio.internal.heuristics.Outcome;
import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.model.conflict.Conflict;
import dev.portfolio.internal.model.plan.PricedPlan;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.HdrHistogram.Histogram;

/** What the coordinator hears of a worker. */
public sealed interface Report {
    /** Whether the run hears no more of the worker after this. */
    default boolean isLast() {
        return this instanceof Closed || this instanceof Lost || this instanceof Departed;
    }

    /** The worker has done so much work in this run, and the reports that follow come at that time. */
    record Reached(double work) implements Report {}

    /** A slice of that length has begun. If it was not assigned, the worker is repeating its last one rather than wait. */
    record Began(String heuristic, double seconds, boolean assigned) implements Report {}

    /** The slice is near its end, and the worker wants its next turn in advance. */
    record Asking() implements Report {}

    /** A heuristic's state has made room for another's. */
    record Evicted(String heuristic) implements Report {}

    /** The worker has dropped its heuristics' state for lack of memory, and still takes this many times its share. */
    record Shed(double load) implements Report {}

    /** Something that the user should know, such as that a solver does not load. Many workers may say the same. */
    record Warned(String text) implements Report {}

    /** What the running heuristic shares. {@code foundAt} is as in {@link Order.Relay}. */
    record Noted(List<Note> notes, OptionalLong foundAt) implements Report {}

    /** The slice has ended, and all its notes have been sent. */
    record Ended(Outcome outcome) implements Report {}

    /** The slice has ended with an exception. */
    record Threw(String exception) implements Report {}

    /** The latencies since the last such report, and the process's peak resident memory, or 0. */
    record Measured(Map<Latency, Histogram> latencies, long peakBytes) implements Report {}

    /** The answer to {@link Order.Price}. */
    record Priced(PricedPlan plan) implements Report {}

    /** A solution with that objective, in the minimising sense, was priced during the search or not, in so long on the wall. */
    record PricedEarly(Optional<PricedPlan> plan, double objective, double seconds) implements Report {}

    /** An answer to {@link Order.Explain}, which replaces any before it. */
    record Conflicting(Conflict conflict) implements Report {}

    /** The run is forgotten, and the worker is ready for another. */
    record Closed() implements Report {}

    /** The link's own last report: the worker is gone. The cause is a phrase such as "ran out of memory". */
    record Lost(String cause) implements Report {}

    /** The link's own last report: the worker's core has gone with its machine, or to another run. Nothing replaces it. */
    record Departed() implements Report {}
}
