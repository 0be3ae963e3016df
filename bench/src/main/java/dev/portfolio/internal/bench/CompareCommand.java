package dev.portfolio.internal.bench;

import dev.portfolio.internal.bench.report.HtmlReport;
import dev.portfolio.internal.bench.report.Tables;
import dev.portfolio.internal.bench.results.Results;
import dev.portfolio.internal.bench.score.Comparison;
import dev.portfolio.internal.bench.score.Scoreboard;
import dev.portfolio.internal.model.io.text.TextFiles;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code portfolio bench compare}. */
@Command(name = "compare", description = "Set two campaigns side by side, with a paired significance test.")
final class CompareCommand implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    @Parameters(index = "0", paramLabel = "A", description = "A campaign's folder or results.json: the baseline.")
    Path first;

    @Parameters(index = "1", paramLabel = "B", description = "The campaign to hold against it.")
    Path second;

    @Option(names = "--report", paramLabel = "FILE.html", description = "Also write the comparison as a report.")
    @Nullable
    Path report;

    @Override
    public Integer call() {
        Results a = Results.read(first);
        Results b = Results.read(second);
        Comparison comparison = Comparison.of(a, b);
        Scoreboard board = comparison.board();
        PrintWriter out = spec.commandLine().getOut();
        out.println("A: " + first + "\nB: " + second + "\n");
        out.print(new Tables(board).comparisonText());
        comparison.caveats().forEach(caveat -> out.println("\nNote: " + caveat));
        out.flush();
        if (report != null) {
            TextFiles.write(report, HtmlReport.render(board, List.of(a.machine(), b.machine())));
        }
        return 0;
    }
}
