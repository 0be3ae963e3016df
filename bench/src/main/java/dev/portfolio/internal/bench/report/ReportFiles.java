package dev.portfolio.internal.bench.report;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.portfolio.internal.bench.results.Machine;
import dev.portfolio.internal.bench.results.RecordedRun;
import dev.portfolio.internal.bench.results.Results;
import dev.portfolio.internal.bench.results.StoredLatencies;
import dev.portfolio.internal.bench.score.ConfigurationScores;
import dev.portfolio.internal.bench.score.Contribution;
import dev.portfolio.internal.bench.score.Gap;
import dev.portfolio.internal.bench.score.Score;
import dev.portfolio.internal.bench.score.Score.Step;
import dev.portfolio.internal.bench.score.Scoreboard;
import dev.portfolio.internal.model.io.text.Csv;
import dev.portfolio.internal.model.io.text.TextFiles;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.HdrHistogram.HistogramLogWriter;
import org.jspecify.annotations.Nullable;

/** Writes a scoreboard as CSV, JSON, a histogram log and HTML. */
public record ReportFiles(Scoreboard board, Machine machine) {
    public static final String HTML = "report.html";

    private static final double MICROSECONDS_PER_MILLISECOND = 1000;

    public void writeTo(Path folder) throws IOException {
        TextFiles.write(
                folder.resolve("runs.csv"),
                csv(board.scores().stream().map(ReportFiles::figures).toList()));
        TextFiles.write(
                folder.resolve("summary.csv"),
                csv(board.summaries().stream().map(ReportFiles::figures).toList()));
        TextFiles.write(folder.resolve(Results.FILE), json());
        TextFiles.write(folder.resolve("latency.hlog"), histogramLog());
        TextFiles.write(folder.resolve(HTML), HtmlReport.render(board, List.of(machine)));
    }

    private static Map<String, @Nullable Object> figures(Score score) {
        RecordedRun run = score.run();
        Map<String, @Nullable Object> row = new LinkedHashMap<>();
        row.put("model", run.model());
        row.put("configuration", run.configuration().name());
        row.put("seed", run.seed());
        row.put("status", run.measurement().status());
        row.put("objective", score.last().map(Step::objective).orElse(null));
        row.put("bestKnown", orNull(score.bestKnown()));
        row.put("gap", score.gap());
        row.put("first", score.first().map(Step::seconds).orElse(null));
        row.put("last", score.last().map(Step::seconds).orElse(null));
        row.put("integral", score.integral());
        row.put("wall", run.measurement().wall());
        row.put("firstHeuristic", score.first().map(Step::heuristic).orElse(null));
        row.put("bestHeuristic", score.last().map(Step::heuristic).orElse(null));
        row.put("fault", run.measurement().fault());
        return row;
    }

    private static Map<String, @Nullable Object> figures(ConfigurationScores summary) {
        Map<String, @Nullable Object> row = new LinkedHashMap<>();
        row.put("configuration", summary.name());
        row.put("runs", summary.scores().size());
        row.put("feasible", summary.feasible());
        row.put("withinOnePercent", summary.within(Gap.ONE_PERCENT));
        row.put("atBestKnown", summary.within(Gap.BEST));
        row.put("integral", summary.integral());
        row.put(
                "integralDeviation",
                summary.overSeeds(ConfigurationScores::integral).getStandardDeviation());
        row.put("gap", summary.gap());
        row.put("first", summary.secondsTo(1));
        row.put("toOnePercent", summary.secondsTo(Gap.ONE_PERCENT));
        row.put("faults", summary.faults());
        row.put("modelsPerHour", summary.modelsPerHour());
        row.put("subSolvesPerSecond", summary.subSolvesPerSecond());
        return row;
    }

    private static String csv(List<Map<String, @Nullable Object>> rows) {
        StringBuilder text =
                new StringBuilder("version," + String.join(",", rows.get(0).keySet()) + "\n");
        for (Map<String, @Nullable Object> row : rows) {
            text.append(
                    row.values().stream().map(ReportFiles::cell).collect(joining(",", Results.VERSION + ",", "\n")));
        }
        return text.toString();
    }

    private static String cell(@Nullable Object value) {
        return value instanceof String text ? Csv.text(text) : value == null ? "" : value.toString();
    }

    private String json() throws IOException {
        ObjectNode root = Results.header(machine);
        root.putPOJO(
                "summaries",
                board.summaries().stream().map(ReportFiles::details).toList());
        root.putPOJO("scores", board.scores().stream().map(ReportFiles::figures).toList());
        root.putPOJO("runs", board.scores().stream().map(Score::run).toList());
        return Results.JSON.writerWithDefaultPrettyPrinter().writeValueAsString(root) + "\n";
    }

    private static Map<String, @Nullable Object> details(ConfigurationScores summary) {
        ObjectNode latencies = Results.JSON.createObjectNode();
        summary.latencies()
                .forEach((kind, histogram) -> latencies
                        .putObject(kind)
                        .put("count", histogram.getTotalCount())
                        .put("p50", StoredLatencies.milliseconds(histogram, 50))
                        .put("p90", StoredLatencies.milliseconds(histogram, 90))
                        .put("p99", StoredLatencies.milliseconds(histogram, 99))
                        .put("max", StoredLatencies.milliseconds(histogram, 100)));
        Map<String, @Nullable Object> details = figures(summary);
        details.put("heuristics", Contribution.of(summary));
        details.put("latencyMillis", latencies);
        return details;
    }

    /** Each run is an interval for each kind, tagged CONFIGURATION/KIND. The log's readers need them in order of time. */
    private String histogramLog() {
        List<RecordedRun> runs = board.scores().stream()
                .map(Score::run)
                .sorted(Comparator.comparingLong(RecordedRun::startedAt))
                .toList();
        long base = runs.get(0).startedAt();
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        HistogramLogWriter log = new HistogramLogWriter(new PrintStream(bytes, true, StandardCharsets.UTF_8));
        log.outputLogFormatVersion();
        log.outputComment("Values are in microseconds.");
        log.outputStartTime(base);
        log.outputBaseTime(base);
        log.outputLegend();
        for (RecordedRun run : runs) {
            double start = (run.startedAt() - base) / 1000.0;
            StoredLatencies.merge(List.of(run.measurement())).forEach((kind, histogram) -> {
                histogram.setTag(run.configuration().name() + "/" + kind);
                log.outputIntervalHistogram(
                        start, start + run.measurement().wall(), histogram, MICROSECONDS_PER_MILLISECOND);
            });
        }
        return bytes.toString(StandardCharsets.UTF_8);
    }

    private static @Nullable Double orNull(OptionalDouble value) {
        return value.isPresent() ? value.getAsDouble() : null;
    }
}
