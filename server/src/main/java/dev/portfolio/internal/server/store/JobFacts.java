package dev.portfolio.internal.server.store;

import dev.portfolio.internal.engine.Planning;
import dev.portfolio.internal.engine.Provenance;
import dev.portfolio.internal.model.io.NlSource;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a job says of itself beside its figures. The database holds it as one JSON object under these names, so a new fact needs no
 * new schema, but must have a meaning when it is missing.
 *
 * @param startedFrom the job whose plan was the start
 * @param warnings sentences that the user must not miss
 * @param release that of its latest turn; null before the first, and if a release that did not record it ended the job
 * @param work the units of each worker, over all turns
 * @param planning what the last turn said of the best solution
 * @param explanation why there is no solution, as {@code portfolio explain} prints it
 * @param explaining whether it has ended, and its explanation is still to come
 */
public record JobFacts(
        @Nullable String startedFrom,
        List<String> warnings,
        @Nullable String modelSha256,
        @Nullable String release,
        double work,
        boolean repeatable,
        Planning planning,
        @Nullable String explanation,
        boolean explaining) {
    public static final JobFacts NONE = submitted(null, List.of(), null);

    public JobFacts {
        warnings = Objects.requireNonNullElse(warnings, List.of());
        planning = Objects.requireNonNullElse(planning, Planning.NONE);
    }

    public static JobFacts submitted(
            @Nullable String startedFrom, List<String> warnings, @Nullable String modelSha256) {
        return new JobFacts(startedFrom, warnings, modelSha256, null, 0, false, Planning.NONE, null, false);
    }

    public JobFacts warnedOf(String warning) {
        List<String> all =
                Stream.concat(warnings.stream(), Stream.of(warning)).distinct().toList();
        return new JobFacts(
                startedFrom, all, modelSha256, release, work, repeatable, planning, explanation, explaining);
    }

    /** The model is hashed only if the release that took the job did not. */
    public JobFacts runByThisRelease(NlSource model) {
        String hash = modelSha256 == null ? model.sha256() : modelSha256;
        return new JobFacts(
                startedFrom, warnings, hash, Provenance.RELEASE, work, false, planning, explanation, explaining);
    }

    public JobFacts searched(double workInAll, boolean canBeRepeated, Planning ofTheBest) {
        return new JobFacts(
                startedFrom,
                warnings,
                modelSha256,
                release,
                workInAll,
                canBeRepeated,
                ofTheBest,
                explanation,
                explaining);
    }

    public JobFacts explainedBy(String text) {
        return new JobFacts(startedFrom, warnings, modelSha256, release, work, repeatable, planning, text, explaining);
    }

    public JobFacts awaitingExplanation(boolean awaiting) {
        return new JobFacts(
                startedFrom, warnings, modelSha256, release, work, repeatable, planning, explanation, awaiting);
    }
}
