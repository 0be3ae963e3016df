package dev.portfolio.internal.bench;

import dev.portfolio.internal.bench.report.Tables;
import dev.portfolio.internal.bench.run.SampleModels;
import dev.portfolio.internal.bench.run.WarmPool;
import dev.portfolio.internal.bench.score.Gap;
import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.config.SettingException;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.engine.Latency;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.model.io.NlSource;
import dev.portfolio.internal.model.io.text.Numbers;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code portfolio bench latency}. */
@Command(
        name = "latency",
        description = "Measure how fast warm workers turn a trivial model round, and how fast they share solutions.")
final class LatencyCommand implements Callable<Integer> {
    private static final int DIGITS = 3;

    /** Most solutions come early in a search, so many short searches give more samples than one long one. */
    private static final double SEARCH_SECONDS = 1;

    @Spec
    private CommandSpec spec;

    @Parameters(arity = "0..1", paramLabel = "MODEL", description = "The model to search. Default: a generated one.")
    private @Nullable Path model;

    @Option(names = "--cores", paramLabel = "N", description = "Workers. Default: one for each processor.")
    private String cores = "0";

    @Option(names = "--runs", paramLabel = "N", description = "How often to solve the trivial model. Default: 100.")
    private int runs = 100;

    @Option(names = "--time", paramLabel = "TIME", description = "How long to search, in all. Default: 10s.")
    private String time = "10s";

    @Override
    public Integer call() throws InterruptedException {
        if (runs < 1) {
            throw new SettingException("--runs is " + runs + ", but it must be at least 1.");
        }
        Settings asked = Settings.DEFAULTS.with(RunSettings.CORES.key(), cores);
        int workers = RunSettings.workers(asked);
        double seconds = RunSettings.TIME.parse(time);
        NlSource source = model == null ? SampleModels.rugged() : NlSource.read(model);
        RunSettings.capNotice(asked).ifPresent(spec.commandLine().getErr()::println);
        List<List<String>> rows = new ArrayList<>();
        try (WarmPool pool = new WarmPool(workers)) {
            pool.warmUp();
            search(pool, source, seconds).forEach((kind, histogram) -> {
                if (histogram.getTotalCount() > 0) {
                    rows.add(Tables.latencyRow(source.stem(), kind.label(), histogram));
                }
            });
            rows.add(Tables.latencyRow("trivial", "turn-round", turnRound(pool)));
        }
        PrintWriter out = spec.commandLine().getOut();
        out.println(Tables.latency("model", rows).toText());
        out.println("Turn-round is from handing a model over to having its optimum and the end of the run.");
        out.println(
                workers > 1
                        ? "Relay is from one worker's find until another has it."
                        : "One worker has nobody to relay solutions to.");
        out.flush();
        return 0;
    }

    private Histogram turnRound(WarmPool pool) throws InterruptedException {
        NlSource trivial = SampleModels.trivial();
        String target = Numbers.format(new Gap(SampleModels.TRIVIAL_OPTIMUM, false).target());
        Histogram micros = new Histogram(DIGITS);
        for (int run = 0; run < runs; run++) {
            long start = System.nanoTime();
            Result result = pool.solve(trivial, seeded(run).with(RunSettings.TARGET.key(), target));
            micros.recordValue(TimeUnit.NANOSECONDS.toMicros(System.nanoTime() - start));
            if (result.best().isEmpty()) {
                throw new IllegalStateException("The trivial model was not solved. " + result.detail());
            }
        }
        return micros;
    }

    private static Map<Latency, Histogram> search(WarmPool pool, NlSource source, double seconds)
            throws InterruptedException {
        Map<Latency, Histogram> merged = new EnumMap<>(Latency.class);
        String budget = Numbers.format(Math.min(seconds, SEARCH_SECONDS));
        double spent = 0;
        for (int run = 0; spent < seconds; run++) {
            Result result = pool.solve(source, seeded(run).with(RunSettings.TIME.key(), budget));
            result.latencies()
                    .forEach((kind, histogram) -> merged.computeIfAbsent(kind, absent -> new Histogram(DIGITS))
                            .add(histogram));
            spent += result.seconds();
        }
        return merged;
    }

    private static Settings seeded(int seed) {
        return Settings.DEFAULTS.with(RunSettings.SEED.key(), Integer.toString(seed));
    }
}
