package dev.portfolio.internal.server.commands;

import com.fasterxml.jackson.databind.JsonNode;
import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.server.client.Client;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code portfolio watch}: a job's incumbents so far, and the rest as they come. */
@Command(name = "watch", description = "Follow a job until it ends.")
public final class WatchCommand extends ClientCommand {
    @Parameters(paramLabel = "JOB", description = JOB)
    private String id;

    @Option(names = "--log", paramLabel = "FORMAT", description = "text, json or none. Default: text.")
    private LogFormat log = LogFormat.TEXT;

    /** For the Pyomo plug-in's callback: each incumbent is followed by one line of JSON with its values. */
    @Option(names = "--values", hidden = true)
    private boolean values;

    @Override
    void heard(String id, JsonNode event) {
        if (values && event.path("event").asText().equals("incumbent")) {
            try {
                print(connect()
                        .solution(
                                id,
                                "format=json&brief=true&incumbent="
                                        + event.path("incumbent").asInt())
                        .strip());
            } catch (IOException | InputException gone) {
                remark("The values of a solution could not be fetched: " + gone.getMessage());
            }
        }
    }

    @Override
    int run(Client client) throws IOException, InterruptedException {
        // A daemon that was never there is an error, and not something to wait for.
        return exitCode(follow(id(client.find(id)), log));
    }
}
