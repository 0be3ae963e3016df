package dev.portfolio.internal.bench.report;

import static java.util.stream.Collectors.joining;

import dev.portfolio.internal.bench.results.Machine;
import dev.portfolio.internal.bench.score.Scoreboard;
import dev.portfolio.internal.display.Html;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;

/** The report as one page that needs no other file and no network. */
public final class HtmlReport {
    private HtmlReport() {}

    public static String render(Scoreboard board, List<Machine> machines) {
        Tables tables = new Tables(board);
        Charts charts = new Charts(board);
        String body = String.join(
                "",
                heading(board, machines),
                tables.quality().toHtml(),
                figures(List.of(charts.gapOverTime(), charts.performanceProfile())),
                configurations(board).toHtml(),
                tables.tests().toHtml(),
                tables.seeds().toHtml(),
                tables.faults().toHtml(),
                tables.records().toHtml(),
                tables.throughput().toHtml(),
                tables.speedUp().toHtml(),
                figures(charts.speedUp()),
                tables.contributions().toHtml(),
                tables.latency().toHtml(),
                figures(charts.latencies()),
                tables.runs().toHtml());
        return template().replace("<!-- body -->", body);
    }

    private static String heading(Scoreboard board, List<Machine> machines) {
        long started = board.scores().stream()
                .mapToLong(score -> score.run().startedAt())
                .min()
                .orElse(0);
        String facts = String.join(
                " · ",
                count(board.modelCount(), "model"),
                count(board.summaries().size(), "configuration"),
                count(board.scores().size(), "run"),
                Instant.ofEpochMilli(started)
                        .atOffset(ZoneOffset.UTC)
                        .toLocalDate()
                        .toString());
        return "<header><h1>Portfolio benchmark</h1><p>" + facts + "</p>"
                + machines.stream()
                        .map(machine -> "<p class='note'>" + Html.escape(machine.describe()) + "</p>")
                        .distinct()
                        .collect(joining())
                + "</header>\n";
    }

    private static TitledTable configurations(Scoreboard board) {
        return new TitledTable(
                "Configurations",
                "",
                List.of("configuration", "what was run"),
                board.summaries().stream()
                        .map(summary ->
                                List.of(summary.name(), summary.configuration().describe()))
                        .toList());
    }

    private static String figures(List<Chart> charts) {
        return charts.isEmpty()
                ? ""
                : charts.stream().map(Chart::toHtml).collect(joining("", "<div class='figures'>", "</div>\n"));
    }

    private static String count(long count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }

    private static String template() {
        try (InputStream in = Objects.requireNonNull(HtmlReport.class.getResourceAsStream("report.html"))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
