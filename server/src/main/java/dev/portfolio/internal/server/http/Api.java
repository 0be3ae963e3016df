package dev.portfolio.internal.server.http;

import static io.javalin.http.HandlerType.DELETE;
import static io.javalin.http.HandlerType.GET;
import static io.javalin.http.HandlerType.POST;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.util.NamePatterns;
import dev.portfolio.internal.server.diff.PlanDiff;
import dev.portfolio.internal.server.messages.Presenter;
import dev.portfolio.internal.server.messages.Refusal;
import dev.portfolio.internal.server.metrics.Metrics;
import dev.portfolio.internal.server.queue.Dispatcher;
import dev.portfolio.internal.server.queue.JobFinder;
import dev.portfolio.internal.server.queue.JobRegistry;
import dev.portfolio.internal.server.store.JobSnapshot;
import dev.portfolio.internal.server.store.JobState;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/** The routes of the HTTP API, as openapi.json describes them. */
public final class Api {
    static final String HEALTH = "/health";
    static final String EVENTS = "/api/jobs/{id}/events";

    /** Each holds a model in memory several times over. */
    private static final int UPLOADS_AT_ONCE = 4;

    /** More would take the threads that status requests need. */
    static final int MOST_WAITING_UPLOADS = 256;

    private static final List<Integer> STATUSES =
            List.of(200, 201, 204, 303, 400, 401, 404, 405, 413, 429, 500, 503, 507);

    private final Dispatcher dispatcher;
    private final JobRegistry registry;
    private final Metrics metrics;
    private final int maxUpload;
    private final JobFinder finder;
    private final SolutionFiles solutions;
    private final Downloads downloads;
    private final JobViews views;
    private final SubmissionReader submissions;
    private final EventStreams streams;
    private final Semaphore uploads = new Semaphore(UPLOADS_AT_ONCE, true);

    interface Action {
        void answer(Api api, Context context) throws IOException;
    }

    record Route(HandlerType method, String path, Action action) {}

    static final List<Route> ROUTES = List.of(
            new Route(
                    GET,
                    HEALTH,
                    (api, context) -> reply(context, JobJson.object().put("status", "ok"))),
            new Route(GET, "/metrics", Api::metrics),
            new Route(GET, "/api/openapi.json", (api, context) -> WebFiles.send("openapi.json", context)),
            new Route(GET, "/api/status", Api::status),
            new Route(GET, "/api/lookup", Api::lookUp),
            new Route(GET, "/api/jobs", Api::list),
            new Route(POST, "/api/jobs", Api::submit),
            new Route(GET, "/api/jobs/{id}", (api, context) -> reply(context, api.views.of(api.job(context)))),
            new Route(DELETE, "/api/jobs/{id}", Api::delete),
            new Route(GET, EVENTS, Api::events),
            new Route(GET, "/api/jobs/{id}/incumbents", Api::incumbents),
            new Route(
                    GET,
                    "/api/jobs/{id}/solution",
                    (api, context) -> api.downloads.solution(api.job(context), context)),
            new Route(GET, "/api/jobs/{id}/model", (api, context) -> api.downloads.model(api.job(context), context)),
            new Route(GET, "/api/jobs/{id}/diff", Api::diff),
            new Route(GET, "/api/jobs/{id}/log", Api::log),
            new Route(
                    GET,
                    "/api/jobs/{id}/statistics",
                    (api, context) -> reply(context, JobJson.statistics(api.job(context)))),
            new Route(POST, "/api/jobs/{id}/stop", Api::stop));

    public Api(
            Dispatcher dispatcher,
            JobRegistry registry,
            Metrics metrics,
            int maxUpload,
            Settings defaults,
            Presenter presenter) {
        this.dispatcher = dispatcher;
        this.registry = registry;
        this.metrics = metrics;
        this.maxUpload = maxUpload;
        finder = new JobFinder(registry);
        StoredModels models = new StoredModels(registry.store());
        solutions = new SolutionFiles(registry, models, presenter);
        downloads = new Downloads(registry.store(), solutions, models);
        submissions = new SubmissionReader(
                dispatcher.policy().cores(),
                maxUpload,
                defaults,
                finder,
                models,
                new EarlierPlans(finder, solutions, models));
        views = new JobViews(dispatcher, finder, solutions);
        streams = new EventStreams(registry, views);
        metrics.expect(Metrics.Count.RESPONSES, STATUSES.stream().map(String::valueOf));
        metrics.gauge("cores", "Cores that the queue may use.", dispatcher.policy()::cores);
        metrics.gauge("cores_in_use", "Cores held by running jobs.", dispatcher::coresInUse);
        metrics.gauge("jobs_queued", "Jobs waiting for a turn.", () -> count(JobState.QUEUED));
        metrics.gauge("jobs_running", "Jobs that are running.", () -> count(JobState.RUNNING));
        metrics.gauge("event_streams", "Open event streams.", streams::readers);
    }

    /** What the operator's command is told of a job that has ended. */
    public JsonNode notice(JobSnapshot job) {
        return views.withChanges(job);
    }

    static void reply(Context context, JsonNode json) {
        context.contentType("application/json").result((json + "\n").getBytes(UTF_8));
    }

    private void metrics(Context context) throws IOException {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        metrics.write(text);
        context.contentType("text/plain; version=0.0.4; charset=utf-8").result(text.toByteArray());
    }

    private void status(Context context) {
        reply(
                context,
                JobJson.object()
                        .put("cores", dispatcher.policy().cores())
                        .put("coresInUse", dispatcher.coresInUse())
                        .put("queued", count(JobState.QUEUED))
                        .put("running", count(JobState.RUNNING))
                        .put("maxQueue", dispatcher.policy().maxQueue())
                        .put("maxUpload", maxUpload));
    }

    private long count(JobState state) {
        return registry.unfinished().stream()
                .filter(job -> job.state() == state)
                .count();
    }

    private void list(Context context) {
        reply(
                context,
                views.of(registry.list(
                        number("limit", context.queryParam("limit")).orElse(Integer.MAX_VALUE))));
    }

    private void submit(Context context) throws IOException {
        try {
            dispatcher.requireRoom();
            if (uploads.getQueueLength() >= MOST_WAITING_UPLOADS) {
                throw new Refusal(429, "Too many uploads are under way. Submit again in a moment.");
            }
            uploads.acquireUninterruptibly();
            try {
                accept(context);
            } finally {
                uploads.release();
            }
        } catch (Refusal e) {
            // A client that is still sending would see a broken connection in place of the answer.
            if (context.header("Expect") == null && context.req().getContentLengthLong() >= 0) {
                context.req().getInputStream().transferTo(OutputStream.nullOutputStream());
            }
            throw e;
        }
    }

    private void accept(Context context) {
        SubmissionReader.Submission submission =
                submissions.accept(Upload.read(context.req(), maxUpload), Instant.now());
        JobSnapshot job =
                dispatcher.submit(submission.spec(), submission.facts(), submission.inputs(), submission.notices());
        ObjectNode json = views.of(job);
        if (!submission.notices().isEmpty()) {
            json.put("notice", String.join(" ", submission.notices()));
        }
        reply(context.status(201).header("Location", "/api/jobs/" + job.id()), json);
    }

    private void stop(Context context) {
        reply(context, views.of(dispatcher.stop(context.pathParam("id"))));
    }

    private void delete(Context context) {
        dispatcher.delete(context.pathParam("id"));
        context.status(204);
    }

    private void events(Context context) {
        streams.stream(
                job(context),
                number("Last-Event-ID", context.header("Last-Event-ID")).orElse(0),
                context.res());
    }

    private void lookUp(Context context) {
        reply(context, views.of(finder.find(Objects.requireNonNullElse(context.queryParam("job"), ""))));
    }

    private void incumbents(Context context) {
        JobSnapshot job = job(context);
        ArrayNode all = JobJson.object().arrayNode();
        registry.store()
                .incumbents(job.id(), 0, job.incumbents())
                .forEach(each -> all.add(JobJson.incumbent(job, each)));
        reply(context, all);
    }

    private void log(Context context) {
        reply(context, JobJson.log(registry.store().log(job(context).id())));
    }

    private void diff(Context context) {
        JobSnapshot job = job(context);
        String from = context.queryParam("from");
        JobSnapshot earlier = from == null
                ? finder.previousPlan(job)
                        .orElseThrow(() -> new Refusal(
                                404,
                                "No earlier job named \"" + job.spec().name()
                                        + "\" has a solution. Name the job to compare with."))
                : finder.find(from);
        int limit = number("limit", context.queryParam("limit")).orElse(Integer.MAX_VALUE);
        NamePatterns only = NamePatterns.parse(Objects.requireNonNullElse(context.queryParam("only"), ""));
        reply(context, new PlanDiff(solutions.plan(earlier), solutions.plan(job), only).toJson(limit));
    }

    /** Only what reads a job takes a name for it. A request to delete one that is sent twice must not take two. */
    private JobSnapshot job(Context context) {
        return finder.find(context.pathParam("id"));
    }

    static Optional<Integer> number(String name, @Nullable String text) {
        if (text != null && !text.matches("\\d{0,9}")) {
            throw new InputException(name + " is \"" + text + "\", but it must be a whole number from 0.");
        }
        return Optional.ofNullable(text).filter(digits -> !digits.isEmpty()).map(Integer::valueOf);
    }
}
