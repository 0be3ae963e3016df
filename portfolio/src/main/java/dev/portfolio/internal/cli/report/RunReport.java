package dev.portfolio.internal.cli.report;

import dev.portfolio.internal.cli.log.Wording;
import dev.portfolio.internal.cli.process.Version;
import dev.portfolio.internal.display.Html;
import dev.portfolio.internal.display.Table;
import dev.portfolio.internal.engine.Incumbent;
import dev.portfolio.internal.engine.Latency;
import dev.portfolio.internal.engine.Provenance;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.Violation;
import dev.portfolio.internal.model.plan.RowState;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/**
 * One run as a page that needs no other file and no network. It has no model if it ended before that was read.
 *
 * @param explanation why there is no solution, as {@code portfolio explain} prints it; may be empty
 */
public record RunReport(
        String name,
        Optional<Model> model,
        Result result,
        List<Violation> violations,
        List<String> warnings,
        String explanation) {
    /** A browser labours over more rows than this. */
    private static final int MOST_LINES = 5000;

    private static final double MICROS_PER_MILLI = 1000;

    public RunReport(String name, Optional<Model> model, Result result, List<Violation> violations) {
        this(name, model, result, violations, List.of(), "");
    }

    public String toHtml() {
        RunCharts charts = new RunCharts(result);
        StringBuilder body = new StringBuilder(header());
        if (!result.trace().isEmpty()) {
            body.append(section(
                    "Objective over time",
                    "Each dot is a better solution. Time is logarithmic, and far worse solutions sit on the edge.",
                    charts.objective()));
        }
        if (!explanation.isEmpty()) {
            body.append(section("Why there is no solution", "", explained()));
        } else if (!violations.isEmpty()) {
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
        result.best()
                .ifPresent(best ->
                        body.append(solution(model.orElseThrow(), best)).append(rows(model.orElseThrow(), best)));
        result.provenance().ifPresent(run -> body.append(audit(run)));
        return template()
                .replace("<!-- title -->", Html.escape(name) + " · Portfolio")
                .replace("<!-- body -->", body);
    }

    private String header() {
        StringBuilder figures = new StringBuilder(figure("Status", Wording.status(result)));
        result.best().ifPresent(best -> figures.append(figure("Objective", Wording.objective(best.objective()))));
        Wording.bound(result).ifPresent(bound -> figures.append(figure("Bound", Wording.objective(bound))));
        result.gap().ifPresent(gap -> figures.append(figure("Gap", Wording.percent(gap))));
        Optional.ofNullable(result.planning().changes())
                .ifPresent(changes -> figures.append(figure("Changes", Integer.toString(changes))));
        result.planning()
                .goals()
                .forEach(goal -> figures.append(figure("Goal " + goal.objno(), Wording.objective(goal.value()))));
        result.trace().stream()
                .findFirst()
                .ifPresent(first -> figures.append(figure("First solution", Wording.duration(first.seconds()))));
        result.best().ifPresent(best -> figures.append(figure("Best solution", Wording.duration(best.seconds()))));
        String facts = String.join(
                " · ",
                model.map(RunReport::describe).orElse("not loaded"),
                Wording.count(result.workers(), "worker"),
                "Portfolio " + result.provenance().map(Provenance::release).orElse(Version.number()));
        String remarks = Stream.concat(warnings.stream(), result.planning().notes().stream())
                .map(sentence -> "<p>" + Html.escape(sentence) + "</p>")
                .collect(Collectors.joining());
        String advice = result.needsExplaining() && model.isPresent() && explanation.isEmpty()
                ? "<p>To see which rows conflict: <code>portfolio explain " + Html.escape(name) + "</code></p>"
                : "";
        return "<h1>%s</h1><p class=note>%s</p><dl>%s</dl><p>%s %s</p>%s"
                .formatted(
                        Html.escape(name),
                        facts,
                        figures,
                        Wording.ending(result),
                        Html.escape(result.detail()),
                        remarks + advice);
    }

    /** Sentences wrap, and the indented tables between them keep their columns. */
    private String explained() {
        return Arrays.stream(explanation.strip().split("\n\n+"))
                .map(block -> (block.startsWith(" ") ? "<pre class=wide tabindex=0>%s</pre>" : "<p>%s</p>")
                        .formatted(Html.escape(block.stripIndent())))
                .collect(Collectors.joining());
    }

    private String audit(Provenance run) {
        String settings = new TreeMap<>(run.settings().values())
                .entrySet().stream()
                        .map(setting -> setting.getKey() + "=" + setting.getValue())
                        .collect(Collectors.joining(" "));
        List<List<String>> facts = List.of(
                List.of("Repeatable", result.repeatable() ? "yes" : "no"),
                List.of("Release", run.release()),
                List.of("Date", run.date().toString()),
                List.of("Seed", Long.toString(run.seed())),
                List.of("Settings", settings.isEmpty() ? "the defaults" : settings),
                List.of(
                        "Work",
                        Wording.number(result.work(), 4) + " units for each of "
                                + Wording.count(result.workers(), "worker")),
                List.of("Model's SHA-256", run.modelSha256()));
        return section(
                "Audit",
                "A repeatable run gives the same solution again, with the same release, model, start, settings and workers.",
                "<div class=audit>"
                        + Table.of("Item|Value", facts, fact -> fact).toHtml() + "</div>");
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
        boolean whole = point.length <= MOST_LINES;
        List<Integer> shown = IntStream.range(0, point.length)
                .filter(j -> whole || point[j] != 0)
                .limit(MOST_LINES)
                .boxed()
                .toList();
        Table values = Table.of(
                "Variable|>Value|>Reduced cost|>Lower bound|>Upper bound|Kind",
                shown,
                j -> List.of(
                        model.variableName(j),
                        Wording.objective(point[j]),
                        result.prices()
                                .map(prices -> Wording.objective(prices.reducedCosts()[j]))
                                .orElse(""),
                        bound(model.lower()[j]),
                        bound(model.upper()[j]),
                        model.integer()[j] ? "integer" : "continuous"));
        String extent = whole ? "" : " Only the first " + Wording.count(shown.size(), "nonzero value") + " are shown.";
        return section(
                "Solution",
                "Found by " + best.heuristic() + "." + extent + " The .sol file has every digit.",
                searchable("a variable", "filter", "solution", values));
    }

    private String rows(Model model, Incumbent best) {
        List<RowState> all = RowState.of(model, best.point(), result.prices());
        if (all.isEmpty()) {
            return "";
        }
        boolean whole = all.size() <= MOST_LINES;
        Comparator<RowState> dearestFirst = Comparator.<RowState>comparingDouble(
                        row -> -Math.abs(row.dual().orElse(0)))
                .thenComparingDouble(RowState::slack);
        Table table = Table.of(
                "Row|>Activity|>Dual|>Slack|>Lower limit|>Upper limit",
                whole
                        ? all
                        : all.stream().sorted(dearestFirst).limit(MOST_LINES).toList(),
                row -> List.of(
                        row.name(),
                        Wording.objective(row.activity()),
                        row.dual().isPresent() ? Wording.objective(row.dual().getAsDouble()) : "",
                        bound(row.slack()),
                        bound(row.lower()),
                        bound(row.upper())));
        String meaning = result.noteOnPrices()
                .orElse(
                        "A dual is the objective's change for each unit that the limit rises, with the integers as they are.");
        String extent =
                whole ? "" : " Only " + Wording.count(MOST_LINES, "row") + " are shown, the largest duals first.";
        return section("Rows", meaning + extent, searchable("a row", "row-filter", "rows", table));
    }

    private static String searchable(String what, String fieldId, String tableId, Table table) {
        return ("<label>Find %s<input id=%s type=search data-table=%s></label><div class=long id=%3$s tabindex=0>%4$s</div>"
                        + "<p class=note id=%3$s-none role=status></p>")
                .formatted(what, fieldId, tableId, table.toHtml());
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
        return "<div class=wide tabindex=0>" + table.toHtml() + "</div>";
    }

    private static String section(String title, String note, String content) {
        return "\n<section><h2>" + title + "</h2><p class=note>" + Html.escape(note) + "</p>" + content + "</section>";
    }

    private static String template() {
        try (InputStream page = Objects.requireNonNull(RunReport.class.getResourceAsStream("report.html"))) {
            return new String(page.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
