package dev.portfolio.internal.worker.wire;

import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.model.io.NlSource;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** What the coordinator tells a worker. A run is Load, Open, any number of Assign and Relay, and Close. A Task can take the place of Open. */
public sealed interface Order {
    /** Parse the model of the next run. */
    record Load(NlSource source, Frames frames) implements Order {
        public Load(NlSource source) {
            this(source, new Frames());
        }
    }

    /** Begin a run on the model last loaded. The start has NaN for what it leaves open. */
    record Open(Settings settings, long seed, Optional<double[]> start) implements Order {
        /** The most that a worker spends on the start, before its first slice. */
        public static final double LONGEST_START_SECONDS = 600;
    }

    /** Run a slice after those already assigned. The search as a whole ends in {@code secondsLeft}. */
    record Assign(String heuristic, double seconds, double secondsLeft) implements Order {}

    /**
     * Notes from other workers.
     *
     * @param foundAt the {@link System#nanoTime} at which a new incumbent among them was found; a link between machines
     *     drops it
     */
    record Relay(List<Note> notes, OptionalLong foundAt, Frames frames) implements Order {
        public Relay(List<Note> notes, OptionalLong foundAt) {
            this(notes, foundAt, new Frames());
        }
    }

    /** One computation on the model last loaded. It reports {@link Report.Ended} or {@link Report.Threw} at its end. */
    sealed interface Task extends Order {
        Settings settings();

        double seconds();
    }

    /** Answer {@link Report.Priced} for a solution. */
    record Price(Settings settings, double seconds, double[] plan) implements Task {}

    /** Answer ever smaller {@link Report.Conflicting}, or note a solution. Relayed near misses guide the search. */
    record Explain(Settings settings, double seconds) implements Task {}

    /** End the run, forget it, and answer {@link Report.Closed}. */
    record Close() implements Order {}
}
