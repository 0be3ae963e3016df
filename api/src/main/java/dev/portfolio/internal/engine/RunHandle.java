package dev.portfolio.internal.engine;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;

/** A search under way. When it ends, its workers forget it and go back to the engine. Thread-safe. */
public interface RunHandle extends AutoCloseable {
    /** Returns what each heuristic has done in the slices that have ended so far. */
    List<Result.HeuristicStatistics> statistics();

    /** Returns the best solution so far. */
    Optional<Incumbent> best();

    /** Returns the proven bound so far, in the user's sense. It falls back, or goes, if a solution refutes it. */
    OptionalDouble bound();

    /**
     * Delivers the run's events in order, from its first, on a thread of the listener's own. A listener that falls far
     * behind misses old events, but never the newest incumbent or the end; one that throws still gets the next event.
     *
     * @return completes when the listener has returned from {@link Event.Finished}
     */
    CompletionStage<Void> listen(Consumer<Event> listener);

    /**
     * Returns what {@link Request#resuming} needs to go on from here, in a versioned form that may be stored. It is a few
     * seconds old while the run lasts, whole once that has ended, and empty in its first moments.
     */
    Optional<byte[]> checkpoint();

    /** Returns what is known by now, to stand in for the result of a run that cannot give its own. */
    ResultBuilder soFar(Reason reason, double seconds);

    /** Asks the run to end now and keep what it has. It returns at once, and may be called again. */
    void stop();

    /** Waits for the end. If the thread is interrupted, the run is stopped and the interrupt flag stays set. */
    Result await();

    /** Completes at the end, always normally: a failure is {@link Reason#FAILED}. */
    CompletionStage<Result> result();

    /** Stops the run and waits for its end. */
    @Override
    void close();
}
