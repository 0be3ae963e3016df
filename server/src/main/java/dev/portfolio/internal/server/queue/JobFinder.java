package dev.portfolio.internal.server.queue;

import dev.portfolio.internal.server.messages.Refusal;
import dev.portfolio.internal.server.store.JobSnapshot;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the job that a user means: by its id, else by its name, else by the start of its id. */
public record JobFinder(JobRegistry registry) {
    /** With fewer characters, a mistyped name would often be the start of some other job's id. */
    private static final int SHORTEST_START = 3;

    private static final int IDS_SHOWN = 5;

    /** A name stands for its latest job. */
    public JobSnapshot find(String text) {
        return meant(text).findFirst().orElseThrow(() -> Refusal.noSuchJob(text));
    }

    /** A name stands for its latest job that has a solution. */
    public JobSnapshot findPlan(String text) {
        return meant(text).filter(job -> job.best() != null).findFirst().orElseGet(() -> find(text));
    }

    /** The latest earlier job of the same name that has a solution, or else the one that the job started from. */
    public Optional<JobSnapshot> previousPlan(JobSnapshot job) {
        return registry.store()
                .previousPlan(job)
                .or(() -> Optional.ofNullable(job.facts().startedFrom()).flatMap(registry::find));
    }

    private Stream<JobSnapshot> meant(String text) {
        Optional<JobSnapshot> exact = registry.find(text);
        if (exact.isPresent()) {
            return exact.stream();
        }
        List<String> named = registry.store().idsNamed(text);
        if (!named.isEmpty() || text.length() < SHORTEST_START) {
            return jobs(named);
        }
        List<String> begun = registry.store().idsStartingWith(text);
        if (begun.size() > 1) {
            throw new Refusal(
                    400,
                    "Several ids start with \"" + text + "\": "
                            + String.join(", ", begun.subList(0, Math.min(IDS_SHOWN, begun.size())))
                            + ". Give more of the id.");
        }
        return jobs(begun);
    }

    private Stream<JobSnapshot> jobs(List<String> ids) {
        return ids.stream().flatMap(id -> registry.find(id).stream());
    }
}
