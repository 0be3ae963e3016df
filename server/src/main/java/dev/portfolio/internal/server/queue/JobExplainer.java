package dev.portfolio.internal.server.queue;

import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.engine.Explanation;
import dev.portfolio.internal.engine.ExplanationJson;
import dev.portfolio.internal.engine.Request;
import dev.portfolio.internal.engine.Status;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.server.messages.JsonText;
import dev.portfolio.internal.server.store.Documents;
import dev.portfolio.internal.server.store.JobSnapshot;
import dev.portfolio.internal.server.store.StoreException;
import dev.portfolio.internal.server.store.UnmetRequirement;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;

/** Finds out why a job has no solution, as {@code portfolio explain} would. */
record JobExplainer(TurnTools tools) {
    private static final Duration SHORTEST = Duration.ofSeconds(20);
    private static final Duration LONGEST = Duration.ofMinutes(2);

    /** The job's choice of heuristics, its limits and its start have no say in what is wrong with its model. */
    private static final Set<String> SETTINGS_KEPT = Set.of("seed", "memory", "explain.soft", "explain.hard");

    /** A model that was searched for longer is given longer. */
    static Duration timeFor(JobSnapshot job) {
        return Collections.min(
                List.of(LONGEST, Collections.max(List.of(SHORTEST, job.usage().time()))));
    }

    /** Returns empty if that fails, which must not fail the job. */
    Optional<Explained> explain(JobSnapshot job, int cores, Duration time, CompletionStage<?> stop) {
        long origin = System.nanoTime();
        Map<String, String> values = new HashMap<>(job.spec().settings().values());
        values.keySet().retainAll(SETTINGS_KEPT);
        Settings settings = new Settings(values)
                .with(RunSettings.CORES.key(), Integer.toString(cores))
                .with(RunSettings.OVERSUBSCRIBE.key(), "true")
                .with(RunSettings.TIME.key(), time.toMillis() + "ms");
        try {
            return tools.registry().store().inputs(job.id()).map(inputs -> {
                Request request =
                        Request.of(inputs.source(job.spec().name()), settings).withOrigin(origin);
                return new Explained(request.model(), tools.engine().explain(request, stop));
            });
        } catch (RuntimeException | OutOfMemoryError e) {
            tools.log().bug("explaining job " + job.id(), e);
            return Optional.empty();
        }
    }

    /** An explanation, and the model that it speaks of. */
    record Explained(Model model, Explanation why) {
        boolean saysSomething() {
            return why.conflict().isPresent() || why.nearest().isPresent();
        }
    }

    /** Stores the whole explanation, and returns the job with its text. The plan of least violation is its nearest point. */
    JobSnapshot record(JobSnapshot job, Explained found) {
        String name = job.spec().name();
        Explanation why = found.why();
        try {
            String json = ExplanationJson.text(why, name, Optional.of(found.model()));
            tools.registry().store().documents().save(job.id(), Documents.EXPLANATION, JsonText.parse(json));
        } catch (StoreException noRoom) {
            // The text says the most of it.
        }
        String text = why.status() != Status.FEASIBLE
                ? tools.presenter().explanation(name, found.model(), why)
                : "The model itself has a solution, which the job's JSON holds under explanation. "
                        + (job.facts().planning().restricted()
                                ? "None was found close enough to the start: raise max-changes, or freeze less."
                                : "Give the search more time or more heuristics.");
        JobSnapshot told = job.withFacts(job.facts().explainedBy(text));
        return why.nearest()
                .map(plan -> told.withViolations(UnmetRequirement.worstAt(plan.point(), found.model())))
                .orElse(told);
    }
}
