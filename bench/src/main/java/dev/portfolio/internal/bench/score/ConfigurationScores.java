package dev.portfolio.internal.bench.score;

import static java.util.stream.Collectors.averagingDouble;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import dev.portfolio.internal.bench.results.Configuration;
import dev.portfolio.internal.bench.results.Measurement;
import dev.portfolio.internal.bench.results.StoredLatencies;
import dev.portfolio.internal.engine.Latency;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.hipparchus.stat.descriptive.DescriptiveStatistics;

/**
 * The figures of one configuration, over all its runs.
 *
 * @param machineSeconds its share of the campaign's wall time
 */
public record ConfigurationScores(Configuration configuration, List<Score> scores, double machineSeconds) {
    private static final double SHIFT_SECONDS = 1;
    private static final double SHIFT_GAP = 0.01;
    private static final List<String> SUB_SOLVES = Stream.of(Latency.NLP, Latency.LP, Latency.MILP, Latency.MINLP)
            .map(Latency::label)
            .toList();

    public String name() {
        return configuration.name();
    }

    public long feasible() {
        return within(1);
    }

    public long within(double gap) {
        return scores.stream().filter(score -> score.isWithin(gap)).count();
    }

    public long faults() {
        return measurements().stream().filter(run -> !run.fault().isEmpty()).count();
    }

    public double integral() {
        return mean(Score::integral);
    }

    public double mean(ToDoubleFunction<Score> figure) {
        return scores.stream().mapToDouble(figure).average().orElse(0);
    }

    /** Returns the shifted geometric mean of the time to a gap. A run that never got there counts its budget. */
    public double secondsTo(double gap) {
        return shiftedGeometricMean(
                scores.stream().mapToDouble(score -> score.secondsTo(gap).orElse(score.budget())), SHIFT_SECONDS);
    }

    /** Returns the shifted geometric mean of the final gaps. */
    public double gap() {
        return shiftedGeometricMean(scores.stream().mapToDouble(Score::gap), SHIFT_GAP);
    }

    /** Returns each model's mean over its seeds. */
    public Map<String, Double> byModel(ToDoubleFunction<Score> figure) {
        return scores.stream().collect(groupingBy(score -> score.run().model(), TreeMap::new, averagingDouble(figure)));
    }

    /** Returns the spread of a figure when each seed is taken as a campaign of its own. */
    public DescriptiveStatistics overSeeds(ToDoubleFunction<ConfigurationScores> figure) {
        DescriptiveStatistics spread = new DescriptiveStatistics();
        scores.stream()
                .collect(groupingBy(score -> score.run().seed(), toList()))
                .values()
                .forEach(own -> spread.addValue(figure.applyAsDouble(new ConfigurationScores(configuration, own, 0))));
        return spread;
    }

    /** Runs that failed outright are not counted as work done. */
    public double modelsPerHour() {
        long done = measurements().stream()
                .filter(run -> !run.status().equals(Measurement.FAILED))
                .count();
        return machineSeconds > 0 ? 3600 * done / machineSeconds : 0;
    }

    /** Returns the sub-solves that a run finishes in a second, on all its cores together. */
    public double subSolvesPerSecond() {
        long count = latencies().entrySet().stream()
                .filter(entry -> SUB_SOLVES.contains(entry.getKey()))
                .mapToLong(entry -> entry.getValue().getTotalCount())
                .sum();
        return count == 0
                ? 0
                : count / measurements().stream().mapToDouble(Measurement::wall).sum();
    }

    public SortedMap<String, Histogram> latencies() {
        return StoredLatencies.merge(measurements());
    }

    private List<Measurement> measurements() {
        return scores.stream().map(score -> score.run().measurement()).toList();
    }

    private static double shiftedGeometricMean(DoubleStream values, double shift) {
        return shift
                * Math.expm1(
                        values.map(value -> Math.log1p(value / shift)).average().orElse(0));
    }
}
