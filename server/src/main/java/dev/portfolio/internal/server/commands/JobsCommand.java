package dev.portfolio.internal.server.commands;

import com.fasterxml.jackson.databind.JsonNode;
import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.server.client.Client;
import dev.portfolio.internal.server.client.JobText;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code portfolio jobs}: the queue, or one job. */
@Command(name = "jobs", description = "List the daemon's jobs, or show or delete one.")
public final class JobsCommand extends ClientCommand {
    @Parameters(paramLabel = "JOB", arity = "0..1", description = "Only this job. " + JOB)
    private @Nullable String id;

    @Option(names = "--limit", paramLabel = "N", description = "How many ended jobs to list. Default: 50.")
    private int limit = 50;

    @Option(names = "--json", description = "Print JSON, as the HTTP API gives it.")
    private boolean json;

    @Option(names = "--delete", description = "Stop the job, and delete it with its solutions.")
    private boolean deletes;

    @Override
    int run(Client client) throws IOException {
        if (deletes) {
            if (id == null) {
                throw new InputException("--delete needs a job: portfolio jobs JOB --delete");
            }
            String found = id(client.find(id));
            client.delete(found);
            remark("Deleted job " + found + ".");
        } else {
            show(id == null ? client.jobs(limit) : client.find(id));
        }
        return SUCCESS;
    }

    private void show(JsonNode answer) {
        if (json) {
            print(answer.toPrettyString());
        } else if (answer.isObject()) {
            JobText.report(answer).forEach(this::print);
        } else if (answer.isEmpty()) {
            remark("No jobs. \"portfolio submit MODEL.nl\" adds one.");
        } else {
            JobText.table(answer).forEach(this::print);
        }
    }
}
