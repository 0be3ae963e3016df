package dev.portfolio.internal.bench.results;

import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.Collection;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.zip.DataFormatException;
import org.HdrHistogram.Histogram;

/** Histograms of microseconds, stored whole in HdrHistogram's compressed form, so that merging loses nothing. */
public final class StoredLatencies {
    private StoredLatencies() {}

    /** Adds up the histograms of each kind. Kinds without a value are left out. */
    public static SortedMap<String, Histogram> merge(Collection<Measurement> measurements) {
        SortedMap<String, Histogram> merged = new TreeMap<>();
        for (Measurement measurement : measurements) {
            for (Map.Entry<String, String> entry : measurement.latencies().entrySet()) {
                merged.merge(entry.getKey(), decode(entry.getValue()), StoredLatencies::add);
            }
        }
        merged.values().removeIf(histogram -> histogram.getTotalCount() == 0);
        return merged;
    }

    public static double milliseconds(Histogram histogram, double percentile) {
        return histogram.getValueAtPercentile(percentile) / 1000.0;
    }

    static Histogram decode(String text) {
        try {
            return Histogram.decodeFromCompressedByteBuffer(
                    ByteBuffer.wrap(Base64.getDecoder().decode(text)), 0);
        } catch (DataFormatException e) {
            throw new IllegalArgumentException("A histogram is damaged.", e);
        }
    }

    private static Histogram add(Histogram sum, Histogram more) {
        sum.setAutoResize(true);
        sum.add(more);
        return sum;
    }
}
