package dev.portfolio.internal.bench.results;

import dev.portfolio.internal.engine.Status;
import java.util.List;
import java.util.Map;

/**
 * What was observed of one run. It holds no score, so results can be scored again against other best known values.
 *
 * @param wall seconds from the start of the run to its end
 * @param trace the solutions in the order of their arrival
 * @param heuristicSeconds the time that each heuristic was given
 * @param latencies encoded histograms by kind: see {@link StoredLatencies}
 * @param fault what went wrong, or empty
 */
public record Measurement(
        double wall,
        String status,
        List<Improvement> trace,
        Map<String, Double> heuristicSeconds,
        Map<String, String> latencies,
        String fault) {

    public static final String FAILED = "failed";

    /** A new best solution, with its objective in the model's own sense. */
    public record Improvement(double seconds, double objective, String heuristic) {}

    /** A run of which only the solutions are known. */
    public static Measurement of(double wall, List<Improvement> trace) {
        Status status = trace.isEmpty() ? Status.UNKNOWN : Status.FEASIBLE;
        return new Measurement(wall, status.label(), trace, Map.of(), Map.of(), "");
    }

    /** A run that scores nothing. */
    public static Measurement failed(double wall, String fault) {
        return new Measurement(wall, FAILED, List.of(), Map.of(), Map.of(), fault);
    }

    public Measurement withFault(String newFault) {
        return new Measurement(wall, status, trace, heuristicSeconds, latencies, newFault);
    }
}
