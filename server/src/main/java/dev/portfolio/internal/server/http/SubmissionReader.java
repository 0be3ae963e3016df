package dev.portfolio.internal.server.http;

import dev.portfolio.internal.actors.Catalog;
import dev.portfolio.internal.actors.planning.PlannedRun;
import dev.portfolio.internal.config.PlanningSettings;
import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.config.Setting;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.config.Spelling;
import dev.portfolio.internal.engine.Request;
import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.io.NlSource;
import dev.portfolio.internal.model.io.PointFiles;
import dev.portfolio.internal.model.io.solution.SavedPoint;
import dev.portfolio.internal.model.io.text.TextFiles;
import dev.portfolio.internal.server.messages.Log;
import dev.portfolio.internal.server.messages.Refusal;
import dev.portfolio.internal.server.queue.JobFinder;
import dev.portfolio.internal.server.queue.TimeParser;
import dev.portfolio.internal.server.store.JobFacts;
import dev.portfolio.internal.server.store.JobInputs;
import dev.portfolio.internal.server.store.JobSnapshot;
import dev.portfolio.internal.server.store.JobSpec;
import dev.portfolio.internal.server.store.Timing;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Turns an upload into a job, or says what is wrong with it. Only declared settings pass, and those are numbers, flags
 * and names from fixed lists, so a job cannot point at anything on the server.
 */
final class SubmissionReader {
    /** The settings that have a flag of their own in {@code portfolio run}. The others go through {@code set}. */
    private static final List<String> SETTING_FIELDS = List.of(
            "time",
            "work",
            "cores",
            "memory",
            "heuristics",
            "seed",
            "target",
            "stall",
            "pool",
            "gap",
            "preset",
            "max-changes",
            "change-cost",
            "freeze",
            "goals");

    static final List<String> FIELDS = Stream.concat(
                    SETTING_FIELDS.stream(),
                    Stream.of(
                            "model",
                            "again",
                            "col",
                            "row",
                            "start",
                            "start-from",
                            "name",
                            "priority",
                            "until",
                            "not-before",
                            "zone",
                            "set"))
            .toList();

    private static final Setting<Integer> PRIORITY = Setting.integer("priority", 0, -1000, 1000, "Higher goes first.");

    private static final int LONGEST_NAME = 200;
    private static final int LONGEST_SETTING = 4096;

    private final int cores;
    private final int maxUpload;
    private final Settings defaults;
    private final JobFinder finder;
    private final StoredModels models;
    private final EarlierPlans plans;

    /** An accepted job, and what the submitter should know about it. */
    record Submission(JobSpec spec, JobFacts facts, JobInputs inputs, Optional<String> origin) {
        List<String> notices() {
            return Stream.concat(origin.stream(), facts.warnings().stream()).toList();
        }
    }

    SubmissionReader(
            int cores, int maxUpload, Settings defaults, JobFinder finder, StoredModels models, EarlierPlans plans) {
        this.cores = cores;
        this.maxUpload = maxUpload;
        this.defaults = defaults;
        this.finder = finder;
        this.models = models;
        this.plans = plans;
    }

    Submission accept(Upload upload, Instant now) {
        Settings given = settings(upload);
        Optional<JobSnapshot> repeated = repeated(upload);
        Settings settings = repeated.map(job -> defaults.overriddenBy(askedOf(job)))
                .orElse(defaults)
                .overriddenBy(given);
        Catalog.validate(settings);
        if (upload.text("until").isPresent() && given.values().containsKey(RunSettings.TIME.key())) {
            throw new InputException("A job has either a budget (time) or a deadline (until). Give only one.");
        }
        // A job that asks for work alone takes no time limit from the operator's defaults, or from the job that it
        // repeats.
        boolean untimed = RunSettings.countsWork(given) && !given.has(RunSettings.TIME);
        Timing timing = timing(upload, RunSettings.timeLimit(untimed ? given : settings), now);
        int priority = upload.text("priority")
                .map(PRIORITY::parse)
                .or(() -> repeated.map(job -> job.spec().priority()))
                .orElse(0);
        Optional<String> oldName = repeated.map(job -> job.spec().name());
        Optional<JobInputs> stored = repeated.map(models::inputs);
        NlSource source =
                stored.map(inputs -> inputs.source(oldName.orElseThrow())).orElseGet(() -> source(upload));
        Model model = source.withObjective(PlanningSettings.objective(settings).orElse(1))
                .parse();
        int asked = settings.get(RunSettings.CORES);
        String name = tidy(upload.text("name").or(() -> oldName).orElse(source.stem()));
        List<String> warnings = new ArrayList<>(source.warnings());
        if (asked > cores) {
            warnings.add("Using " + cores + " of the " + asked + " cores asked for, which is all that the daemon has."
                    + (RunSettings.countsWork(settings) ? " The result repeats only with that number." : ""));
        }
        if (upload.field("start").isPresent() && upload.text("start-from").isPresent()) {
            throw new InputException(
                    "A job starts either from a file (start) or from a job (start-from). Give only one.");
        }
        Optional<EarlierPlans.Start> earlier =
                upload.text("start-from").flatMap(job -> plans.startFrom(job, name, model, warnings::add));
        Optional<SavedPoint> start = upload.field("start")
                .map(file -> PointFiles.parse("The start", file.content(), model))
                .or(() -> earlier.map(EarlierPlans.Start::point));
        start.ifPresent(point -> warnings.addAll(point.warnings()));
        double[] values = start.map(SavedPoint::values)
                .or(() -> stored.map(JobInputs::start))
                .orElse(null);
        boolean firstNight = values == null && upload.text("start-from").isPresent();
        Settings search = ofTheSearch(firstNight ? unrestricted(settings, warnings) : settings);
        Request request = Request.of(source, model, search);
        PlannedRun.validate(values == null ? request : request.withStart(values));
        JobSpec spec = new JobSpec(
                name,
                asked == 0 ? cores : Math.min(asked, cores),
                priority,
                timing,
                search,
                model.variableCount(),
                model.constraints().size(),
                model.maximises());
        Optional<JobFacts> inherited = repeated.map(JobSnapshot::facts);
        Optional<String> startedFrom =
                start.isPresent() ? earlier.map(EarlierPlans.Start::job) : inherited.map(JobFacts::startedFrom);
        return new Submission(
                spec,
                JobFacts.submitted(
                        startedFrom.orElse(null),
                        warnings,
                        inherited.map(JobFacts::modelSha256).orElseGet(source::sha256)),
                new JobInputs(source.bytes(), source.columnText(), source.rowText(), values),
                startedFrom.map(job -> "The start is the plan of job " + job + "."));
    }

    private Optional<JobSnapshot> repeated(Upload upload) {
        Optional<String> again = upload.text("again");
        if (again.isPresent()
                && Stream.of("model", "col", "row")
                        .anyMatch(file -> upload.field(file).isPresent())) {
            throw new InputException("A job has either its own model or that of another job (again). Give only one.");
        }
        try {
            return again.map(finder::find);
        } catch (Refusal e) {
            throw new InputException("Cannot run that job again. " + e.getMessage(), e);
        }
    }

    /** A deadline has passed by the time that a job is repeated, so the time that it allowed becomes a budget. */
    private static Settings askedOf(JobSnapshot job) {
        Timing timing = job.spec().timing();
        Instant notBefore = timing.notBefore();
        Instant ready = notBefore != null && notBefore.isAfter(job.submitted()) ? notBefore : job.submitted();
        return job.spec()
                .settings()
                .with(RunSettings.CORES.key(), Integer.toString(job.spec().cores()))
                .with(
                        RunSettings.TIME.key(),
                        Math.max(1, timing.left(Duration.ZERO, ready).toMillis()) + "ms");
    }

    private static Settings settings(Upload upload) {
        Settings settings = Settings.DEFAULTS;
        for (Upload.Field field : upload.fields()) {
            if (!FIELDS.contains(field.name())) {
                throw new InputException("Unknown field \"" + field.name() + "\"." + Spelling.hint(field.name(), FIELDS)
                        + " Settings go in fields named set, as key=value.");
            } else if (field.name().equals("set")) {
                settings = settings.withAssignment(field.text());
            }
        }
        for (String key : SETTING_FIELDS) {
            Optional<String> value = upload.text(key);
            settings = value.isPresent() ? settings.with(key, value.get()) : settings;
        }
        if (settings.values().values().stream().anyMatch(value -> value.length() > LONGEST_SETTING)) {
            throw new InputException("A setting is longer than " + LONGEST_SETTING + " characters. Shorten it.");
        }
        if (settings.get(RunSettings.OVERSUBSCRIBE)) {
            throw new InputException("A job cannot set oversubscribe: the operator decides how many cores there are.");
        }
        return settings;
    }

    /** A series must not miss a night for want of a plan to stay close to. */
    private static Settings unrestricted(Settings settings, List<String> warnings) {
        Map<String, String> values = new HashMap<>(settings.values());
        for (Setting<?> each :
                List.of(PlanningSettings.MAX_CHANGES, PlanningSettings.CHANGE_COST, PlanningSettings.FREEZE)) {
            if (values.remove(each.key()) != null) {
                warnings.add("Without a start, " + each.key() + " does not apply to this job.");
            }
        }
        return new Settings(values);
    }

    /** Leaves out what the queue decides anew for each turn. */
    private static Settings ofTheSearch(Settings settings) {
        Map<String, String> values = new HashMap<>(settings.values());
        Stream.of(RunSettings.TIME, RunSettings.CORES, RunSettings.OVERSUBSCRIBE)
                .forEach(each -> values.remove(each.key()));
        return new Settings(values);
    }

    private static Timing timing(Upload upload, double seconds, Instant now) {
        TimeParser times =
                upload.text("zone").map(TimeParser::in).orElseGet(() -> new TimeParser(ZoneId.systemDefault()));
        Optional<String> from = upload.text("not-before");
        Optional<String> to = upload.text("until");
        if (to.isEmpty()) {
            return new Timing(
                    Timing.budgetOf(seconds),
                    null,
                    from.map(text -> times.read("not-before", text, now)).orElse(null));
        }
        return times.window(from, to.get(), now);
    }

    private NlSource source(Upload upload) {
        Upload.Field file = upload.field("model")
                .orElseThrow(
                        () -> new InputException("The field model is missing. Send the .nl, .lp or .mps file in it."));
        String name = tidy(file.fileName().replaceFirst("(?s).*[/\\\\]", ""));
        NlSource source = NlSource.of(name, file.content());
        if (source.bytes().length > maxUpload) {
            throw Upload.tooLarge("Unpacked, " + name, maxUpload);
        }
        return source.withNames(names(upload, "col"), names(upload, "row"));
    }

    private static String names(Upload upload, String field) {
        return upload.field(field).map(file -> TextFiles.decode(file.content())).orElse("");
    }

    private static String tidy(String name) {
        String shown = Log.printable(name).strip();
        int length = Math.min(LONGEST_NAME, shown.codePointCount(0, shown.length()));
        return shown.isEmpty() ? "model" : shown.substring(0, shown.offsetByCodePoints(0, length));
    }
}
