package dev.portfolio.internal.bench;

import dev.portfolio.internal.bench.campaign.Campaign;
import dev.portfolio.internal.bench.campaign.Instance;
import dev.portfolio.internal.bench.campaign.References;
import dev.portfolio.internal.bench.report.ReportFiles;
import dev.portfolio.internal.bench.report.Tables;
import dev.portfolio.internal.bench.results.Configuration;
import dev.portfolio.internal.bench.results.Configuration.Mode;
import dev.portfolio.internal.bench.results.Configuration.StopAt;
import dev.portfolio.internal.bench.results.Journal;
import dev.portfolio.internal.bench.results.Machine;
import dev.portfolio.internal.bench.run.ColdRun;
import dev.portfolio.internal.bench.score.Scoreboard;
import dev.portfolio.internal.config.Hardware;
import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.config.SettingException;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.model.InputException;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code portfolio bench}. */
@Command(
        name = "bench",
        description = "Run many models under one or more configurations, and report quality, throughput and latency.",
        sortOptions = false,
        abbreviateSynopsis = true,
        subcommands = {
            CompareCommand.class,
            LatencyCommand.class,
            NlpCommand.class,
            BlackboardCommand.class,
            GenerateCommand.class
        },
        footer = {"", "An interrupted campaign goes on where it stopped when the same command is given again."})
public final class BenchCommand implements Callable<Integer> {
    private static final int INTERRUPTED = 130;

    private final String version;

    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "MODEL", description = "Model files, folders of them, or .txt files that list them.")
    private List<Path> paths = new ArrayList<>();

    @Option(names = "--reference", paramLabel = "FILE", description = "Best known values, as CSV or MINLPLib's .solu.")
    private @Nullable Path reference;

    @Option(
            names = "--only",
            split = ",",
            paramLabel = "NAME",
            description = "Keep only these models, or these sets of the reference's column \"sets\".")
    private List<String> only = new ArrayList<>();

    @Option(names = "--out", paramLabel = "DIR", description = "Where the results go. Default: bench-results.")
    private Path out = Path.of("bench-results");

    @Option(names = "--seeds", split = ",", paramLabel = "N", description = "Repeat each run with these. Default: 0.")
    private List<Long> seeds = new ArrayList<>();

    @Option(
            names = "--total-cores",
            paramLabel = "N",
            description = "Run as many models at once as fit in this many cores. Default: one at a time.")
    private @Nullable Integer totalCores;

    @Mixin
    private ConfigurationOptions options;

    /** Takes the product's version, which the results record. */
    public BenchCommand(String version) {
        this.version = version;
    }

    @Override
    public Integer call() throws IOException {
        Campaign campaign = plan();
        Machine machine = Machine.current(version);
        PrintWriter log = spec.commandLine().getErr();
        options.notices().forEach(log::println);
        noteMissingReferences(campaign, log);
        Interruption interruption = new Interruption();
        try (Journal journal = Journal.open(out, machine)) {
            Scoreboard board = Scoreboard.of(campaign.run(journal, log));
            new ReportFiles(board, machine).writeTo(out);
            PrintWriter screen = spec.commandLine().getOut();
            screen.println("\n" + new Tables(board).toText());
            screen.println("The report is " + out.resolve(ReportFiles.HTML) + ", beside the CSV and JSON files.");
            screen.flush();
            return 0;
        } catch (InterruptedException e) {
            log.println(
                    "Interrupted. The finished runs are kept in " + out + ", and the same command goes on from there.");
            log.flush();
            return INTERRUPTED;
        } finally {
            interruption.close();
        }
    }

    private Campaign plan() {
        if (paths.isEmpty()) {
            throw new InputException("Name the models or their folder, as in: portfolio bench models/ --time 20s");
        }
        if (totalCores != null && totalCores < 1) {
            throw new SettingException("--total-cores is " + totalCores + ", but it must be at least 1.");
        }
        List<Configuration> configurations =
                options.configurations(totalCores == null ? Integer.MAX_VALUE : totalCores);
        configurations.forEach(this::requireRunnable);
        References references = reference == null ? References.NONE : References.read(reference);
        return new Campaign(
                Instance.select(Instance.find(paths), only, references),
                configurations,
                seeds.isEmpty() ? List.of(0L) : seeds.stream().distinct().toList(),
                references,
                Optional.ofNullable(totalCores));
    }

    private void requireRunnable(Configuration configuration) {
        if (totalCores != null && configuration.cores() > totalCores) {
            throw new SettingException(configuration.name() + " needs " + configuration.cores()
                    + " cores, but --total-cores is " + totalCores + ". Raise that, or lower --cores.");
        }
        int processors = Hardware.processors();
        if (totalCores != null
                && totalCores > processors
                && configuration.mode() != Mode.EXTERNAL
                && !new Settings(configuration.settings()).get(RunSettings.OVERSUBSCRIBE)) {
            throw new SettingException("--total-cores is " + totalCores + ", but there are " + processors
                    + " processors, so the runs would slow each other. Lower it, or add --set oversubscribe=true.");
        }
        if (configuration.stopAt() == StopAt.BEST && reference == null) {
            throw new SettingException("--stop-at best needs best known values. Add --reference FILE.");
        }
        if (configuration.mode() == Mode.COLD) {
            ColdRun.requireLauncher();
        }
    }

    private void noteMissingReferences(Campaign campaign, PrintWriter log) {
        List<String> missing = campaign.instances().stream()
                .map(Instance::name)
                .filter(name -> campaign.references().valueOf(name).isEmpty())
                .toList();
        if (reference == null) {
            log.println("Without --reference, gaps are measured from the best value that this campaign sees.");
        } else if (!missing.isEmpty()) {
            log.println(reference + " has no value for " + missing.size() + " of the models, such as " + missing.get(0)
                    + ". Their gaps are measured from the best value that this campaign sees.");
        }
    }
}
