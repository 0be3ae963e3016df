package dev.portfolio.internal.cli.report;

import dev.portfolio.internal.cli.log.Wording;
import dev.portfolio.internal.cli.process.Version;
import dev.portfolio.internal.display.Html;
import dev.portfolio.internal.display.Table;
import dev.portfolio.internal.engine.Incumbent;
import dev.portfolio.internal.engine.Latency;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.Violation;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;

/** One run as a page that needs no other file and no network. It has no model if it ended before that was read. */
public record Report(String name, Optional<Model> model, Result result, List<Violation> violations) {
    /** A browser labours over more rows than this. */
    private static final int MOST_VARIABLES = 5000;

    private static final double MICROS_PER_MILLI = 1000;

    public String toHtml() {
        RunCharts charts = new RunCharts(result);
        StringBuilder body = new StringBuilder(header());
        if (!result.trace().isEmpty()) {
            body.append(section(
                    "Objective over time",
                    "Each dot is a better solution. Time is logarithmic, and far worse solutions sit on the edge.",
                    charts.objective()));
        }
        if (!violations.isEmpty()) {
            Table worst = Table.of("What it breaks", violations, violation -> List.of(violation.describe()));
            body.append(section("The point that came nearest", "The worst comes first.", wide(worst)));
        }
        if (!result.timeline().isEmpty()) {
            body.append(section("Workers", "Which heuristic each worker ran, and when.", charts.timeline()));
            body.append(section(
                    "Heuristics",
                    "Found counts verified solutions, and improved those that were the best so far.",
                    wide(Wording.heuristics(result.heuristics()))));
            body.append(section("Latencies", "In milliseconds.", wide(latencies())));
        }
        result.best().ifPresent(best -> body.append(solution(model.orElseThrow(), best)));
        return template()
                .replace("<!-- title -->", Html.escape(name) + " · Portfolio")
                .replace("<!-- body -->", body);
    }

    private String header() {
        StringBuilder figures = new StringBuilder(figure("Status", Wording.status(result)));
        result.best().ifPresent(best -> figures.append(figure("Objective", Wording.objective(best.objective()))));
        result.bound().ifPresent(bound -> figures.append(figure("Bound", Wording.objective(bound))));
        result.gap().ifPresent(gap -> figures.append(figure("Gap", Wording.percent(gap))));
        result.trace().stream()
                .findFirst()
                .ifPresent(first -> figures.append(figure("First solution", Wording.duration(first.seconds()))));
        result.best().ifPresent(best -> figures.append(figure("Best solution", Wording.duration(best.seconds()))));
        String facts = String.join(
                " · ",
                model.map(Report::describe).orElse("not loaded"),
                Wording.count(result.workers(), "worker"),
                "Portfolio " + Version.number());
        return "<h1>%s</h1><p class=note>%s</p><dl>%s</dl><p>%s %s</p>"
                .formatted(Html.escape(name), facts, figures, Wording.ending(result), Html.escape(result.detail()));
    }

    private static String describe(Model model) {
        return String.join(
                " · ",
                Wording.sense(model),
                Wording.variables(model),
                Wording.count(model.constraints().size(), "row"));
    }

    private Table latencies() {
        List<Map.Entry<Latency, Histogram>> recorded = result.latencies().entrySet().stream()
                .filter(entry -> entry.getValue().getTotalCount() > 0)
                .sorted(Map.Entry.comparingByKey())
                .toList();
        return Table.of(
                "Kind|>Count|>Median|>90%|>99%|>Longest",
                recorded, entry -> {
                    Histogram micros = entry.getValue();
                    return List.of(
                            entry.getKey().label(),
                            Long.toString(micros.getTotalCount()),
                            millis(micros, 50),
                            millis(micros, 90),
                            millis(micros, 99),
                            millis(micros, 100));
                });
    }

    private String solution(Model model, Incumbent best) {
        double[] point = best.point();
        boolean whole = point.length <= MOST_VARIABLES;
        List<Integer> shown = IntStream.range(0, point.length)
                .filter(j -> whole || point[j] != 0)
                .limit(MOST_VARIABLES)
                .boxed()
                .toList();
        Table values = Table.of(
                "Variable|Kind|>Lower bound|>Value|>Upper bound",
                shown,
                j -> List.of(
                        model.variableName(j),
                        model.integer()[j] ? "integer" : "continuous",
                        bound(model.lower()[j]),
                        Wording.objective(point[j]),
                        bound(model.upper()[j])));
        String extent = whole ? "" : " Only the first " + Wording.count(shown.size(), "nonzero value") + " are shown.";
        return section(
                "Solution",
                "Found by " + best.heuristic() + "." + extent + " The .sol file has every digit.",
                "<label>Find a variable<input id=filter type=search></label><div class=long id=solution tabindex=0>"
                        + values.toHtml() + "</div>");
    }

    private static String bound(double value) {
        return Double.isFinite(value) ? Wording.objective(value) : "none";
    }

    private static String millis(Histogram micros, double percentile) {
        return Wording.number(micros.getValueAtPercentile(percentile) / MICROS_PER_MILLI, 3);
    }

    private static String figure(String label, String value) {
        return "<div><dt>" + label + "</dt><dd>" + value + "</dd></div>";
    }

    private static String wide(Table table) {
        return "<div class=wide>" + table.toHtml() + "</div>";
    }

    private static String section(String title, String note, String content) {
        return "\n<section><h2>" + title + "</h2><p class=note>" + Html.escape(note) + "</p>" + content + "</section>";
    }

    private static String template() {
        try (InputStream page = Objects.requireNonNull(Report.class.getResourceAsStream("report.html"))) {
            return new String(page.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
