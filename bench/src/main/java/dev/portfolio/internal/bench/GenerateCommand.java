package dev.portfolio.internal.bench;

import dev.portfolio.internal.config.Setting;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.io.NlWriter;
import dev.portfolio.internal.model.samples.PlanningFamily;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code portfolio bench generate}. */
@Command(name = "generate", description = "Write a planning model of any size as a .nl file, with its names.")
final class GenerateCommand implements Callable<Integer> {
    private static final int MOST_VARIABLES = 5_000_000;

    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "FAMILY", description = "lots, supply, blending or water.")
    private String family;

    @Option(names = "--variables", paramLabel = "N", description = "About how many variables. Default: 10000.")
    private String variables = "10000";

    @Option(names = "--seed", paramLabel = "N", description = "The same seed gives the same data. Default: 0.")
    private long seed;

    @Option(names = "--out", paramLabel = "FILE", description = "Default: FAMILY-N.nl.")
    private @Nullable Path out;

    @Override
    public Integer call() {
        PlanningFamily chosen =
                Setting.choice("FAMILY", PlanningFamily.LOTS, "").parse(family);
        int size = Setting.integer("--variables", 1, 1, MOST_VARIABLES, "").parse(variables);
        Path file = out == null ? Path.of(chosen.name().toLowerCase(Locale.ROOT) + "-" + size + ".nl") : out;
        Model model = chosen.generate(size, seed);
        new NlWriter(model).save(file);
        PrintWriter screen = spec.commandLine().getOut();
        screen.printf(
                Locale.ROOT,
                "Wrote %s: %,d variables, %,d rows.%n",
                file,
                model.variableCount(),
                model.constraints().size());
        screen.flush();
        return 0;
    }
}
