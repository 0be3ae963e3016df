package dev.portfolio.internal.worker.wire;

import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.heuristics.board.Note;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;

/** What the coordinator tells a worker. A run is Load, Open, any number of Assign, Relay, Horizon and Spare, and Close. A Task can take the place of Open. */
public sealed interface Order {
    /**
     * The model of the next run or task, and the problem that presolve has made of it, both packed. A task needs only the first.
     */
    record Load(String name, byte[] model, byte[] presolved, Frames frames) implements Order {
        public Load(String name, byte[] model, byte[] presolved) {
            this(name, model, presolved, new Frames());
        }
    }

    /** Begin a run of so many workers on the model last loaded. The start has NaN for what it leaves open. */
    record Open(Settings settings, int workers, long seed, Optional<double[]> start) implements Order {
        /** The most that a worker spends on the start, before its first slice. */
        public static final double LONGEST_START_SECONDS = 600;
    }

    /**
     * Run a slice of so much work after those already assigned.
     *
     * @param secondsLeft on the wall, until a timed search ends
     * @param notBefore the work at which a repeatable run gave this turn; a worker that was idle moves its clock there
     */
    record Assign(String heuristic, double seconds, double secondsLeft, double notBefore) implements Order {}

    /** So many cores of idle workers may help with a large solve, from now on. */
    record Spare(int cores) implements Order {}

    /** In a repeatable run: all news that was sent before so much work has been relayed. */
    record Horizon(double work) implements Order {}

    /**
     * Notes from other workers.
     *
     * @param foundAt the {@link System#nanoTime} at which a new incumbent among them was found; a link between machines
     *     drops it
     * @param sentAt the work of their sender, in a repeatable run
     */
    record Relay(List<Note> notes, OptionalLong foundAt, OptionalDouble sentAt, Frames frames) implements Order {
        public Relay(List<Note> notes, OptionalLong foundAt, OptionalDouble sentAt) {
            this(notes, foundAt, sentAt, new Frames());
        }

        public Relay(List<Note> notes, OptionalLong foundAt) {
            this(notes, foundAt, OptionalDouble.empty());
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

    /** End the run, if one has begun, forget it, and answer {@link Report.Closed}. */
    record Close() implements Order {}
}
