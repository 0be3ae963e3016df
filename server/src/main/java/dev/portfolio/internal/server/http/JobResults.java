package dev.portfolio.internal.server.http;

import dev.portfolio.internal.engine.Incumbent;
import dev.portfolio.internal.engine.Reason;
import dev.portfolio.internal.engine.Result;
import dev.portfolio.internal.engine.Status;
import dev.portfolio.internal.server.store.JobOutcome;
import dev.portfolio.internal.server.store.JobSnapshot;
import dev.portfolio.internal.server.store.JobStore.Found;
import dev.portfolio.internal.server.store.StoredIncumbent;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** A job as the result of one run, for the writers that it shares with {@code portfolio run}. It has no statistics. */
final class JobResults {
    private JobResults() {}

    static Result of(JobSnapshot job, @Nullable Found found, List<StoredIncumbent> history) {
        JobOutcome ending = job.ending();
        Double bound = job.evidence().bound();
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
                .trace(history.stream()
                        .map(each -> new Result.Improvement(each.seconds(), each.objective(), each.heuristic(), 0))
                        .toList())
                .workers(job.spec().cores())
                .prices(plan.flatMap(Found::prices))
                .whyNoPrices(plan.map(Found::whyNoPrices).orElse(""))
                .build();
    }

    /** Only the best solution shares the job's status. */
    static String status(JobSnapshot job, @Nullable Found found) {
        return found == null || found.incumbent().equals(job.best()) ? job.status() : "feasible";
    }

    private static Incumbent incumbent(Found found) {
        StoredIncumbent stored = found.incumbent();
        return new Incumbent(stored.seconds(), stored.objective(), stored.heuristic(), found.point());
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
