package dev.portfolio.internal.engine;

import dev.portfolio.internal.model.plan.Prices;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.HdrHistogram.Histogram;

/**
 * How a run ended. Seconds count from its origin, and objectives are in the user's sense.
 *
 * @param detail a sentence on the reason, such as the proof of infeasibility or the failure; often empty
 * @param pool the best solutions with distinct integer parts, best first, at most as many as the setting {@code pool}. The
 *     first is the last incumbent without its noise, which is announced as {@link Event.Improved} only if it is better.
 *     Otherwise its point may differ from the last that was, and its objective be worse by a gap of 1e-7
 * @param leastViolating the point that came nearest, if there is no solution
 * @param trace every improvement, thinned if there were many thousands
 * @param timeline what each worker did when, coarser the longer the run
 * @param latencies a histogram of microseconds for every kind, possibly empty; nobody changes them
 * @param peakWorkerBytes the most resident memory that one worker process has ever had; 0 if unknown
 * @param prices those of the best solution
 * @param whyNoPrices a phrase such as "there was no time to compute them", if there is a solution without them
 * @param work the units that the busiest worker has done
 * @param repeatable whether the same request gives the same solutions again: it ran on counted work, and nothing cut in
 */
public record Result(
        Status status,
        Reason reason,
        String detail,
        double seconds,
        List<Incumbent> pool,
        OptionalDouble bound,
        Optional<double[]> leastViolating,
        List<Improvement> trace,
        List<HeuristicStatistics> heuristics,
        List<Span> timeline,
        Map<Latency, Histogram> latencies,
        int workers,
        int workersLost,
        long peakWorkerBytes,
        Optional<Prices> prices,
        String whyNoPrices,
        double work,
        boolean repeatable,
        Optional<Provenance> provenance,
        Planning planning) {

    public static ResultBuilder builder(Status status, Reason reason) {
        return new ResultBuilder(status, reason);
    }

    public ResultBuilder toBuilder() {
        return new ResultBuilder(this);
    }

    public static final String NO_TIME_FOR_PRICES = "there was no time to compute them";

    /** An incumbent without its point. */
    public record Improvement(double seconds, double objective, String heuristic, double work) {
        public static Improvement of(Incumbent found) {
            return new Improvement(found.seconds(), found.objective(), found.heuristic(), found.work());
        }
    }

    /** A stretch of time that a worker, numbered from 0, spent wholly or mostly on one heuristic. */
    public record Span(int worker, String heuristic, double from, double to) {}

    /**
     * What one heuristic did.
     *
     * @param found its verified solutions
     * @param improved those of them that became the incumbent
     * @param refused its points that failed verification
     * @param solves the relaxations and completions of the whole model that it took for new
     * @param duplicates those of them that another worker had taken on too
     * @param note why it was skipped or retired, or which pairs of a neighbourhood search gained the most, or empty
     */
    public record HeuristicStatistics(
            String name,
            State state,
            int slices,
            double seconds,
            int found,
            int improved,
            int refused,
            int solves,
            int duplicates,
            String note) {
        /** Returns the counts of both, with this one's state and note. */
        public HeuristicStatistics plus(HeuristicStatistics other) {
            return new HeuristicStatistics(
                    name,
                    state,
                    slices + other.slices,
                    seconds + other.seconds,
                    found + other.found,
                    improved + other.improved,
                    refused + other.refused,
                    solves + other.solves,
                    duplicates + other.duplicates,
                    note);
        }
    }

    /** Where a heuristic stood at the end. */
    public enum State {
        ACTIVE,
        /** It was waiting for a first or a better incumbent. */
        IDLE,
        SKIPPED,
        EXHAUSTED,
        RETIRED;

        /** Returns the word that users and JSON see. */
        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public Optional<Incumbent> best() {
        return pool.stream().findFirst();
    }

    /** Returns a sentence for the user if there is a solution without prices. */
    public Optional<String> noteOnPrices() {
        return pool.isEmpty() || prices.isPresent()
                ? Optional.empty()
                : Optional.of("No dual values: " + whyNoPrices + ".");
    }

    /** Whether the search has run its course without a solution, so that the user will ask why. */
    public boolean needsExplaining() {
        return pool.isEmpty()
                && reason != Reason.FAILED
                && reason != Reason.INTERRUPTED
                && !(planning.restricted() && status == Status.INFEASIBLE);
    }

    /** Returns the relative gap between the best solution and the bound, if there are both. */
    public OptionalDouble gap() {
        return pool.isEmpty() || bound.isEmpty()
                ? OptionalDouble.empty()
                : OptionalDouble.of(gap(pool.get(0).objective(), bound.getAsDouble()));
    }

    /** Returns {@code |objective - bound| / max(|objective|, 0.01)}: relative, except very near 0. */
    public static double gap(double objective, double bound) {
        return Math.abs(objective - bound) / Math.max(Math.abs(objective), 0.01);
    }
}
