package dev.portfolio.internal.bench;

import dev.portfolio.internal.bench.results.Configuration;
import dev.portfolio.internal.bench.results.Machine;
import dev.portfolio.internal.bench.results.Measurement;
import dev.portfolio.internal.bench.results.Measurement.Improvement;
import dev.portfolio.internal.bench.results.RecordedRun;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.HdrHistogram.Histogram;

/** Made-up runs with a budget of 10 s, on models that minimise and whose best known value is 100. */
public final class Runs {
    public static final Machine MACHINE = new Machine("Test CPU", 4, 8192, "Linux", "Java 17", "1.0");

    private Runs() {}

    public static Configuration configuration(String name, int cores) {
        return new Configuration(
                name, Configuration.Mode.WARM, cores, 10, Configuration.StopAt.TIME, Map.of(), List.of());
    }

    public static Improvement found(double seconds, double objective) {
        return new Improvement(seconds, objective, "pump");
    }

    public static RecordedRun run(String model, String configuration, Improvement... trace) {
        return run(model, configuration(configuration, 1), 0, 0, Measurement.of(10, List.of(trace)));
    }

    public static RecordedRun run(
            String model, Configuration configuration, long seed, long startedAt, Measurement measured) {
        return new RecordedRun(model, "digest of " + model, false, 100.0, configuration, seed, startedAt, measured);
    }

    /** A measurement of 10 s without a solution, whose NLP solves took these microseconds. */
    public static Measurement nlpSolves(long... micros) {
        Histogram histogram = new Histogram(3);
        Arrays.stream(micros).forEach(histogram::recordValue);
        ByteBuffer buffer = ByteBuffer.allocate(histogram.getNeededByteBufferCapacity());
        int length = histogram.encodeIntoCompressedByteBuffer(buffer);
        String encoded = Base64.getEncoder().encodeToString(Arrays.copyOf(buffer.array(), length));
        return new Measurement(10, "unknown", List.of(), Map.of("pump", 9.0), Map.of("nlp", encoded), "");
    }
}
