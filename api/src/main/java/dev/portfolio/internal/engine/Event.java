package dev.portfolio.internal.engine;

/** What happens during a run. Seconds count from its origin, and objectives are in the user's sense. */
public sealed interface Event {
    double seconds();

    /** A better solution has been verified. */
    record Improved(Incumbent incumbent) implements Event {
        @Override
        public double seconds() {
            return incumbent.seconds();
        }
    }

    /** No solution is better than this. It replaces all earlier bounds, even better ones; one that is not finite withdraws them. */
    record Bound(double seconds, double value) implements Event {}

    /** A sentence for the user's log. */
    record Remark(double seconds, String text, boolean warning) implements Event {
        public Remark(double seconds, String text) {
            this(seconds, text, false);
        }
    }

    /** A worker has died or hung, and is being replaced. The cause is a phrase such as "ran out of memory in fp1". */
    record WorkerLost(double seconds, int worker, String cause) implements Event {}

    /** A heuristic kept failing and gets no more time. */
    record Retired(double seconds, String heuristic, String cause) implements Event {}

    /** The last event. */
    record Finished(Result result) implements Event {
        @Override
        public double seconds() {
            return result.seconds();
        }
    }
}
