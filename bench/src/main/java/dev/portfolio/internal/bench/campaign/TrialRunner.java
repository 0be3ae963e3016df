package dev.portfolio.internal.bench.campaign;

import dev.portfolio.internal.bench.results.Configuration.Mode;
import dev.portfolio.internal.bench.results.Measurement;
import dev.portfolio.internal.bench.results.RecordedRun;
import dev.portfolio.internal.bench.run.ColdRun;
import dev.portfolio.internal.bench.run.ExternalRun;
import dev.portfolio.internal.bench.run.PreparedRun;
import dev.portfolio.internal.bench.run.WarmPool;
import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.io.NlSource;
import dev.portfolio.internal.model.util.Sha256;
import java.io.IOException;
import java.util.Optional;

/**
 * Turns a trial into a run. A model or a solver that fails gives a run with a fault, and the campaign goes on.
 *
 * @param pool present if any trial is warm
 */
record TrialRunner(References references, Optional<WarmPool> pool) {
    /** Ctrl-C reaches child processes too. A run that it cut short waits this long to be abandoned rather than stored. */
    private static final int SIGNAL_MILLIS = 100;

    RecordedRun make(Trial trial) throws InterruptedException {
        Optional<Double> reference = references.valueOf(trial.instance().name());
        NlSource source;
        String digest;
        Model model;
        try {
            source = NlSource.read(trial.instance().file());
            digest = digest(source);
            // Another solver is called through AMPL's protocol.
            source = trial.configuration().mode() == Mode.EXTERNAL ? source.asNl() : source;
            model = source.parse();
        } catch (InputException e) {
            Measurement unread = Measurement.failed(0, String.valueOf(e.getMessage()));
            return run(trial, "", false, System.currentTimeMillis(), unread);
        }
        long startedAt = System.currentTimeMillis();
        Measurement measurement =
                measure(new PreparedRun(source, model, trial.configuration(), trial.seed(), reference));
        if (trial.configuration().mode() != Mode.WARM || !measurement.fault().isEmpty()) {
            Thread.sleep(SIGNAL_MILLIS);
        }
        return run(trial, digest, model.maximises(), startedAt, measurement);
    }

    static String digest(NlSource source) {
        return Sha256.hex(source.bytes());
    }

    private Measurement measure(PreparedRun job) throws InterruptedException {
        try {
            return switch (job.configuration().mode()) {
                case WARM -> pool.orElseThrow().measure(job);
                case COLD -> ColdRun.measure(job);
                case EXTERNAL -> ExternalRun.measure(job);
            };
        } catch (InputException | IOException e) {
            return Measurement.failed(0, String.valueOf(e.getMessage()));
        }
    }

    private RecordedRun run(Trial trial, String digest, boolean maximises, long startedAt, Measurement measurement) {
        String name = trial.instance().name();
        Double reference = references.valueOf(name).orElse(null);
        return new RecordedRun(
                name, digest, maximises, reference, trial.configuration(), trial.seed(), startedAt, measurement);
    }
}
