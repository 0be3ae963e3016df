package dev.portfolio.internal.bench.results;

import org.jspecify.annotations.Nullable;

/**
 * One model solved under one configuration with one seed: a row of a campaign.
 *
 * @param digest the SHA-256 of the model's text, or empty if it could not be read
 * @param reference the best known value that the user gave, if any
 * @param startedAt milliseconds since 1970
 */
public record RecordedRun(
        String model,
        String digest,
        boolean maximises,
        @Nullable Double reference,
        Configuration configuration,
        long seed,
        long startedAt,
        Measurement measurement) {

    /** What tells the runs of a campaign apart. */
    public record Key(String model, String configuration, long seed) {}

    public Key key() {
        return new Key(model, configuration.name(), seed);
    }

    public RecordedRun withReference(@Nullable Double value) {
        return new RecordedRun(model, digest, maximises, value, configuration, seed, startedAt, measurement);
    }

    public RecordedRun renamed(String name) {
        Configuration renamed = configuration.withCores(name, configuration.cores());
        return new RecordedRun(model, digest, maximises, reference, renamed, seed, startedAt, measurement);
    }
}
