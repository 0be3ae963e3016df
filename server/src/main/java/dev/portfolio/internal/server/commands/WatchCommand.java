package dev.portfolio.internal.server.commands;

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

    @Override
    int run(Client client) throws IOException, InterruptedException {
        // A daemon that was never there is an error, and not something to wait for.
        return exitCode(follow(id(client.find(id)), log));
    }
}
