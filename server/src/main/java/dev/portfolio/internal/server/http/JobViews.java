package dev.portfolio.internal.server.http;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.util.NamePatterns;
import dev.portfolio.internal.server.diff.PlanDiff;
import dev.portfolio.internal.server.messages.Refusal;
import dev.portfolio.internal.server.queue.Dispatcher;
import dev.portfolio.internal.server.queue.JobFinder;
import dev.portfolio.internal.server.store.JobSnapshot;
import dev.portfolio.internal.server.store.JobState;
import dev.portfolio.internal.server.store.StoreException;
import java.util.List;
import java.util.Optional;

/** Jobs as clients see them: with their places in the queue and in the series of their name. */
record JobViews(Dispatcher dispatcher, JobFinder finder, SolutionFiles solutions) {
    ObjectNode of(JobSnapshot job) {
        return placed(job, job.state() == JobState.QUEUED ? dispatcher.line() : List.of());
    }

    ArrayNode of(List<JobSnapshot> jobs) {
        List<String> line = dispatcher.line();
        ArrayNode json = JobJson.object().arrayNode();
        jobs.forEach(job -> json.add(placed(job, line)));
        return json;
    }

    /** Adds how many variables have changed since the previous plan, which takes both models to work out. */
    ObjectNode withChanges(JobSnapshot job) {
        ObjectNode json = JobJson.job(job, Optional.empty());
        try {
            Optional<JobSnapshot> previous = finder.previousPlan(job);
            json = JobJson.job(job, previous);
            if (previous.isPresent() && job.best() != null) {
                PlanDiff diff =
                        new PlanDiff(solutions.plan(previous.get()), solutions.plan(job), NamePatterns.parse(""));
                json.withObjectProperty("previous")
                        .set("changes", diff.toJson(0).path("counts"));
            }
        } catch (Refusal | InputException | StoreException | OutOfMemoryError incomparable) {
            // The end of a job must be told all the same.
        }
        return json;
    }

    private ObjectNode placed(JobSnapshot job, List<String> line) {
        int place = job.state() == JobState.QUEUED ? line.indexOf(job.id()) + 1 : 0;
        return JobJson.job(job, finder.previousPlan(job)).put("place", place == 0 ? null : place);
    }
}
