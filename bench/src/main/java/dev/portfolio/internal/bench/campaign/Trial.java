package dev.portfolio.internal.bench.campaign;

import dev.portfolio.internal.bench.results.Configuration;
import dev.portfolio.internal.bench.results.RecordedRun;

/** A run that is planned. */
public record Trial(Instance instance, Configuration configuration, long seed) {
    RecordedRun.Key key() {
        return new RecordedRun.Key(instance.name(), configuration.name(), seed);
    }
}
