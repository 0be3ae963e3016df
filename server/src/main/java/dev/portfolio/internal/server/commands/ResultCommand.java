package dev.portfolio.internal.server.commands;

import com.fasterxml.jackson.databind.JsonNode;
import dev.portfolio.internal.server.client.Client;
import dev.portfolio.internal.server.client.JobText;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code portfolio result}: a job's best solution so far, whether it has ended or not. */
@Command(name = "result", description = "Fetch a job's best solution so far.")
public final class ResultCommand extends ClientCommand {
    @Parameters(paramLabel = "ID", description = "The job.")
    private String id;

    @Option(
            names = "--sol",
            paramLabel = "FILE",
            description = "Write a .sol file; - is standard output. Default: the job's name and .sol.")
    private @Nullable Path sol;

    @Option(names = "--json", paramLabel = "FILE", description = "Write the variables by name as JSON.")
    private @Nullable Path json;

    @Option(names = "--csv", paramLabel = "FILE", description = "Write the variables by name as CSV.")
    private @Nullable Path csv;

    @Option(names = "--alternative", paramLabel = "N", description = "Fetch the Nth runner-up of a job with --pool.")
    private @Nullable Integer alternative;

    @Override
    int run(Client client) throws IOException {
        JsonNode job = client.job(id);
        JobText.report(job).forEach(this::remark);
        Map<String, Path> files = files(job.path("name").asText());
        // All the files hold one solution, even if the job improves meanwhile.
        String which =
                alternative == null ? "incumbent=" + job.path("incumbents").asInt() : "alternative=" + alternative;
        if (exitCode(job) != SUCCESS) {
            which = "empty=true";
        }
        List<Map.Entry<Path, String>> texts = new ArrayList<>();
        for (Map.Entry<String, Path> file : files.entrySet()) {
            texts.add(Map.entry(file.getValue(), client.solution(id, which + "&format=" + file.getKey())));
        }
        if (!job.hasNonNull("objective") && client.job(id).hasNonNull("objective")) {
            // The first solution came meanwhile, and only some of the texts may have it.
            return run(client);
        }
        texts.forEach(text -> save(job, text.getValue(), text.getKey()));
        return exitCode(job);
    }

    private Map<String, Path> files(String name) {
        Map<String, Path> files = new LinkedHashMap<>();
        Optional.ofNullable(sol).ifPresent(file -> files.put("sol", file));
        Optional.ofNullable(json).ifPresent(file -> files.put("json", file));
        Optional.ofNullable(csv).ifPresent(file -> files.put("csv", file));
        // The name is the submitter's, and must not choose the folder.
        return files.isEmpty() ? Map.of("sol", Path.of(name.replaceAll("[^\\p{L}\\p{N} ._+-]", "_") + ".sol")) : files;
    }
}
