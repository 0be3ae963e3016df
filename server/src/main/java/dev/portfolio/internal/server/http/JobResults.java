package dev.portfolio.internal.server.http;

import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.engine.Incumbent;
import dev.portfolio.internal.engine.Planning;
import dev.portfolio.internal.engine.Provenance;
import dev.portfolio.internal.engine.Reason;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.engine.Status;
import dev.portfolio.internal.model.io.text.Numbers;
import dev.portfolio.internal.server.store.Documents;
import dev.portfolio.internal.server.store.JobOutcome;
import dev.portfolio.internal.server.store.JobSnapshot;
import dev.portfolio.internal.server.store.JobStore;
import dev.portfolio.internal.server.store.JobStore.Found;
import dev.portfolio.internal.server.store.SearchStatistics;
import dev.portfolio.internal.server.store.StoredIncumbent;
import dev.portfolio.internal.server.store.Timing;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A job as the result of one run, for the writers that it shares with {@code portfolio run}.  */
final class JobResults {
    /** Cleaning changes an objective by less than this gap. */
    private static final double SAME_SOLUTION = 1e-6;

    private JobResults() {}

    /** Has the one solution, but no history and no statistics. */
    static Result of(JobSnapshot job, @Nullable Found found) {
        JobOutcome ending = job.ending();
        Double bound = job.bound();
        Optional<Found> plan = Optional.ofNullable(found);
        return Result.builder(Status.valueOf(status(job, found).toUpperCase(Locale.ROOT)), reason(job))
                .detail(
                        ending == null
                                ? ""
                                : (Objects.toString(ending.message(), "") + " " + Objects.toString(ending.caveat(), ""))
                                        .strip())
                .seconds(job.usage().time().toMillis() / 1000.0)
                .pool(plan.map(JobResults::incumbent).stream().toList())
                .bound(bound == null ? OptionalDouble.empty() : OptionalDouble.of(bound))
                .workers(job.spec().cores())
                .prices(plan.flatMap(Found::prices))
                .whyNoPrices(plan.map(Found::whyNoPrices).orElse(""))
                .work(job.facts().work())
                .repeatable(job.facts().repeatable())
                .provenance(provenance(job))
                .planning(isBest(job, found) ? job.facts().planning() : Planning.NONE)
                .build();
    }

    /** Has all that the store knows. Only the best solution comes with the runners-up. */
    static Result whole(JobSnapshot job, @Nullable Found found, JobStore store) {
        Result result = of(job, found);
        SearchStatistics search =
                store.documents().find(job.id(), Documents.STATISTICS).orElse(SearchStatistics.NONE);
        List<Found> others = found != null && isBest(job, found) ? store.alternatives(job.id()) : List.of();
        return result.toBuilder()
                .pool(Stream.concat(result.pool().stream(), others.stream().map(JobResults::incumbent))
                        .toList())
                .trace(store.incumbents(job.id(), 0, job.incumbents()).stream()
                        // The job has its last solution without the noise.
                        .map(each -> each.number() == job.incumbents() ? Objects.requireNonNull(job.best()) : each)
                        .map(each ->
                                new Result.Improvement(each.seconds(), each.objective(), each.heuristic(), each.work()))
                        .toList())
                .heuristics(search.heuristics())
                .timeline(search.timeline())
                .latencies(search.histograms())
                .workers(search.workers() > 0 ? search.workers() : result.workers())
                .workersLost(search.workersLost())
                .peakWorkerBytes(search.peakWorkerBytes())
                .build();
    }

    /** The settings are those with which {@code portfolio run} would do the same. */
    private static Optional<Provenance> provenance(JobSnapshot job) {
        String release = job.facts().release();
        Instant started = job.usage().started();
        if (release == null || started == null) {
            return Optional.empty();
        }
        Settings settings = job.spec()
                .settings()
                .with(RunSettings.CORES.key(), Integer.toString(job.spec().cores()));
        Duration time = job.spec().timing().left(Duration.ZERO, started);
        if (!time.equals(Timing.UNLIMITED) || !job.spec().countsWork()) {
            settings =
                    settings.with(RunSettings.TIME.key(), Numbers.format(Math.max(1, time.toMillis()) / 1000.0) + "s");
        }
        return Optional.of(new Provenance(
                release,
                settings,
                Objects.toString(job.facts().modelSha256(), ""),
                started.truncatedTo(ChronoUnit.SECONDS)));
    }

    private static boolean isBest(JobSnapshot job, @Nullable Found found) {
        StoredIncumbent best = job.best();
        return found == null
                || (best != null
                        && found.incumbent().number() == best.number()
                        && found.incumbent().seconds() == best.seconds()
                        && Result.gap(best.objective(), found.incumbent().objective()) <= SAME_SOLUTION);
    }

    /** Only the best solution shares the job's status. */
    static String status(JobSnapshot job, @Nullable Found found) {
        return isBest(job, found) ? job.status() : "feasible";
    }

    private static Incumbent incumbent(Found found) {
        StoredIncumbent stored = found.incumbent();
        return new Incumbent(stored.seconds(), stored.objective(), stored.heuristic(), found.point(), stored.work());
    }

    /** The daemon's own reasons are all failures, and a job that has not ended is looked at in passing. */
    private static Reason reason(JobSnapshot job) {
        JobOutcome ending = job.ending();
        return ending == null
                ? Reason.INTERRUPTED
                : Arrays.stream(Reason.values())
                        .filter(each -> each.label().equals(ending.reason()))
                        .findFirst()
                        .orElse(Reason.FAILED);
    }
}
