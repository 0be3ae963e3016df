package dev.portfolio.internal.bench.report;

import static dev.portfolio.internal.bench.results.Decimals.fixed;
import static dev.portfolio.internal.bench.results.Decimals.percent;
import static dev.portfolio.internal.bench.results.Decimals.significant;

import dev.portfolio.internal.bench.results.Configuration.Mode;
import dev.portfolio.internal.bench.results.RecordedRun;
import dev.portfolio.internal.bench.results.StoredLatencies;
import dev.portfolio.internal.bench.score.ConfigurationScores;
import dev.portfolio.internal.bench.score.Contribution;
import dev.portfolio.internal.bench.score.Gap;
import dev.portfolio.internal.bench.score.PairedTest;
import dev.portfolio.internal.bench.score.Score;
import dev.portfolio.internal.bench.score.Scoreboard;
import dev.portfolio.internal.bench.score.SpeedUp;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.hipparchus.stat.descriptive.DescriptiveStatistics;

/** The tables of a scoreboard. One that does not apply has no rows. */
public record Tables(Scoreboard board) {
    private static final double SIGNIFICANCE = 0.05;

    /** Returns the tables that sum the runs up, for the terminal. */
    public String toText() {
        return String.join(
                "\n",
                Stream.of(
                                faults(),
                                records(),
                                contributions(),
                                latency(),
                                throughput(),
                                speedUp(),
                                seeds(),
                                tests(),
                                quality())
                        .filter(table -> !table.rows().isEmpty())
                        .map(TitledTable::toText)
                        .toList());
    }

    /** Returns the tables that decide between configurations. */
    public String comparisonText() {
        return String.join("\n", sideBySide().toText(), quality().toText(), tests().toText());
    }

    TitledTable quality() {
        return table(
                "Quality",
                "The integral is the gap averaged over the budget, from 0 (best) to 1. Gap and times are shifted "
                        + "geometric means (by 1% and 1 s); a run that never got there counts its whole budget.",
                "configuration|runs|feasible|within 1%|best known|integral|gap|first (s)|to 1% (s)|faults",
                board.summaries().stream()
                        .map(summary -> row(
                                summary.name(),
                                summary.scores().size(),
                                summary.feasible(),
                                summary.within(Gap.ONE_PERCENT),
                                summary.within(Gap.BEST),
                                fixed(summary.integral(), 3),
                                percent(summary.gap(), 2),
                                fixed(summary.secondsTo(1), 2),
                                fixed(summary.secondsTo(Gap.ONE_PERCENT), 2),
                                summary.faults())));
    }

    TitledTable tests() {
        ConfigurationScores baseline = board.summaries().get(0);
        return table(
                "Paired tests against " + baseline.name(),
                "Wilcoxon's two-sided signed-rank test over the models, with seeds averaged. A verdict needs p < 0.05; "
                        + "p is not corrected for the number of tests.",
                "configuration|figure|baseline|mean|better on|worse on|tied on|p|verdict",
                board.summaries().stream()
                        .skip(1)
                        .flatMap(other -> Stream.of(
                                testRow(other, "integral", PairedTest.of(baseline, other, Score::integral, 1e-3)),
                                testRow(other, "final gap", PairedTest.of(baseline, other, Score::gap, Gap.BEST)))));
    }

    TitledTable seeds() {
        return table(
                "Spread over seeds",
                "Each seed is scored as a campaign of its own. A difference within this spread may be luck.",
                "configuration|seeds|feasible|within 1%|integral|standard deviation",
                board.summaries().stream()
                        .filter(summary ->
                                summary.overSeeds(ConfigurationScores::integral).getN() > 1)
                        .map(summary -> row(
                                summary.name(),
                                summary.overSeeds(ConfigurationScores::integral).getN(),
                                range(summary.overSeeds(ConfigurationScores::feasible), 0),
                                range(summary.overSeeds(seed -> seed.within(Gap.ONE_PERCENT)), 0),
                                range(summary.overSeeds(ConfigurationScores::integral), 3),
                                fixed(
                                        summary.overSeeds(ConfigurationScores::integral)
                                                .getStandardDeviation(),
                                        3))));
    }

    TitledTable throughput() {
        return table(
                "Throughput",
                "Models an hour counts the runs that shared the machine. Sub-solves are NLP, LP, MILP and MINLP solves, "
                        + "on all cores of one run.",
                "configuration|cores a run|mean wall (s)|models an hour|sub-solves a second",
                board.summaries().stream()
                        .map(summary -> row(
                                summary.name(),
                                summary.configuration().cores(),
                                fixed(
                                        summary.mean(score ->
                                                score.run().measurement().wall()),
                                        2),
                                fixed(summary.modelsPerHour(), 0),
                                isOurs(summary) ? fixed(summary.subSolvesPerSecond(), 1) : TitledTable.NONE)));
    }

    TitledTable speedUp() {
        boolean forecast = SpeedUp.of(board).stream().anyMatch(SpeedUp::forecast);
        return table(
                forecast ? "Speed-up over one core (a forecast)" : "Speed-up over one core",
                "Time is how many times sooner a run reaches the gap that both runs reach, as a geometric mean."
                        + (forecast ? " " + SpeedUp.WHAT_A_FORECAST_IS : ""),
                "configuration|cores|time|sub-solves",
                SpeedUp.of(board).stream()
                        .map(gain -> row(
                                gain.configuration(),
                                gain.cores(),
                                cell(gain.time(), ratio -> fixed(ratio, 2)),
                                cell(gain.subSolves(), ratio -> fixed(ratio, 2)))));
    }

    TitledTable contributions() {
        return table(
                "Heuristics",
                "In how many runs each found the first and the best solution, and the mean gap that its solutions closed.",
                "configuration|heuristic|first|best|improvements|gap closed|time (s)",
                board.summaries().stream()
                        .filter(Tables::isOurs)
                        .flatMap(summary -> Contribution.of(summary).stream()
                                .map(part -> row(
                                        summary.name(),
                                        part.heuristic(),
                                        part.first(),
                                        part.best(),
                                        part.improvements(),
                                        percent(part.gapClosed(), 1),
                                        fixed(part.seconds(), 1)))));
    }

    TitledTable latency() {
        List<List<String>> rows = new ArrayList<>();
        for (ConfigurationScores summary : board.summaries()) {
            summary.latencies().forEach((kind, histogram) -> rows.add(latencyRow(summary.name(), kind, histogram)));
        }
        return latency("configuration", rows);
    }

    /** Returns a table of rows from {@link #latencyRow}. */
    public static TitledTable latency(String owner, List<List<String>> rows) {
        return table(
                "Latency (ms)",
                "Sub-solves by kind; a slice is one turn of a heuristic; relay is the delay from a worker's find to "
                        + "every other worker having it.",
                owner + "|kind|count|p50|p90|p99|p99.9|max",
                rows.stream());
    }

    public static List<String> latencyRow(String owner, String kind, Histogram histogram) {
        List<String> row = new ArrayList<>(row(owner, kind, histogram.getTotalCount()));
        for (double percentile : new double[] {50, 90, 99, 99.9, 100}) {
            row.add(fixed(StoredLatencies.milliseconds(histogram, percentile), 2));
        }
        return row;
    }

    TitledTable faults() {
        return table(
                "Faults",
                "Runs that failed, came late, lost a worker or a heuristic, or gave a wrong solution.",
                "model|configuration|seed|fault",
                board.scores().stream()
                        .map(Score::run)
                        .filter(run -> !run.measurement().fault().isEmpty())
                        .map(run -> row(run, run.measurement().fault())));
    }

    TitledTable records() {
        return table(
                "Better than the reference",
                "These solutions passed the feasibility check, and beat the value given as best known.",
                "model|configuration|seed|objective|reference",
                board.scores().stream()
                        .filter(Score::beatsReference)
                        .map(score -> row(score.run(), objective(score), bestKnown(score))));
    }

    TitledTable runs() {
        return table(
                "Runs",
                "Click a heading to sort.",
                "model|configuration|seed|status|objective|best known|gap|first (s)|integral|wall (s)|best by",
                board.scores().stream()
                        .map(score -> row(
                                score.run(),
                                score.run().measurement().status(),
                                objective(score),
                                bestKnown(score),
                                score.last().map(step -> percent(step.gap(), 2)).orElse(TitledTable.NONE),
                                cell(score.secondsTo(1), seconds -> fixed(seconds, 2)),
                                fixed(score.integral(), 3),
                                fixed(score.run().measurement().wall(), 2),
                                score.last().map(Score.Step::heuristic).orElse(TitledTable.NONE))));
    }

    /** Returns a row for each model, with the gap and integral of each configuration. */
    private TitledTable sideBySide() {
        List<String> headings = new ArrayList<>(List.of("model"));
        List<List<String>> rows = new ArrayList<>();
        List<String> models = board.scores().stream()
                .map(score -> score.run().model())
                .distinct()
                .toList();
        models.forEach(model -> rows.add(new ArrayList<>(List.of(model))));
        for (ConfigurationScores summary : board.summaries()) {
            headings.addAll(List.of(summary.name() + " gap", "integral"));
            var gaps = summary.byModel(Score::gap);
            var integrals = summary.byModel(Score::integral);
            for (List<String> row : rows) {
                row.add(percent(gaps.getOrDefault(row.get(0), 1.0), 2));
                row.add(fixed(integrals.getOrDefault(row.get(0), 1.0), 3));
            }
        }
        return new TitledTable(
                "Models side by side", "Means over the seeds. No solution counts as a gap of 100%.", headings, rows);
    }

    private static List<String> testRow(ConfigurationScores candidate, String figure, PairedTest test) {
        String direction = test.leansBetter() ? "better" : "worse";
        return row(
                candidate.name(),
                figure,
                fixed(test.baselineMean(), 3),
                fixed(test.candidateMean(), 3),
                test.better(),
                test.worse(),
                test.models() - test.better() - test.worse(),
                significant(test.p(), 2),
                test.p() < SIGNIFICANCE ? direction : "no clear difference");
    }

    private static boolean isOurs(ConfigurationScores summary) {
        return summary.configuration().mode() != Mode.EXTERNAL;
    }

    private static String objective(Score score) {
        return score.last().map(step -> significant(step.objective(), 8)).orElse(TitledTable.NONE);
    }

    private static String bestKnown(Score score) {
        return cell(score.bestKnown(), value -> significant(value, 8));
    }

    private static String range(DescriptiveStatistics spread, int decimals) {
        return fixed(spread.getMin(), decimals) + " to " + fixed(spread.getMax(), decimals);
    }

    private static String cell(OptionalDouble value, DoubleFunction<String> format) {
        return value.isPresent() ? format.apply(value.getAsDouble()) : TitledTable.NONE;
    }

    private static List<String> row(RecordedRun run, Object... cells) {
        return Stream.concat(row(run.model(), run.configuration().name(), run.seed()).stream(), Stream.of(cells))
                .map(String::valueOf)
                .toList();
    }

    private static List<String> row(String label, Object... cells) {
        return Stream.concat(Stream.of(label), Stream.of(cells).map(String::valueOf))
                .toList();
    }

    private static TitledTable table(String title, String note, String headings, Stream<List<String>> rows) {
        return new TitledTable(title, note, List.of(headings.split("\\|", -1)), rows.toList());
    }
}
