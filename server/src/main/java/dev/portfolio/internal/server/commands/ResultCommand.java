package dev.portfolio.internal.server.commands;

import com.fasterxml.jackson.databind.JsonNode;
import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.io.ModelFormat;
import dev.portfolio.internal.model.io.NlSource;
import dev.portfolio.internal.model.io.text.TextFiles;
import dev.portfolio.internal.server.client.Client;
import dev.portfolio.internal.server.client.JobText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code portfolio result}: a job's best solution so far, whether it has ended or not. */
@Command(name = "result", description = "Fetch a job's best solution so far.")
public final class ResultCommand extends ClientCommand {
    private static final int LONGEST_WAIT_SECONDS = 30;

    @Parameters(paramLabel = "JOB", description = JOB)
    private String name;

    @Mixin
    private JobFiles outputs;

    @Option(names = "--model", paramLabel = "FILE", description = "Write the job's model, with its names beside it.")
    private @Nullable Path model;

    @Option(names = "--incumbent", paramLabel = "N", description = "Fetch the job's Nth solution, not its best.")
    private @Nullable Integer incumbent;

    @Option(names = "--alternative", paramLabel = "N", description = "Fetch the Nth runner-up of a job with --pool.")
    private @Nullable Integer alternative;

    @Override
    int run(Client client) throws IOException, InterruptedException {
        if (incumbent != null && alternative != null) {
            throw new InputException("--incumbent and --alternative each choose a solution. Give only one.");
        }
        JsonNode job = client.find(name);
        Map<String, Path> files = outputs.named();
        if (model != null) {
            saveModel(client.model(job), model);
            if (files.isEmpty()) {
                return SUCCESS;
            }
        }
        return fetch(
                client,
                explained(client, job),
                files.isEmpty()
                        ? Map.of(
                                JobFiles.SOL,
                                JobFiles.solNamedAfter(job.path("name").asText()))
                        : files);
    }

    /** A job without a solution has nothing else to give, so an explanation that is under way is worth a short wait. */
    private JsonNode explained(Client client, JsonNode asked) throws IOException, InterruptedException {
        JsonNode job = asked;
        for (int waited = 0;
                waited < LONGEST_WAIT_SECONDS && job.path("explaining").asBoolean();
                waited++) {
            JsonNode status = client.status();
            if (waited > 0
                    && status.path("coresInUse").asInt() == status.path("cores").asInt()) {
                break;
            } else if (waited == 1) {
                remark("The job has no solution. Waiting up to " + LONGEST_WAIT_SECONDS + " s for the reason.");
            }
            TimeUnit.SECONDS.sleep(1);
            job = client.job(id(job));
        }
        return job;
    }

    private int fetch(Client client, JsonNode job, Map<String, Path> files) throws IOException {
        JobText.report(job).forEach(this::remark);
        boolean solved = exitCode(job) == SUCCESS;
        // All the files hold one solution, even if the job improves meanwhile.
        String which = alternative != null
                ? "alternative=" + alternative
                : "incumbent="
                        + (incumbent != null
                                ? incumbent
                                : job.path("incumbents").asInt());
        List<Map.Entry<Path, String>> texts = new ArrayList<>();
        for (Map.Entry<String, Path> file : files.entrySet()) {
            texts.add(Map.entry(file.getValue(), render(client, job, solved ? which : "empty=true", file.getKey())));
        }
        JsonNode now = solved ? job : client.job(id(job));
        if (!solved && exitCode(now) == SUCCESS) {
            // The first solution came meanwhile, and only some of the texts may have it.
            return fetch(client, now, files);
        }
        texts.forEach(text -> save(text.getKey(), text.getValue(), solved));
        return exitCode(job);
    }

    /** Names that an earlier model left there are emptied, since they would mislabel this one. */
    private void saveModel(NlSource source, Path file) {
        if (file.toString().equals("-")) {
            throw new InputException("--model writes up to three files. Name a file, such as plan.nl.");
        }
        TextFiles.write(file, source.bytes());
        remark("Wrote " + file + ".");
        String stem = ModelFormat.stem(String.valueOf(file.getFileName()));
        for (Map.Entry<String, String> names :
                List.of(Map.entry(".col", source.columnText()), Map.entry(".row", source.rowText()))) {
            Path beside = file.resolveSibling(stem + names.getKey());
            if (!names.getValue().isEmpty() || (source.format() == ModelFormat.NL && Files.exists(beside))) {
                save(beside, names.getValue(), true);
            }
        }
    }
}
