package dev.portfolio.internal.server.metrics;

import io.prometheus.metrics.core.metrics.SummaryWithCallback;
import io.prometheus.metrics.model.snapshots.Quantiles;
import java.time.Duration;
import org.HdrHistogram.Histogram;

/**
 * A count and a sum of durations since the start, and quantiles of the last 10 to 20 minutes. The Prometheus client's own
 * summary takes one value at a time, and a turn hands over millions as a histogram.
 */
final class DurationSummary {
    private static final long WINDOW_NANOS = Duration.ofMinutes(10).toNanos();
    private static final double[] QUANTILES = {0.5, 0.9, 0.99, 1};
    private static final int DIGITS = 2;
    private static final double MICROS_PER_SECOND = 1e6;

    private Histogram current = new Histogram(DIGITS);
    private Histogram previous = new Histogram(DIGITS);
    private long windowStart = System.nanoTime();
    private long count;
    private double sumMicros;

    synchronized void record(long micros, long times) {
        rotate();
        current.recordValueWithCount(Math.max(0, micros), times);
        count += times;
        sumMicros += (double) micros * times;
    }

    synchronized void report(String label, SummaryWithCallback.Callback scrape) {
        rotate();
        Histogram recent = new Histogram(DIGITS);
        recent.add(previous);
        recent.add(current);
        Quantiles.Builder quantiles = Quantiles.builder();
        for (double quantile : QUANTILES) {
            double value = recent.getTotalCount() == 0 ? Double.NaN : recent.getValueAtPercentile(100 * quantile);
            quantiles.quantile(quantile, value / MICROS_PER_SECOND);
        }
        scrape.call(count, sumMicros / MICROS_PER_SECOND, quantiles.build(), label);
    }

    private void rotate() {
        long age = System.nanoTime() - windowStart;
        if (age >= WINDOW_NANOS) {
            previous = age < 2 * WINDOW_NANOS ? current : new Histogram(DIGITS);
            current = new Histogram(DIGITS);
            windowStart += age - age % WINDOW_NANOS;
        }
    }
}
