package dev.portfolio.internal.bench.score;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import dev.portfolio.internal.bench.results.Measurement.Improvement;
import dev.portfolio.internal.bench.results.RecordedRun;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;

/** Runs scored alike: each model has one best known value, which is its reference or else the best value seen. */
public record Scoreboard(List<Score> scores, List<ConfigurationScores> summaries) {

    public static Scoreboard of(List<RecordedRun> runs) {
        Map<String, OptionalDouble> best = new HashMap<>();
        runs.stream().collect(groupingBy(RecordedRun::model)).forEach((model, own) -> best.put(model, bestKnown(own)));
        List<Score> scores = runs.stream()
                .map(run -> Score.of(run, best.getOrDefault(run.model(), OptionalDouble.empty())))
                .toList();
        Map<String, Double> machineSeconds = MachineTime.byConfiguration(runs);
        List<ConfigurationScores> summaries = scores.stream()
                .collect(groupingBy(score -> score.run().configuration(), LinkedHashMap::new, toList()))
                .entrySet()
                .stream()
                .map(entry -> new ConfigurationScores(
                        entry.getKey(),
                        entry.getValue(),
                        machineSeconds.getOrDefault(entry.getKey().name(), 0.0)))
                .toList();
        return new Scoreboard(scores, summaries);
    }

    public long modelCount() {
        return scores.stream().map(score -> score.run().model()).distinct().count();
    }

    private static OptionalDouble bestKnown(List<RecordedRun> runs) {
        double[] references = runs.stream()
                .map(RecordedRun::reference)
                .filter(Objects::nonNull)
                .mapToDouble(Double::doubleValue)
                .toArray();
        DoubleStream values = references.length > 0
                ? DoubleStream.of(references)
                : runs.stream().flatMap(run -> Score.inTime(run).stream()).mapToDouble(Improvement::objective);
        return runs.stream().anyMatch(RecordedRun::maximises) ? values.max() : values.min();
    }
}
