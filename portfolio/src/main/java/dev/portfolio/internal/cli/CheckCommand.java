package dev.portfolio.internal.cli;

import dev.portfolio.internal.cli.log.Wording;
import dev.portfolio.internal.cli.process.Exit;
import dev.portfolio.internal.model.Checker;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.Verdict;
import dev.portfolio.internal.model.io.NlSource;
import dev.portfolio.internal.model.io.PointFiles;
import dev.portfolio.internal.model.io.solution.SavedPoint;
import dev.portfolio.internal.model.io.text.Numbers;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code portfolio check}. */
@Command(
        description = "Check a solution against a model, and name what it breaks.",
        footer = {"", "Exit codes: 0 feasible, 1 not feasible, 2 bad input."})
final class CheckCommand implements Callable<Integer> {
    private static final int MOST_SHOWN = 20;

    @Parameters(index = "0", paramLabel = "MODEL", description = "A .nl, .lp or .mps file, plain or gzipped.")
    private Path modelFile;

    @Parameters(
            index = "1",
            paramLabel = "SOLUTION",
            description = "A solution file, a JSON result, or a table of names and values.")
    private Path solution;

    @Option(names = "--objno", paramLabel = "N", description = "Which objective to evaluate. Default: 1.")
    private int objective = 1;

    @Override
    public Integer call() {
        NlSource source = NlSource.read(modelFile).withObjective(objective);
        Model model = source.parse();
        source.warnings().forEach(Exit::complain);
        SavedPoint saved = PointFiles.read(solution, model);
        saved.warnings().forEach(warning -> Exit.complain(Wording.printable(warning)));
        double[] point = saved.whole(solution.toString(), model);
        Checker checker = new Checker(model);
        Verdict verdict = checker.checkUnrounded(point);
        String value = Double.isNaN(verdict.objective())
                ? "undefined"
                : Numbers.format(model.flipIfMaximising(verdict.objective()));
        System.out.println((verdict.isFeasible() ? "Feasible" : "Not feasible") + ": objective " + value
                + ", worst violation " + Wording.number(verdict.violation(), 3));
        checker.worstViolations(point, MOST_SHOWN)
                .forEach(violation -> System.out.println("  " + Wording.printable(violation.describe())));
        return verdict.isFeasible() ? Exit.FOUND : Exit.NOT_FOUND;
    }
}
