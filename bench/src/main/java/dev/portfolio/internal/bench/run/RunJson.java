package dev.portfolio.internal.bench.run;

import com.fasterxml.jackson.databind.JsonNode;
import dev.portfolio.internal.bench.results.Measurement;
import dev.portfolio.internal.bench.results.Measurement.Improvement;
import dev.portfolio.internal.engine.Reason;
import dev.portfolio.internal.engine.Result;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What {@code portfolio run --json} writes. Warm and cold runs are both read through it, so they are judged alike. */
record RunJson(JsonNode result) {

    static Improvement improvement(JsonNode incumbent, PreparedRun job, double seconds) {
        return new Improvement(
                job.configuration().countsWork() ? incumbent.path("work").asDouble() : seconds,
                incumbent.path("objective").asDouble(),
                incumbent.path("heuristic").asText());
    }

    /** Returns the improvements, timed by the run's own clock. */
    List<Improvement> trace(PreparedRun job) {
        return result.path("incumbents")
                .valueStream()
                .map(incumbent ->
                        improvement(incumbent, job, incumbent.path("seconds").asDouble()))
                .toList();
    }

    Measurement measurement(PreparedRun job, double wall, List<Improvement> trace) {
        Map<String, Double> seconds = new TreeMap<>();
        for (JsonNode heuristic : result.path("heuristics")) {
            if (heuristic.path("slices").asInt() > 0) {
                seconds.put(
                        heuristic.path("name").asText(),
                        heuristic.path("seconds").asDouble());
            }
        }
        Map<String, String> latencies = new TreeMap<>();
        result.path("latencyMillis")
                .forEachEntry((kind, latency) ->
                        latencies.put(kind, latency.path("histogram").asText()));
        String status = hasFailed() && trace.isEmpty()
                ? Measurement.FAILED
                : result.path("status").asText();
        return new Measurement(wall, status, trace, seconds, latencies, String.join("; ", faults(job, wall)));
    }

    private boolean hasFailed() {
        return result.path("reason").asText().equals(Reason.FAILED.label());
    }

    private List<String> faults(PreparedRun job, double wall) {
        List<String> faults = new ArrayList<>();
        if (hasFailed()) {
            faults.add("failed: " + result.path("detail").asText());
        }
        if (job.isLate(wall)) {
            faults.add("late");
        }
        if (result.path("workersLost").asInt() > 0) {
            faults.add("workers lost: " + result.path("workersLost").asInt());
        }
        for (JsonNode heuristic : result.path("heuristics")) {
            if (heuristic.path("state").asText().equals(Result.State.RETIRED.label())) {
                faults.add(heuristic.path("name").asText() + " retired: "
                        + heuristic.path("note").asText());
            }
        }
        return faults;
    }
}
