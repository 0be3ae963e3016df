package dev.portfolio.internal.bench.run;

import dev.portfolio.internal.bench.results.Measurement;
import dev.portfolio.internal.bench.results.Results;
import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.engine.Engine;
import dev.portfolio.internal.engine.Request;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.engine.ResultJson;
import dev.portfolio.internal.engine.RunHandle;
import dev.portfolio.internal.model.io.NlSource;
import java.io.IOException;
import java.io.StringWriter;

/** Workers that stay up from run to run. Several threads may use it at once. */
public final class WarmPool implements AutoCloseable {
    private final Engine engine;
    private final Settings allWorkers;

    public WarmPool(int workers) {
        engine = Engine.start(workers);
        allWorkers = Settings.DEFAULTS
                .with(RunSettings.CORES.key(), Integer.toString(workers))
                .with(RunSettings.OVERSUBSCRIBE.key(), "true");
    }

    /** Waits for the workers and has them load the solvers, so that the first model does not pay for it. */
    public void warmUp() throws InterruptedException {
        solve(SampleModels.trivial(), Settings.DEFAULTS.with(RunSettings.FIRST.key(), "true"));
        solve(SampleModels.rugged(), Settings.DEFAULTS.with(RunSettings.TIME.key(), "2s"));
    }

    /** Runs a model on all workers. */
    public Result solve(NlSource source, Settings settings) throws InterruptedException {
        return await(Request.of(source, allWorkers.overriddenBy(settings)));
    }

    public Measurement measure(PreparedRun job) throws IOException, InterruptedException {
        long start = System.nanoTime();
        Result result =
                await(Request.of(job.source(), job.model(), job.settings()).withOrigin(start));
        double wall = TimedProcess.secondsSince(start);
        StringWriter text = new StringWriter();
        ResultJson.write(result, job.source().name(), job.model(), text);
        RunJson json = new RunJson(Results.JSON.readTree(text.toString()));
        return json.measurement(job, wall, json.trace(job));
    }

    @Override
    public void close() {
        engine.close();
    }

    private Result await(Request request) throws InterruptedException {
        try (RunHandle run = engine.submit(request)) {
            Result result = run.await();
            if (Thread.interrupted()) {
                throw new InterruptedException();
            }
            return result;
        }
    }
}
