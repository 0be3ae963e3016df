package dev.portfolio.internal.server.commands;

import com.fasterxml.jackson.databind.JsonNode;
import dev.portfolio.internal.server.client.Client;
import dev.portfolio.internal.server.client.JobText;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code portfolio log}: what has happened to a job, beside its solutions. */
@Command(name = "log", description = "Print a job's log: its turns, what became of its start, and any trouble.")
public final class LogCommand extends ClientCommand {
    @Parameters(paramLabel = "JOB", description = JOB)
    private String job;

    @Option(names = "--json", description = "Print JSON, as the HTTP API gives it.")
    private boolean json;

    @Override
    int run(Client client) throws IOException {
        JsonNode lines = client.part(id(client.find(job)), "log");
        if (json) {
            print(lines.toPrettyString());
        } else if (lines.isEmpty()) {
            remark("The job has no log, because an earlier release ran it.");
        } else {
            lines.forEach(line -> print(JobText.logLine(line)));
        }
        return SUCCESS;
    }
}
