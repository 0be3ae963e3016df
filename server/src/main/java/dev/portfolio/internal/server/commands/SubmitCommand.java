package dev.portfolio.internal.server.commands;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.portfolio.internal.config.SettingsText;
import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.io.NlSource;
import dev.portfolio.internal.model.io.SolFile;
import dev.portfolio.internal.model.io.TextFiles;
import dev.portfolio.internal.server.client.Client;
import dev.portfolio.internal.server.client.JobText;
import dev.portfolio.internal.server.client.MultipartForm;
import dev.portfolio.internal.server.messages.UnfinishedSol;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code portfolio submit}: leaves a model with the daemon, which is the one to check the options' values. */
@Command(name = "submit", description = "Leave a model with the daemon, and print the job's id.")
public final class SubmitCommand extends ClientCommand {
    @Parameters(paramLabel = "MODEL.nl", description = "The model. Its .col and .row files go with it.")
    private Path model;

    @Option(
            names = "--time",
            paramLabel = "TIME",
            description = "The budget of running time, such as 90s or 8h. Default: 60s.")
    private @Nullable String time;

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
            names = "--priority",
            paramLabel = "N",
            description = "Higher goes first, and gets more of the night. Default: 0.")
    private @Nullable String priority;

    @Option(names = "--name", paramLabel = "TEXT", description = "What to call the job. Default: the model's stem.")
    private @Nullable String name;

    @Option(names = "--heuristics", paramLabel = "A,B", description = "Run only these heuristics.")
    private @Nullable String heuristics;

    @Option(names = "--seed", paramLabel = "N", description = "The random seed.")
    private @Nullable String seed;

    @Option(names = "--target", paramLabel = "VALUE", description = "Stop at a solution that is at least this good.")
    private @Nullable String targetValue;

    @Option(names = "--stall", paramLabel = "TIME", description = "Stop after this long without an improvement.")
    private @Nullable String stall;

    @Option(names = "--pool", paramLabel = "N", description = "Keep the best N distinct solutions.")
    private @Nullable String pool;

    @Option(names = "--start", paramLabel = "FILE.sol", description = "Start from this point.")
    private @Nullable Path start;

    @Option(names = "--start-from", paramLabel = "ID", description = "Start from this job's best solution.")
    private @Nullable String startFrom;

    @Option(names = "--config", paramLabel = "FILE", description = "Read settings from this file.")
    private @Nullable Path config;

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = "Any setting. May be repeated.")
    private List<String> assignments = new ArrayList<>();

    @Option(names = "--wait", description = "Follow the job to its end, and write its solution.")
    private boolean waits;

    @Option(
            names = "--sol",
            paramLabel = "FILE",
            description = "With --wait: where to write. Default: the model's stem and .sol.")
    private @Nullable Path sol;

    @Option(names = "--log", paramLabel = "FORMAT", description = "With --wait: text, json or none. Default: text.")
    private LogFormat log = LogFormat.TEXT;

    @Override
    int run(Client client) throws IOException, InterruptedException {
        NlSource source = NlSource.read(model);
        Path output = sol == null ? Path.of(source.stem() + ".sol") : sol;
        if (waits) {
            requireUsable(output, source);
        } else if (sol != null) {
            throw new InputException(
                    "--sol needs --wait. Add that, or fetch the solution later with \"portfolio result\".");
        }
        JsonNode job = client.submit(form(source));
        String id = job.path("id").asText();
        if (job.has("notice")) {
            remark(job.path("notice").asText());
        }
        if (!waits) {
            remark(JobText.summary(job));
            print(id);
            return SUCCESS;
        }
        // The user's start is replaced only by a solution. Any other old file must not pass for this job's.
        boolean isStart = start != null && isSame(start, output);
        if (!isStart && Files.isRegularFile(output) && !output.toString().matches("-|/dev/.*")) {
            TextFiles.write(output, SolFile.text(source, UnfinishedSol.MESSAGE, UnfinishedSol.CODE));
        }
        JsonNode ended = follow(id, log);
        if (exitCode(ended) == SUCCESS || !isStart) {
            save(ended, connect().solution(id, "format=sol&empty=true"), output);
        }
        return exitCode(ended);
    }

    private void requireUsable(Path output, NlSource source) {
        Stream<Path> inputs = Stream.of(
                model, model.resolveSibling(source.stem() + ".col"), model.resolveSibling(source.stem() + ".row"));
        if (Stream.concat(inputs, Stream.ofNullable(config)).anyMatch(input -> isSame(input, output))) {
            throw new InputException(
                    "Writing " + output + " would replace a file that this job reads. Name another file.");
        }
        TextFiles.requireWritable(output);
    }

    private static boolean isSame(Path one, Path other) {
        try {
            return Files.isSameFile(one, other);
        } catch (IOException notBothThere) {
            return false;
        }
    }

    private MultipartForm form(NlSource source) {
        MultipartForm form = new MultipartForm()
                .file("model", source.name(), source.bytes())
                .file("col", "names.col", source.columnText().getBytes(UTF_8))
                .file("row", "names.row", source.rowText().getBytes(UTF_8))
                .text("zone", ZoneId.systemDefault().getId());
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
        flags().forEach((field, value) -> form.text(field, value == null ? "" : value));
        return form;
    }

    private Map<String, @Nullable String> flags() {
        Map<String, @Nullable String> flags = new LinkedHashMap<>();
        flags.put("time", time);
        flags.put("until", until);
        flags.put("not-before", notBefore);
        flags.put("cores", cores);
        flags.put("priority", priority);
        flags.put("name", name);
        flags.put("heuristics", heuristics);
        flags.put("seed", seed);
        flags.put("target", targetValue);
        flags.put("stall", stall);
        flags.put("pool", pool);
        flags.put("start-from", startFrom);
        return flags;
    }
}
