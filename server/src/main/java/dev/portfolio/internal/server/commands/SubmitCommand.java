package dev.portfolio.internal.server.commands;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.portfolio.internal.config.SettingsText;
import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.io.NlSource;
import dev.portfolio.internal.model.io.SolFile;
import dev.portfolio.internal.model.io.text.TextFiles;
import dev.portfolio.internal.server.client.Client;
import dev.portfolio.internal.server.client.JobText;
import dev.portfolio.internal.server.client.MultipartForm;
import dev.portfolio.internal.server.messages.Refusal;
import dev.portfolio.internal.server.messages.UnfinishedSol;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code portfolio submit}: leaves a model with the daemon, which is the one to check the options' values. */
@Command(name = "submit", description = "Leave a model with the daemon, and print the job's id.")
public final class SubmitCommand extends ClientCommand {
    @Parameters(paramLabel = "MODEL", arity = "0..1", description = "The model. Its .col and .row files go with it.")
    private @Nullable Path model;

    @Option(
            names = "--again",
            paramLabel = "JOB",
            description = "In place of a model: that of this job, with its name, start and settings as defaults.")
    private @Nullable String again;

    @Option(
            names = "--time",
            paramLabel = "TIME",
            description = "The budget of running time, such as 90s or 8h. Default: 60s.")
    private @Nullable String time;

    @Option(
            names = "--work",
            paramLabel = "UNITS",
            description = "Work for each worker, in place of --time. The job is repeatable, and is never paused.")
    private @Nullable String work;

    @Option(
            names = "--until",
            paramLabel = "WHEN",
            description = "A deadline in place of a budget: 06:00 or 2030-01-31T06:00, in your zone.")
    private @Nullable String until;

    @Option(names = "--not-before", paramLabel = "WHEN", description = "Do not start before then.")
    private @Nullable String notBefore;

    @Option(names = "--cores", paramLabel = "N", description = "Default: all of the daemon's.")
    private @Nullable String cores;

    @Option(
            names = "--memory",
            paramLabel = "SIZE",
            description = "The most memory for the job, such as 8G. Default: its cores' share of the daemon's.")
    private @Nullable String memory;

    @Option(
            names = "--priority",
            paramLabel = "N",
            description = "Higher goes first, and gets more of the night. Default: 0.")
    private @Nullable String priority;

    @Option(names = "--name", paramLabel = "TEXT", description = "What to call the job. Default: the model's stem.")
    private @Nullable String name;

    @Option(names = "--preset", paramLabel = "NAME", description = "Use a named choice of heuristics.")
    private @Nullable String preset;

    @Option(names = "--heuristics", paramLabel = "A,B", description = "Run only these heuristics.")
    private @Nullable String heuristics;

    @Option(names = "--seed", paramLabel = "N", description = "The random seed.")
    private @Nullable String seed;

    @Option(names = "--target", paramLabel = "VALUE", description = "Stop at a solution that is at least this good.")
    private @Nullable String targetValue;

    @Option(
            names = "--gap",
            paramLabel = "SHARE",
            description = "Stop within this relative gap of a proven bound, such as 0.01.")
    private @Nullable String gap;

    @Option(names = "--stall", paramLabel = "TIME", description = "Stop after this long without an improvement.")
    private @Nullable String stall;

    @Option(names = "--pool", paramLabel = "N", description = "Keep the best N distinct solutions.")
    private @Nullable String pool;

    @Option(names = "--start", paramLabel = "FILE", description = "Start from this point.")
    private @Nullable Path start;

    @Option(
            names = "--start-from",
            paramLabel = "JOB",
            description = "Start from this job's best solution. A name stands for its latest job that has one.")
    private @Nullable String startFrom;

    @Option(names = "--max-changes", paramLabel = "K", description = "Change at most K of the start's integers.")
    private @Nullable String maxChanges;

    @Option(
            names = "--change-cost",
            paramLabel = "COST",
            description = "Charge this for each of the start's integers that changes.")
    private @Nullable String changeCost;

    @Option(
            names = "--freeze",
            paramLabel = "PATTERNS",
            description = "Keep the start's values for these variables. May be repeated.")
    private List<String> frozen = new ArrayList<>();

    @Option(
            names = "--goals",
            paramLabel = "1,2",
            description = "Take the model's objectives in this order of priority.")
    private @Nullable String goals;

    @Option(names = "--config", paramLabel = "FILE", description = "Read settings from this file.")
    private @Nullable Path config;

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = "Any setting. May be repeated.")
    private List<String> assignments = new ArrayList<>();

    @Option(names = "--wait", description = "Follow the job to its end, and write the files of its solution.")
    private boolean waits;

    @Mixin
    private JobFiles outputs;

    @Option(names = "--log", paramLabel = "FORMAT", description = "With --wait: text, json or none. Default: text.")
    private LogFormat log = LogFormat.TEXT;

    @Override
    int run(Client client) throws IOException, InterruptedException {
        if ((model == null) == (again == null)) {
            throw new InputException("Give either a model or --again JOB, which runs the model of an earlier job.");
        }
        NlSource source = model == null ? null : NlSource.read(model);
        Map<String, Path> files = outputs.named();
        if (!waits) {
            if (!files.isEmpty()) {
                throw new InputException("--" + files.keySet().iterator().next()
                        + " needs --wait. Add that, or fetch the solution later with \"portfolio result\".");
            }
            JsonNode job = submit(client, source);
            remark(JobText.summary(job));
            print(id(job));
            return SUCCESS;
        }
        files.putIfAbsent(
                JobFiles.SOL,
                source != null
                        ? Path.of(source.stem() + ".sol")
                        : JobFiles.solNamedAfter(
                                client.find(String.valueOf(again)).path("name").asText()));
        WaitingFiles waiting = new WaitingFiles(files, start);
        waiting.requireUsable(inputs(source));
        return await(submit(client, source), source, waiting);
    }

    private JsonNode submit(Client client, @Nullable NlSource source) throws IOException {
        JsonNode job = client.submit(form(source));
        if (job.has("notice")) {
            remark(job.path("notice").asText());
        }
        return job;
    }

    private int await(JsonNode job, @Nullable NlSource source, WaitingFiles files)
            throws IOException, InterruptedException {
        int pool = job.at("/settings/pool").asInt(1);
        files.discardStale(
                source == null
                        ? SolFile.text(Optional.empty(), UnfinishedSol.MESSAGE, UnfinishedSol.CODE)
                        : SolFile.text(source, UnfinishedSol.MESSAGE, UnfinishedSol.CODE),
                pool);
        JsonNode ended = follow(id(job), log);
        // The daemon may have been restarted on another port.
        Client client = connect();
        boolean solved = exitCode(ended) == SUCCESS;
        for (Map.Entry<String, Path> file : files.byFormat().entrySet()) {
            if (solved || !files.isStart(file.getValue())) {
                save(file.getValue(), render(client, ended, "empty=true", file.getKey()), solved);
            }
        }
        int rank = 0;
        for (Path file : files.alternatives(pool)) {
            try {
                save(file, render(client, ended, "alternative=" + ++rank, JobFiles.SOL), true);
            } catch (Refusal e) {
                if (e.status() != HttpURLConnection.HTTP_NOT_FOUND) {
                    throw e;
                }
                break;
            }
        }
        return exitCode(ended);
    }

    private List<Path> inputs(@Nullable NlSource source) {
        List<Path> inputs = new ArrayList<>();
        if (model != null && source != null) {
            inputs.add(model);
            inputs.add(model.resolveSibling(source.stem() + ".col"));
            inputs.add(model.resolveSibling(source.stem() + ".row"));
        }
        Optional.ofNullable(config).ifPresent(inputs::add);
        return inputs;
    }

    private MultipartForm form(@Nullable NlSource source) {
        MultipartForm form =
                new MultipartForm().text("zone", ZoneId.systemDefault().getId());
        if (source != null) {
            form.file("model", source.name(), source.file())
                    .file("col", "names.col", source.columnText().getBytes(UTF_8))
                    .file("row", "names.row", source.rowText().getBytes(UTF_8));
        }
        if (start != null) {
            form.file("start", start.toString(), TextFiles.readBytes(start));
        }
        if (config != null) {
            SettingsText.parse(TextFiles.read(config), config.toString())
                    .values()
                    .forEach((key, value) -> {
                        // A deadline on the command line overrides a budget in the file, as any flag would.
                        if (until == null || !key.equals("time")) {
                            form.text("set", key + "=" + value);
                        }
                    });
        }
        assignments.forEach(assignment -> form.text("set", assignment));
        flags().forEach((field, value) -> Optional.ofNullable(value).ifPresent(text -> form.text(field, text)));
        return form;
    }

    private Map<String, @Nullable String> flags() {
        Map<String, @Nullable String> flags = new LinkedHashMap<>();
        flags.put("time", time);
        flags.put("work", work);
        flags.put("until", until);
        flags.put("not-before", notBefore);
        flags.put("cores", cores);
        flags.put("memory", memory);
        flags.put("priority", priority);
        flags.put("name", name);
        flags.put("heuristics", heuristics);
        flags.put("preset", preset);
        flags.put("gap", gap);
        flags.put("again", again);
        flags.put("seed", seed);
        flags.put("target", targetValue);
        flags.put("stall", stall);
        flags.put("pool", pool);
        flags.put("max-changes", maxChanges);
        flags.put("change-cost", changeCost);
        flags.put("freeze", frozen.isEmpty() ? null : String.join(";", frozen));
        flags.put("goals", goals);
        flags.put("start-from", startFrom);
        return flags;
    }
}
