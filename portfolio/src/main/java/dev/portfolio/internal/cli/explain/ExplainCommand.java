package dev.portfolio.internal.cli.explain;

import dev.portfolio.internal.actors.Coordinator;
import dev.portfolio.internal.cli.process.Exit;
import dev.portfolio.internal.cli.search.Launch;
import dev.portfolio.internal.cli.search.OutputFiles;
import dev.portfolio.internal.config.ExplainSettings;
import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.engine.Explanation;
import dev.portfolio.internal.engine.ExplanationJson;
import dev.portfolio.internal.engine.Request;
import dev.portfolio.internal.engine.Status;
import dev.portfolio.internal.model.io.NlSource;
import dev.portfolio.internal.model.io.text.TextFiles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code portfolio explain}. */
@Command(
        description = "Say why a model has no solution: which rows and bounds conflict, and which rows must give.",
        sortOptions = false,
        footer = {
            "",
            "Ctrl-C ends the search and shows what is known by then.",
            "Exit codes: 0 a conflict is proven or the model has a solution, 1 neither, 2 bad input, 3 a failure of ours."
        })
public final class ExplainCommand implements Callable<Integer> {
    private final Launch launch;
    private Settings settings = Settings.DEFAULTS;
    private volatile @Nullable Coordinator engine;

    @Parameters(paramLabel = "MODEL", description = "A model file, as for run.")
    private Path model;

    @Option(names = "--json", order = 6, paramLabel = "FILE", description = "Write the whole explanation as JSON.")
    private @Nullable Path json;

    @Option(
            names = "--soft",
            order = 4,
            paramLabel = "PATTERN[=WEIGHT]",
            description =
                    "Rows that give before all others, such as 'supply*'. Among them, those of less weight give first. Repeatable.")
    private List<String> soft = new ArrayList<>();

    @Option(names = "--hard", order = 5, paramLabel = "PATTERN", description = "Rows that never give. Repeatable.")
    private List<String> hard = new ArrayList<>();

    public ExplainCommand(Launch launch) {
        this.launch = launch;
    }

    @Option(
            names = "--time",
            order = 1,
            paramLabel = "TIME",
            description = "Wall time at most: 90, 90s, 15m, inf. Default: 60s.")
    void time(String value) {
        settings = settings.with(RunSettings.TIME.key(), value);
    }

    @Option(names = "--cores", order = 2, paramLabel = "N", description = "Workers. Default: one for each processor.")
    void cores(String value) {
        settings = settings.with(RunSettings.CORES.key(), value);
    }

    @Option(names = "--seed", order = 3, paramLabel = "N", description = "The random seed. Default: 0.")
    void seed(String value) {
        settings = settings.with(RunSettings.SEED.key(), value);
    }

    @Override
    public Integer call() {
        settings = settings.with(ExplainSettings.SOFT.key(), String.join(";", soft))
                .with(ExplainSettings.HARD.key(), String.join(";", hard));
        settings.validate(RunSettings.ALL);
        if (json != null) {
            OutputFiles.requireFree(json, OutputFiles.readWith(model));
        }
        try {
            Optional<Request> request = load();
            Coordinator started = engine;
            Explanation explanation = request.isPresent() && started != null
                    ? started.explain(request.get(), launch.interrupted())
                    : new Explanation(
                            Status.UNKNOWN,
                            Optional.empty(),
                            Optional.empty(),
                            List.of("The model was still being loaded."),
                            elapsed());
            String name = String.valueOf(model.getFileName());
            System.out.print(new ExplanationText(name, request.map(Request::model), explanation).toText());
            if (json != null) {
                TextFiles.write(json, ExplanationJson.text(explanation, name, request.map(Request::model)));
            }
            return explanation.status() == Status.UNKNOWN ? Exit.NOT_FOUND : Exit.FOUND;
        } finally {
            Optional.ofNullable(engine).ifPresent(Coordinator::close);
        }
    }

    /** Returns empty if the time is up, or a signal has come, before the model is read. */
    private Optional<Request> load() {
        double budget = settings.get(RunSettings.TIME);
        CompletableFuture<Optional<Request>> loaded = CompletableFuture.supplyAsync(() -> {
            NlSource source = NlSource.read(model);
            engine = Coordinator.start(
                    Math.max(2, RunSettings.workers(settings)), source, settings, budget, launch.actors());
            Request request = Request.of(source, source.parse(), settings);
            source.warnings().forEach(Exit::complain);
            return Optional.of(request.withOrigin(launch.origin()));
        });
        return loaded.applyToEither(launch.interrupted().thenApply(signal -> Optional.empty()), first -> first)
                .completeOnTimeout(Optional.empty(), (long) ((budget - elapsed()) * 1e9), TimeUnit.NANOSECONDS)
                .join();
    }

    private double elapsed() {
        return (System.nanoTime() - launch.origin()) * 1e-9;
    }
}
