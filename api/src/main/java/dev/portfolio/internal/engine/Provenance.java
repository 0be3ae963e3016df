package dev.portfolio.internal.engine;

import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.model.io.NlSource;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/**
 * What an audit needs to make a run again.
 *
 * @param settings those that the user gave
 * @param modelSha256 of the model's file as it lies on the disk, in hexadecimal; empty if it was never read
 * @param date when the run began
 */
public record Provenance(String release, Settings settings, String modelSha256, Instant date) {
    /** A constant, so that it survives repacking into a user's jar. A test holds it to the build's version. */
    public static final String RELEASE = "0.1.0";

    /** For a run that begins now. It reads the whole file. */
    public static Provenance of(NlSource source, Settings settings) {
        Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS);
        return new Provenance(RELEASE, settings, source.sha256(), now);
    }

    public long seed() {
        return settings.get(RunSettings.SEED);
    }

    public Provenance withSettings(Settings given) {
        return new Provenance(release, given, modelSha256, date);
    }
}
