package dev.portfolio.internal.server.store;

import dev.portfolio.internal.engine.Latency;
import dev.portfolio.internal.engine.Result;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.DataFormatException;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/**
 * How the search went in the turns of a job that have ended. The database holds it as JSON under these names.
 *
 * @param latencies compressed histograms, by the labels of their kinds
 */
public record SearchStatistics(
        List<Result.HeuristicStatistics> heuristics,
        List<Result.Span> timeline,
        Map<String, byte[]> latencies,
        int workers,
        int workersLost,
        long peakWorkerBytes) {
    public static final SearchStatistics NONE = new SearchStatistics(List.of(), List.of(), Map.of(), 0, 0, 0);

    /** The oldest spans beyond these are given up. */
    private static final int MOST_SPANS = 20_000;

    /** Adds a turn that began when the job had run for so many seconds. */
    public SearchStatistics plus(Result turn, double began) {
        Map<String, Result.HeuristicStatistics> sums = new LinkedHashMap<>();
        Stream.concat(heuristics.stream(), turn.heuristics().stream())
                .forEach(each -> sums.merge(each.name(), each, (earlier, later) -> later.plus(earlier)));
        List<Result.Span> spans = new ArrayList<>(timeline);
        turn.timeline()
                .forEach(span -> spans.add(
                        new Result.Span(span.worker(), span.heuristic(), began + span.from(), began + span.to())));
        Map<String, byte[]> packed = new TreeMap<>(latencies);
        Map<Latency, Histogram> earlier = histograms();
        turn.latencies().forEach((kind, micros) -> packed.put(kind.label(), pack(micros, earlier.get(kind))));
        return new SearchStatistics(
                List.copyOf(sums.values()),
                spans.subList(Math.max(0, spans.size() - MOST_SPANS), spans.size()),
                packed,
                Math.max(workers, turn.workers()),
                workersLost + turn.workersLost(),
                Math.max(peakWorkerBytes, turn.peakWorkerBytes()));
    }

    public Map<Latency, Histogram> histograms() {
        Map<Latency, Histogram> histograms = new EnumMap<>(Latency.class);
        for (Latency kind : Latency.values()) {
            byte[] packed = latencies.get(kind.label());
            try {
                if (packed != null) {
                    histograms.put(kind, Histogram.decodeFromCompressedByteBuffer(ByteBuffer.wrap(packed), 0));
                }
            } catch (DataFormatException damaged) {
                // A result is whole without its latencies.
            }
        }
        return histograms;
    }

    private static byte[] pack(Histogram micros, @Nullable Histogram earlier) {
        Histogram all = micros.copy();
        all.setAutoResize(true);
        Optional.ofNullable(earlier).ifPresent(all::add);
        ByteBuffer buffer = ByteBuffer.allocate(all.getNeededByteBufferCapacity());
        int length = all.encodeIntoCompressedByteBuffer(buffer);
        return Arrays.copyOf(buffer.array(), length);
    }
}
