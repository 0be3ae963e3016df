package dev.portfolio.internal.server.store;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.portfolio.internal.config.Settings;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns jobs into rows and back. */
final class JobRows {
    /** A job that has ended has the objective of its clean plan. Until then, a solution must beat the last as it was found. */
    static final String SELECT = """
            SELECT jobs.*, found.number, coalesce(clean.objective, found.objective) AS objective,
                heuristic, seconds, work
            FROM jobs LEFT JOIN incumbents AS found ON found.job = id AND found.number = best
                LEFT JOIN final_plans AS clean ON clean.job = id AND clean.number = best AND ended IS NOT NULL
            """;

    static final ObjectMapper JSON = new ObjectMapper().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);
    private static final TypeReference<JobFacts> FACTS = new TypeReference<>() {};
    private static final TypeReference<Map<String, String>> SETTINGS = new TypeReference<>() {};
    private static final TypeReference<List<HeuristicTotals>> TALLIES = new TypeReference<>() {};

    private static final TypeReference<List<UnmetRequirement>> VIOLATIONS = new TypeReference<>() {};

    private JobRows() {}

    static void insert(SqlConnection session, JobSnapshot job) throws SQLException {
        JobSpec spec = job.spec();
        Duration budget = spec.timing().budget();
        session.update(
                """
                INSERT INTO jobs (id, name, cores, priority, budget, until, not_before, settings, variables,
                    constraints, maximises, submitted, facts) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
                """,
                job.id(),
                spec.name(),
                spec.cores(),
                spec.priority(),
                budget == null ? null : budget.toMillis(),
                millis(spec.timing().until()),
                millis(spec.timing().notBefore()),
                JSON.valueToTree(spec.settings().values()).toString(),
                spec.variables(),
                spec.constraints(),
                spec.maximises(),
                millis(job.submitted()),
                JSON.valueToTree(job.facts()).toString());
    }

    static void update(SqlConnection session, JobSnapshot job) throws SQLException {
        session.update(
                """
                UPDATE jobs SET state = ?, started = ?, turns = ?, used = ?, tallies = ?, best = ?, bound = ?,
                    violations = ?, facts = ? WHERE id = ?
                """,
                job.state().label(),
                millis(job.usage().started()),
                job.usage().turns(),
                job.usage().time().toMillis(),
                JSON.valueToTree(job.usage().tallies()).toString(),
                job.incumbents(),
                job.evidence().bound(),
                JSON.valueToTree(job.evidence().violations()).toString(),
                JSON.valueToTree(job.facts()).toString(),
                job.id());
        JobOutcome ending = job.ending();
        if (ending != null) {
            session.update(
                    "UPDATE jobs SET ended = ?, status = ?, reason = ?, message = ? WHERE id = ?",
                    millis(ending.at()),
                    ending.status(),
                    ending.reason(),
                    ending.message(),
                    job.id());
        }
    }

    static JobSnapshot job(ResultSet row) throws SQLException {
        Instant ended = instant(row, "ended");
        return new JobSnapshot(
                row.getString("id"),
                spec(row),
                Instant.ofEpochMilli(row.getLong("submitted")),
                JobState.of(row.getString("state")),
                new JobSnapshot.Usage(
                        instant(row, "started"),
                        row.getInt("turns"),
                        Duration.ofMillis(row.getLong("used")),
                        json(row, "tallies", TALLIES)),
                row.getObject("number") == null ? null : incumbent(row),
                new Evidence(
                        row.getObject("bound") == null ? null : row.getDouble("bound"),
                        json(row, "violations", VIOLATIONS)),
                json(row, "facts", FACTS),
                ended == null
                        ? null
                        : new JobOutcome(
                                ended,
                                row.getString("status"),
                                row.getString("reason"),
                                row.getString("message"),
                                row.getString("caveat")));
    }

    static StoredIncumbent incumbent(ResultSet row) throws SQLException {
        return new StoredIncumbent(
                row.getInt("number"),
                row.getDouble("objective"),
                row.getString("heuristic"),
                row.getDouble("seconds"),
                row.getDouble("work"));
    }

    private static JobSpec spec(ResultSet row) throws SQLException {
        Duration budget = row.getObject("budget") == null ? null : Duration.ofMillis(row.getLong("budget"));
        return new JobSpec(
                row.getString("name"),
                row.getInt("cores"),
                row.getInt("priority"),
                new Timing(budget, instant(row, "until"), instant(row, "not_before")),
                new Settings(json(row, "settings", SETTINGS)),
                row.getInt("variables"),
                row.getInt("constraints"),
                row.getBoolean("maximises"));
    }

    private static <T> T json(ResultSet row, String column, TypeReference<T> type) throws SQLException {
        try {
            return JSON.readValue(row.getString(column), type);
        } catch (JsonProcessingException e) {
            throw new SQLException("the " + column + " of job " + row.getString("id") + " are damaged", e);
        }
    }

    private static @Nullable Instant instant(ResultSet row, String column) throws SQLException {
        return row.getObject(column) == null ? null : Instant.ofEpochMilli(row.getLong(column));
    }

    private static @Nullable Long millis(@Nullable Instant instant) {
        return instant == null ? null : instant.toEpochMilli();
    }
}
