package dev.portfolio.internal.server.metrics;

import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.core.metrics.SummaryWithCallback;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/** What the daemon counts and times, in Prometheus's text format. No label's value comes from a submitter. */
public final class Metrics {
    private static final String PREFIX = "portfolio_";

    private final PrometheusRegistry registry = new PrometheusRegistry();
    private final Map<Count, Counter> counters = new EnumMap<>(Count.class);
    private final Map<Time, Map<String, DurationSummary>> times = new EnumMap<>(Time.class);

    /** The counters, each with one label. */
    public enum Count {
        ENDED("jobs_ended_total", "state", "Jobs that have ended."),
        INCUMBENTS("incumbents_total", "heuristic", "Improved solutions."),
        RESPONSES("http_responses_total", "status", "HTTP responses."),
        INTERRUPTIONS("interruptions_total", "cause", "Paused jobs and lost workers.");

        private final String metric;
        private final String label;
        private final String help;

        Count(String metric, String label, String help) {
            this.metric = metric;
            this.label = label;
            this.help = help;
        }
    }

    /** The summaries, each with one label. */
    public enum Time {
        REQUEST("http_request_seconds", "route", "Time to answer a request, event streams apart."),
        JOB("job_seconds", "phase", "Time that jobs waited for their first turn, and ran until their first solution."),
        SEARCH("search_seconds", "kind", "Sub-solves, slices and relays, recorded when a turn ends.");

        private final String metric;
        private final String label;
        private final String help;

        Time(String metric, String label, String help) {
            this.metric = metric;
            this.label = label;
            this.help = help;
        }
    }

    public Metrics() {
        for (Count what : Count.values()) {
            counters.put(
                    what,
                    Counter.builder()
                            .name(PREFIX + what.metric)
                            .help(what.help)
                            .labelNames(what.label)
                            .withoutExemplars()
                            .register(registry));
        }
        for (Time what : Time.values()) {
            Map<String, DurationSummary> byLabel = new ConcurrentHashMap<>();
            times.put(what, byLabel);
            SummaryWithCallback.builder()
                    .name(PREFIX + what.metric)
                    .help(what.help)
                    .labelNames(what.label)
                    .callback(scrape -> byLabel.forEach((label, durations) -> durations.report(label, scrape)))
                    .register(registry);
        }
        gauge(
                "heap_bytes",
                "Heap in use by the daemon, without its workers.",
                () -> ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
        gauge(
                "threads",
                "Java threads of the daemon.",
                () -> ManagementFactory.getThreadMXBean().getThreadCount());
    }

    public void gauge(String name, String help, LongSupplier value) {
        GaugeWithCallback.builder()
                .name(PREFIX + name)
                .help(help)
                .callback(scrape -> scrape.call((double) value.getAsLong()))
                .register(registry);
    }

    /** Starts these series at 0. Prometheus sees no increase in one that first appears at 1. */
    public void expect(Count what, Stream<String> labels) {
        labels.forEach(Objects.requireNonNull(counters.get(what))::initLabelValues);
    }

    public void count(Count what, String label) {
        Objects.requireNonNull(counters.get(what)).labelValues(label).inc();
    }

    public void time(Time what, String label, Duration duration) {
        summary(what, label).record(duration.toMillis() * 1000 + duration.toNanosPart() / 1000 % 1000, 1);
    }

    public void time(Time what, String label, Histogram micros) {
        DurationSummary summary = summary(what, label);
        micros.copy()
                .recordedValues()
                .forEach(step -> summary.record(step.getValueIteratedTo(), step.getCountAtValueIteratedTo()));
    }

    private DurationSummary summary(Time what, String label) {
        return Objects.requireNonNull(times.get(what)).computeIfAbsent(label, key -> new DurationSummary());
    }

    public void write(OutputStream out) throws IOException {
        PrometheusTextFormatWriter.create().write(out, registry.scrape());
    }
}
