package dev.portfolio.internal.server.http;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.portfolio.internal.engine.Planning;
import dev.portfolio.internal.server.store.HeuristicTotals;
import dev.portfolio.internal.server.store.JobFacts;
import dev.portfolio.internal.server.store.JobOutcome;
import dev.portfolio.internal.server.store.JobSnapshot;
import dev.portfolio.internal.server.store.JobSpec;
import dev.portfolio.internal.server.store.JobState;
import dev.portfolio.internal.server.store.LogLine;
import dev.portfolio.internal.server.store.StoredIncumbent;
import dev.portfolio.internal.server.store.UnmetRequirement;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The JSON forms that openapi.json describes. Every field is always there, and null if it has no value. */
final class JobJson {
    private JobJson() {}

    static ObjectNode object() {
        return JsonNodeFactory.instance.objectNode();
    }

    /** The previous job is the latest earlier one with a plan. */
    static ObjectNode job(JobSnapshot job, Optional<JobSnapshot> previous) {
        JobSpec spec = job.spec();
        StoredIncumbent best = job.best();
        JobOutcome ending = job.ending();
        Duration budget = spec.timing().budget();
        ObjectNode json = object().put("id", job.id())
                .put("name", spec.name())
                .put("state", job.state().label())
                .put("status", job.status())
                .put("reason", ending == null ? null : ending.reason())
                .put("message", ending == null ? null : ending.message())
                .put("caveat", ending == null ? null : ending.caveat())
                .put("advice", advice(job, previous))
                .put("objective", objective(job))
                .put("bound", job.bound())
                .put("gap", job.gap(best))
                .put("incumbents", job.incumbents())
                .put("sense", spec.maximises() ? "max" : "min")
                .put("variables", spec.variables())
                .put("constraints", spec.constraints())
                .put("cores", spec.cores())
                .put("priority", spec.priority())
                .put("time", budget == null ? null : (Double) seconds(budget))
                .put("until", text(spec.timing().until()))
                .put("notBefore", text(spec.timing().notBefore()))
                .put("submitted", text(job.submitted()))
                .put("started", text(job.usage().started()))
                .put("ended", ending == null ? null : text(ending.at()))
                .put("seconds", seconds(job.usage().time()))
                .put("turns", job.usage().turns())
                .putNull("place")
                .putNull("previous");
        previous.ifPresent(
                earlier -> json.putObject("previous").put("id", earlier.id()).put("objective", objective(earlier)));
        addFacts(json, job.facts());
        ArrayNode violations = json.putArray("violations");
        for (UnmetRequirement each : job.evidence().violations()) {
            violations
                    .addObject()
                    .put("kind", each.kind())
                    .put("name", each.name())
                    .put("value", each.value())
                    .put("lower", each.lower())
                    .put("upper", each.upper())
                    .put("amount", each.amount())
                    .put("text", each.text());
        }
        new TreeMap<>(spec.settings().values()).forEach(json.putObject("settings")::put);
        return json;
    }

    private static void addFacts(ObjectNode json, JobFacts facts) {
        Planning planning = facts.planning();
        json.put("startedFrom", facts.startedFrom())
                .put("explanation", facts.explanation())
                .put("explaining", facts.explaining())
                .put("release", facts.release())
                .put("modelSha256", facts.modelSha256())
                .put("work", rounded(facts.work()))
                .put("repeatable", facts.repeatable())
                .put("changes", planning.changes())
                .put("restricted", planning.restricted())
                .put(
                        "poolStatus",
                        planning.pool() == null ? null : planning.pool().label());
        ArrayNode goals = json.putArray("goals");
        planning.goals()
                .forEach(goal -> goals.addObject()
                        .put("objno", goal.objno())
                        .put("value", goal.value())
                        .put("proven", goal.proven()));
        planning.notes().forEach(json.putArray("notes")::add);
        facts.warnings().forEach(json.putArray("warnings")::add);
    }

    /** What to do next, for a job that has ended without a plan. */
    static @Nullable String advice(JobSnapshot job, Optional<JobSnapshot> previous) {
        if (job.best() != null || !job.hasEnded()) {
            return null;
        }
        List<String> sentences = new ArrayList<>();
        previous.ifPresent(good ->
                sentences.add("The last good plan is that of job %1$s: portfolio result %1$s".formatted(good.id())));
        if (job.facts().explaining()) {
            sentences.add(
                    "The daemon will find out why on idle cores, and then this shows it: portfolio result " + job.id());
        } else if (job.state() != JobState.FAILED && job.usage().turns() > 0) {
            String purpose = job.facts().explanation() == null
                    ? "To see which rows conflict"
                    : "To look for longer, or to say which rows may give";
            sentences.add("%2$s: portfolio result %1$s --model %1$s.nl && portfolio explain %1$s.nl"
                    .formatted(job.id(), purpose));
        }
        return sentences.isEmpty() ? null : String.join("\n", sentences);
    }

    private static @Nullable Double objective(JobSnapshot job) {
        StoredIncumbent best = job.best();
        return best == null ? null : best.objective();
    }

    private static double rounded(double amount) {
        return Math.rint(1000 * amount) / 1000;
    }

    /** A solution, measured against the bound that the job has now. Without one, its fields are null. */
    static ObjectNode incumbent(JobSnapshot job, @Nullable StoredIncumbent incumbent) {
        ObjectNode json = incumbent == null
                ? object().putNull("incumbent")
                        .putNull("seconds")
                        .putNull("objective")
                        .putNull("heuristic")
                : object().put("incumbent", incumbent.number())
                        .put("seconds", incumbent.seconds())
                        .put("objective", incumbent.objective())
                        .put("heuristic", incumbent.heuristic())
                        .put("work", rounded(incumbent.work()));
        return json.put("bound", job.bound()).put("gap", job.gap(incumbent));
    }

    static ObjectNode statistics(JobSnapshot job) {
        ObjectNode json = object();
        ArrayNode heuristics = json.putArray("heuristics");
        for (HeuristicTotals tally : job.usage().tallies()) {
            heuristics
                    .addObject()
                    .put("name", tally.name())
                    .put("seconds", rounded(tally.seconds()))
                    .put("slices", tally.slices())
                    .put("improved", tally.improved());
        }
        return json;
    }

    static ArrayNode log(List<LogLine> lines) {
        ArrayNode json = object().arrayNode();
        lines.forEach(line -> json.addObject().put("at", text(line.at())).put("text", line.text()));
        return json;
    }

    private static double seconds(Duration duration) {
        return duration.toMillis() / 1000.0;
    }

    private static @Nullable String text(@Nullable Instant moment) {
        return moment == null ? null : moment.truncatedTo(ChronoUnit.MILLIS).toString();
    }
}
