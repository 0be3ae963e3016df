package dev.portfolio.internal.server.client;

import com.fasterxml.jackson.databind.JsonNode;
import dev.portfolio.internal.config.Durations;
import dev.portfolio.internal.server.messages.Log;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.StreamSupport;

/** Jobs and events as lines for a terminal, with times in the reader's zone. */
public final class JobText {
    private static final DateTimeFormatter MOMENT = DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm", Locale.ROOT);
    private static final DateTimeFormatter SECOND = DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss", Locale.ROOT);

    private static final String NO_LIMIT = "without a limit";

    private JobText() {}

    public static List<String> table(Iterable<JsonNode> jobs) {
        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of(
                "ID", "STATE", "STATUS", "OBJECTIVE", "BOUND", "GAP", "CORES", "PRIORITY", "USED", "LIMIT", "NAME"));
        for (JsonNode job : inOrderOfRunning(jobs)) {
            rows.add(List.of(
                    field(job, "id"),
                    field(job, "state"),
                    field(job, "status"),
                    field(job, "objective"),
                    field(job, "bound"),
                    gap(job),
                    field(job, "cores"),
                    field(job, "priority"),
                    duration(job.path("seconds").asDouble()),
                    limit(job),
                    field(job, "name")));
        }
        StringBuilder format = new StringBuilder();
        for (int column = 0; column < rows.get(0).size() - 1; column++) {
            int at = column;
            format.append("%-"
                    + rows.stream().mapToInt(row -> row.get(at).length()).max().orElseThrow() + "s  ");
        }
        return rows.stream()
                .map(row -> (format + "%s").formatted(row.toArray()))
                .toList();
    }

    /** The running jobs, those that wait in the order of their turns, and the ended ones as they came. */
    private static List<JsonNode> inOrderOfRunning(Iterable<JsonNode> jobs) {
        return StreamSupport.stream(jobs.spliterator(), false)
                .sorted(Comparator.comparingInt(job -> job.hasNonNull("ended")
                        ? Integer.MAX_VALUE
                        : job.path("place").asInt()))
                .toList();
    }

    public static String event(JsonNode event) {
        if (event.path("event").asText().equals("bound")) {
            return progress(event, "bound " + field(event, "bound"), "");
        } else if (event.has("incumbent")) {
            return progress(event, field(event, "objective"), field(event, "heuristic"));
        }
        return String.join(System.lineSeparator(), report(event));
    }

    private static String progress(JsonNode event, String value, String heuristic) {
        return String.format(
                        Locale.ROOT,
                        "%10.2f s  %-30s %-16s %s",
                        event.path("seconds").asDouble(),
                        value,
                        heuristic,
                        event.hasNonNull("gap") ? "gap " + gap(event) : "")
                .stripTrailing();
    }

    /** The summary and all that the job has to say, such as why it has no solution. */
    public static List<String> report(JsonNode job) {
        List<String> lines = new ArrayList<>(List.of(summary(job)));
        job.path("warnings").forEach(warning -> lines.add("Warning: " + warning.asText()));
        job.path("notes").forEach(note -> lines.add(note.asText()));
        if (job.path("repeatable").asBoolean()) {
            lines.add("It is repeatable with release " + field(job, "release") + ", seed "
                    + job.at("/settings/seed").asText("0") + " and --cores " + field(job, "cores") + ".");
        }
        if (job.hasNonNull("explanation")) {
            lines.addAll(("\n" + job.path("explanation").asText().strip() + "\n\n")
                    .lines()
                    .toList());
        } else if (!job.path("violations").isEmpty()) {
            lines.add("At the point that came nearest:");
            job.path("violations").forEach(violation -> lines.add("  " + field(violation, "text")));
        }
        lines.addAll(job.path("advice").asText("").lines().toList());
        return lines.stream().map(Log::printable).toList();
    }

    /** A line of a job's log. */
    public static String logLine(JsonNode line) {
        return SECOND.format(Instant.parse(field(line, "at")).atZone(ZoneId.systemDefault())) + "  "
                + field(line, "text");
    }

    private static String gap(JsonNode json) {
        return json.hasNonNull("gap")
                ? String.format(Locale.ROOT, "%.2f%%", 100 * json.path("gap").asDouble())
                : "-";
    }

    public static String summary(JsonNode job) {
        String subject = "Job " + field(job, "id") + " (" + field(job, "name") + ") ";
        String figures = (job.hasNonNull("objective") ? ", objective " + field(job, "objective") : "")
                + (job.hasNonNull("bound") ? ", bound " + field(job, "bound") : "")
                + (job.hasNonNull("gap") ? ", gap " + gap(job) : "");
        if (!job.hasNonNull("ended")) {
            return subject + "is " + field(job, "state") + " (cores: " + field(job, "cores") + ", " + limit(job) + ")"
                    + figures + ".";
        }
        if (job.path("turns").asInt() == 0) {
            return subject + field(job, "state") + ". " + job.path("message").asText("It never ran.");
        }
        return subject + field(job, "state") + " after "
                + duration(job.path("seconds").asDouble()) + ": "
                + field(job, "status") + figures + " (reason: " + field(job, "reason") + ")."
                + (job.hasNonNull("message") ? " " + field(job, "message") : "")
                + (job.hasNonNull("caveat") ? " " + field(job, "caveat") : "");
    }

    private static String limit(JsonNode job) {
        String end = NO_LIMIT;
        if (job.hasNonNull("until")) {
            Duration window = Duration.between(Instant.now(), Instant.parse(field(job, "until")));
            end = Durations.isUnlimited((double) window.toSeconds()) ? end : "until " + moment(job, "until");
        } else if (!Durations.isUnlimited(job.path("time").asDouble())) {
            end = "for " + duration(job.path("time").asDouble());
        }
        if (job.at("/settings/work").asDouble() > 0) {
            end = "for work " + field(job.path("settings"), "work") + (end.equals(NO_LIMIT) ? "" : ", at most " + end);
        }
        return job.hasNonNull("notBefore") && !job.hasNonNull("started")
                ? "from " + moment(job, "notBefore") + " " + end
                : end;
    }

    private static String moment(JsonNode job, String name) {
        return MOMENT.format(Instant.parse(field(job, name)).atZone(ZoneId.systemDefault()));
    }

    private static String duration(double seconds) {
        long whole = Math.round(seconds);
        if (whole < 120) {
            return String.format(Locale.ROOT, "%.1fs", seconds).replace(".0s", "s");
        }
        return whole < 3600
                ? String.format(Locale.ROOT, "%dm%02ds", whole / 60, whole % 60)
                : String.format(Locale.ROOT, "%dh%02dm", whole / 3600, whole / 60 % 60);
    }

    private static String field(JsonNode json, String name) {
        return Log.printable(json.path(name).asText("-"));
    }
}
