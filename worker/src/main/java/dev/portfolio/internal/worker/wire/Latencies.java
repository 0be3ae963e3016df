package dev.portfolio.internal.worker.wire;

import dev.portfolio.internal.engine.Latency;
import java.util.EnumMap;
import java.util.Map;
import org.HdrHistogram.Histogram;

/** Histograms of microseconds, all of one precision so that they add without loss. Thread-safe. */
public final class Latencies {
    private static final int SIGNIFICANT_DIGITS = 2;

    private Map<Latency, Histogram> histograms = new EnumMap<>(Latency.class);

    public synchronized void record(Latency kind, long nanos) {
        of(kind).recordValue(Math.max(0, nanos / 1000));
    }

    public synchronized void add(Map<Latency, Histogram> more) {
        more.forEach((kind, histogram) -> of(kind).add(histogram));
    }

    /** Returns the histograms that have values, and starts afresh. */
    public synchronized Map<Latency, Histogram> drain() {
        Map<Latency, Histogram> drained = histograms;
        histograms = new EnumMap<>(Latency.class);
        return drained;
    }

    /** Like {@link #drain}, with an empty histogram for each kind that has no values. */
    public synchronized Map<Latency, Histogram> drainAll() {
        for (Latency kind : Latency.values()) {
            of(kind);
        }
        return drain();
    }

    private Histogram of(Latency kind) {
        return histograms.computeIfAbsent(kind, unused -> new Histogram(SIGNIFICANT_DIGITS));
    }
}
