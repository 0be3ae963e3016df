package dev.portfolio.internal.server.commands;

import dev.portfolio.internal.server.client.Client;
import dev.portfolio.internal.server.client.JobText;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code portfolio stop}: ends jobs early. */
@Command(name = "stop", description = "Stop jobs. Their best solutions are kept.")
public final class StopCommand extends ClientCommand {
    @Parameters(paramLabel = "JOB", arity = "1..*", description = JOB)
    private List<String> ids;

    @Override
    int run(Client client) throws IOException {
        for (String id : ids) {
            print(JobText.summary(client.stop(id(client.find(id)))));
        }
        return SUCCESS;
    }
}
