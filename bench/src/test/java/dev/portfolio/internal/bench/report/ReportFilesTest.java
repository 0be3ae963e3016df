package dev.portfolio.internal.bench.report;

import static dev.portfolio.internal.bench.Runs.MACHINE;
import static dev.portfolio.internal.bench.Runs.configuration;
import static dev.portfolio.internal.bench.Runs.found;
import static dev.portfolio.internal.bench.Runs.nlpSolves;
import static dev.portfolio.internal.bench.Runs.run;
import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.bench.results.RecordedRun;
import dev.portfolio.internal.bench.results.Results;
import dev.portfolio.internal.bench.score.Scoreboard;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.HistogramLogReader;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportFilesTest {
    private final List<RecordedRun> runs = List.of(
            run("=<b>mill, old", "a", found(2, 125)),
            run("kiln", configuration("a", 1), 0, 5000, nlpSolves(10, 20, 900)));

    @TempDir
    Path folder;

    @BeforeEach
    void write() throws IOException {
        new ReportFiles(Scoreboard.of(runs), MACHINE).writeTo(folder);
    }

    @Test
    void theCsvHasARowForEachRunThatASpreadsheetWillNotEvaluate() throws IOException {
        assertThat(Files.readAllLines(folder.resolve("runs.csv")))
                .containsExactly(
                        "version,model,configuration,seed,status,objective,bestKnown,gap,first,last,integral,wall,"
                                + "firstHeuristic,bestHeuristic,fault",
                        "1,\"'=<b>mill, old\",a,0,feasible,125.0,100.0,0.2,2.0,2.0,0.36,10.0,pump,pump,",
                        "1,kiln,a,0,unknown,,100.0,1.0,,,1.0,10.0,,,");
    }

    @Test
    void theJsonCanBeReadBackForAComparison() {
        assertThat(Results.read(folder.resolve(Results.FILE))).isEqualTo(new Results(MACHINE, runs));
    }

    @Test
    void hdrHistogramReadsTheLog() throws IOException {
        try (HistogramLogReader log =
                new HistogramLogReader(folder.resolve("latency.hlog").toFile())) {
            Histogram interval = (Histogram) log.nextIntervalHistogram();
            assertThat(interval.getTag()).isEqualTo("a/nlp");
            assertThat(interval.getTotalCount()).isEqualTo(3);
            assertThat(interval.getMaxValue()).isEqualTo(900);
            assertThat(interval.getEndTimeStamp() - interval.getStartTimeStamp())
                    .isEqualTo(10_000);
        }
    }

    @Test
    void theReportStandsAloneAndShowsNamesAsText() {
        assertThat(folder.resolve(ReportFiles.HTML))
                .content()
                .contains("Performance profile", "Gap over time", "Latency: nlp", "Test CPU", "=&lt;b&gt;mill")
                .doesNotContain("<b>", "http", "src=", "NaN", "Infinity");
    }
}
