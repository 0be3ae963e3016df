package dev.portfolio.internal.server.http;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.portfolio.internal.server.store.HeuristicTotals;
import dev.portfolio.internal.server.store.JobOutcome;
import dev.portfolio.internal.server.store.JobSnapshot;
import dev.portfolio.internal.server.store.JobSpec;
import dev.portfolio.internal.server.store.LogLine;
import dev.portfolio.internal.server.store.StoredIncumbent;
import dev.portfolio.internal.server.store.UnmetRequirement;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The JSON forms that openapi.json describes. Every field is always there, and null if it has no value. */
public final class JobJson {
    private JobJson() {}

    static ObjectNode object() {
        return JsonNodeFactory.instance.objectNode();
    }

    public static ObjectNode job(JobSnapshot job) {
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
                .put("advice", job.advice())
                .put("objective", best == null ? null : (Double) best.objective())
                .put("bound", job.evidence().bound())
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
                .put("turns", job.usage().turns());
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
                        .put("heuristic", incumbent.heuristic());
        return json.put("bound", job.evidence().bound()).put("gap", job.gap(incumbent));
    }

    static ObjectNode statistics(JobSnapshot job) {
        ObjectNode json = object();
        ArrayNode heuristics = json.putArray("heuristics");
        for (HeuristicTotals tally : job.usage().tallies()) {
            heuristics
                    .addObject()
                    .put("name", tally.name())
                    .put("seconds", Math.rint(1000 * tally.seconds()) / 1000)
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
