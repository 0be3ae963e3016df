package dev.portfolio.internal.actors.planning;

import dev.portfolio.internal.engine.Latency;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.engine.Result.HeuristicStatistics;
import dev.portfolio.internal.engine.ResultBuilder;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/** The statistics of a run's stages, added up. Not thread-safe. */
final class Totals {
    private final List<Result.Span> timeline = new ArrayList<>();
    private final Map<Latency, Histogram> latencies = new EnumMap<>(Latency.class);
    private List<HeuristicStatistics> heuristics = List.of();
    private int workers;
    private int workersLost;
    private long peakWorkerBytes;
    private boolean repeatable = true;

    /** Takes a stage that began after so many seconds of the run. */
    void add(Result stage, double seconds) {
        heuristics = statisticsWith(stage.heuristics());
        stage.timeline()
                .forEach(span -> timeline.add(
                        new Result.Span(span.worker(), span.heuristic(), seconds + span.from(), seconds + span.to())));
        stage.latencies()
                .forEach((kind, micros) -> latencies.merge(kind, micros.copy(), (sum, more) -> {
                    sum.add(more);
                    return sum;
                }));
        workers = Math.max(workers, stage.workers());
        workersLost += stage.workersLost();
        peakWorkerBytes = Math.max(peakWorkerBytes, stage.peakWorkerBytes());
        repeatable &= stage.repeatable();
    }

    List<HeuristicStatistics> statisticsWith(List<HeuristicStatistics> more) {
        Map<String, HeuristicStatistics> sums = new LinkedHashMap<>();
        Stream.concat(heuristics.stream(), more.stream()).forEach(each -> sums.merge(each.name(), each, Totals::sum));
        return List.copyOf(sums.values());
    }

    /** The run repeats if all its stages do, and nothing cut in between them. */
    ResultBuilder into(ResultBuilder result, boolean cutIn) {
        return result.heuristics(heuristics)
                .timeline(List.copyOf(timeline))
                .latencies(latencies)
                .workers(workers)
                .workersLost(workersLost)
                .peakWorkerBytes(peakWorkerBytes)
                .repeatable(repeatable && !cutIn);
    }

    /** A heuristic stands where it stood in the stage in which it worked longest. */
    private static HeuristicStatistics sum(HeuristicStatistics earlier, HeuristicStatistics later) {
        return later.seconds() > earlier.seconds() ? later.plus(earlier) : earlier.plus(later);
    }
}
