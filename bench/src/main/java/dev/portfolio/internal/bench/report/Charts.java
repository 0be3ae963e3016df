package dev.portfolio.internal.bench.report;

import dev.portfolio.internal.bench.report.Chart.Axis;
import dev.portfolio.internal.bench.report.Chart.Curve;
import dev.portfolio.internal.bench.results.Decimals;
import dev.portfolio.internal.bench.results.StoredLatencies;
import dev.portfolio.internal.bench.score.ConfigurationScores;
import dev.portfolio.internal.bench.score.Gap;
import dev.portfolio.internal.bench.score.Score;
import dev.portfolio.internal.bench.score.Scoreboard;
import dev.portfolio.internal.bench.score.SpeedUp;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;

/** The charts of a scoreboard. */
record Charts(Scoreboard board) {
    /** Added to both times of a ratio, so that a few milliseconds do not make a large factor. */
    private static final double PROFILE_SHIFT_SECONDS = 0.1;

    private record Task(String model, long seed) {
        Task(Score score) {
            this(score.run().model(), score.run().seed());
        }
    }

    Chart gapOverTime() {
        double budget = board.scores().stream().mapToDouble(Score::budget).max().orElse(1);
        double earliest = board.scores().stream()
                .flatMapToDouble(score -> score.secondsTo(1).stream())
                .min()
                .orElse(budget);
        boolean countsWork = board.summaries().stream()
                .allMatch(summary -> summary.configuration().countsWork());
        double from = Math.max(budget / 1000, Math.min(earliest / 2, budget / 10));
        return new Chart(
                "Gap over time",
                "The mean gap to the best known value. A run without a solution counts 100%. Lower is better.",
                Axis.logarithmic(countsWork ? "units of work" : "seconds", from, budget),
                Axis.share("mean gap"),
                curves(summary -> seconds -> summary.mean(score -> score.gapAt(seconds))));
    }

    /** After Dolan and Moré, "Benchmarking optimization software with performance profiles", 2002. */
    Chart performanceProfile() {
        Map<Task, Double> fastest = new HashMap<>();
        board.scores().forEach(score -> fastest.merge(new Task(score), profileSeconds(score), Math::min));
        Function<Score, Double> ratio = score -> profileSeconds(score) / fastest.getOrDefault(new Task(score), 1.0);
        double largest =
                board.scores().stream().map(ratio).filter(Double::isFinite).reduce(1.0, Math::max);
        return new Chart(
                "Performance profile",
                "The share of runs that came within 1% in at most this multiple of the fastest configuration's time "
                        + "(both plus 0.1 s). Higher is better.",
                Axis.logarithmic("multiple of the fastest time", 1, Math.max(10, 1.5 * largest)),
                Axis.share("runs within 1%"),
                curves(summary -> factor -> summary.mean(score -> ratio.apply(score) <= factor ? 1 : 0)));
    }

    /** Returns the speed-up by the number of cores, if that has been measured for several. */
    List<Chart> speedUp() {
        List<SpeedUp> measured = SpeedUp.of(board).stream()
                .filter(gain -> gain.time().isPresent())
                .toList();
        NavigableMap<Double, Double> byCores = new TreeMap<>(Map.of(1.0, 1.0));
        measured.forEach(
                gain -> byCores.putIfAbsent((double) gain.cores(), gain.time().orElseThrow()));
        if (byCores.size() < 3) {
            return List.of();
        }
        boolean forecast = measured.stream().anyMatch(SpeedUp::forecast);
        return List.of(new Chart(
                forecast ? "Speed-up (a forecast)" : "Speed-up",
                forecast ? SpeedUp.WHAT_A_FORECAST_IS : "",
                Axis.logarithmic("cores", 1, byCores.lastKey()),
                Axis.logarithmic(
                        "times as fast as one core",
                        Collections.min(byCores.values()),
                        Math.max(byCores.lastKey(), Collections.max(byCores.values()))),
                List.of(
                        new Curve(forecast ? "forecast" : "measured", 0, cores -> between(byCores, cores)),
                        new Curve("in proportion to the cores", 1, cores -> cores))));
    }

    /** Joins points by lines that are straight on two logarithmic axes. */
    private static double between(NavigableMap<Double, Double> points, double x) {
        Map.Entry<Double, Double> left = Objects.requireNonNullElse(points.floorEntry(x), points.firstEntry());
        Map.Entry<Double, Double> right = points.higherEntry(left.getKey());
        if (right == null) {
            return left.getValue();
        }
        double part = Math.log(x / left.getKey()) / Math.log(right.getKey() / left.getKey());
        return left.getValue() * Math.pow(right.getValue() / left.getValue(), part);
    }

    /** Returns a chart for each kind of latency. */
    List<Chart> latencies() {
        Map<String, List<Curve>> byKind = new TreeMap<>();
        for (int style = 0; style < board.summaries().size(); style++) {
            ConfigurationScores summary = board.summaries().get(style);
            for (Map.Entry<String, Histogram> entry : summary.latencies().entrySet()) {
                DoubleUnaryOperator milliseconds =
                        rarity -> StoredLatencies.milliseconds(entry.getValue(), percentile(rarity));
                byKind.computeIfAbsent(entry.getKey(), kind -> new ArrayList<>())
                        .add(new Curve(summary.name(), style, milliseconds));
            }
        }
        return byKind.entrySet().stream()
                .map(entry -> latency(entry.getKey(), entry.getValue()))
                .toList();
    }

    private static Chart latency(String kind, List<Curve> curves) {
        double rarest = 1000;
        double least = curves.stream()
                .mapToDouble(curve -> curve.function().applyAsDouble(1))
                .min()
                .orElse(1);
        double most = curves.stream()
                .mapToDouble(curve -> curve.function().applyAsDouble(rarest))
                .max()
                .orElse(1);
        double floor = Math.pow(10, Math.floor(Math.log10(Math.max(least, 0.001))));
        double ceiling = Math.pow(10, Math.ceil(Math.log10(Math.max(most, 2 * floor))));
        return new Chart(
                "Latency: " + kind,
                "",
                new Axis("percentile", 1, rarest, true, rarity -> Decimals.significant(percentile(rarity), 4) + "%"),
                Axis.logarithmic("milliseconds", floor, ceiling),
                curves);
    }

    /** Returns the percentile that one value in {@code rarity} exceeds. */
    private static double percentile(double rarity) {
        return 100 - 100 / rarity;
    }

    private static double profileSeconds(Score score) {
        return score.secondsTo(Gap.ONE_PERCENT).orElse(Double.POSITIVE_INFINITY) + PROFILE_SHIFT_SECONDS;
    }

    private List<Curve> curves(Function<ConfigurationScores, DoubleUnaryOperator> function) {
        List<ConfigurationScores> summaries = board.summaries();
        return IntStream.range(0, summaries.size())
                .mapToObj(k -> new Curve(summaries.get(k).name(), k, function.apply(summaries.get(k))))
                .toList();
    }
}
