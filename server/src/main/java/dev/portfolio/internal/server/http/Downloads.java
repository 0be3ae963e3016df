package dev.portfolio.internal.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.server.messages.Refusal;
import dev.portfolio.internal.server.store.JobInputs;
import dev.portfolio.internal.server.store.JobSnapshot;
import dev.portfolio.internal.server.store.JobStore;
import dev.portfolio.internal.server.store.JobStore.Found;
import io.javalin.http.Context;
import java.net.URLEncoder;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Answers the requests for a job's files. */
record Downloads(JobStore store, SolutionFiles solutions, StoredModels models) {
    private static final String TEXT = "text/plain; charset=utf-8";
    private static final String CSV = "text/csv; charset=utf-8";
    private static final Map<String, String> ENDINGS = Map.of("rows", "rows.csv", "report", "html");

    void model(JobSnapshot job, Context context) {
        JobInputs inputs = models.inputs(job);
        String file = Objects.requireNonNullElse(context.queryParam("file"), "model");
        switch (file) {
            case "model" -> context.contentType("application/octet-stream").result(inputs.model());
            case "col" -> send(context, TEXT, inputs.columns());
            case "row" -> send(context, TEXT, inputs.rows());
            default -> throw new InputException("The file is \"" + file + "\", but it must be model, col or row.");
        }
        attach(
                context,
                job,
                file.equals("model") ? inputs.source("").format().name().toLowerCase(Locale.ROOT) : file);
    }

    void solution(JobSnapshot job, Context context) {
        String format = Objects.requireNonNullElseGet(context.queryParam("format"), () -> acceptedFormat(context));
        Found found = chosen(job, context, format);
        switch (format) {
            case "sol" -> send(context, TEXT, solutions.sol(job, found));
            case "csv" -> send(context, CSV, solutions.csv(job, found));
            case "json" ->
                send(
                        context,
                        "application/json",
                        solutions.json(
                                job,
                                found,
                                "true".equals(context.queryParam("rows")),
                                "true".equals(context.queryParam("brief"))));
            case "rows" -> send(context, CSV, solutions.rowsCsv(job, found));
            case "report" -> send(context, "text/html; charset=utf-8", solutions.report(job, found));
            default ->
                throw new InputException(
                        "The format is \"" + format + "\", but it must be sol, json, csv, rows or report.");
        }
        attach(context, job, ENDINGS.getOrDefault(format, format));
    }

    private @Nullable Found chosen(JobSnapshot job, Context context, String format) {
        Optional<Integer> incumbent = Api.number("incumbent", context.queryParam("incumbent"));
        Optional<Integer> alternative = Api.number("alternative", context.queryParam("alternative"));
        if (incumbent.isEmpty() && alternative.isEmpty()) {
            return job.best() == null && "true".equals(context.queryParam("empty")) ? null : solutions.best(job);
        }
        Optional<Found> found = incumbent
                .flatMap(number -> store.incumbent(job.id(), number))
                .or(() -> alternative.flatMap(number -> store.alternative(job.id(), number)));
        if (found.isPresent()) {
            return found.get();
        }
        int next = incumbent
                .filter(number -> number > 0)
                .flatMap(number -> store.nextKept(job.id(), number))
                .orElseThrow(() ->
                        new Refusal(404, "Job " + job.id() + " has no solution of that number. They count from 1."));
        context.header("Location", "solution?incumbent=" + next + "&format=" + URLEncoder.encode(format, UTF_8));
        throw new Refusal(
                303,
                "Job " + job.id() + " had too many solutions to keep the values of that one. Take number " + next
                        + ", which is better.");
    }

    private static String acceptedFormat(Context context) {
        String accept = String.valueOf(context.header("Accept"));
        return accept.startsWith("application/json") ? "json" : accept.startsWith("text/csv") ? "csv" : "sol";
    }

    private static void send(Context context, String type, String text) {
        context.contentType(type).result(text.getBytes(UTF_8));
    }

    private static void attach(Context context, JobSnapshot job, String ending) {
        String name = job.spec().name().replaceAll("[/\\\\*]", "_") + "." + ending;
        context.header(
                "Content-Disposition",
                "attachment; filename=\"" + name.replaceAll("[^\\w.-]", "_") + "\"; filename*=UTF-8''"
                        + URLEncoder.encode(name, UTF_8).replace("+", "%20"));
    }
}
