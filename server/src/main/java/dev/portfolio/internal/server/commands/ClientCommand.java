package dev.portfolio.internal.server.commands;

import com.fasterxml.jackson.databind.JsonNode;
import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.io.text.TextFiles;
import dev.portfolio.internal.server.client.Client;
import dev.portfolio.internal.server.client.JobText;
import dev.portfolio.internal.server.local.Environment;
import dev.portfolio.internal.server.messages.Log;
import dev.portfolio.internal.server.messages.Refusal;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLException;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** What the commands that talk to a daemon share: finding it, following a job, and the exit codes of {@code run}. */
abstract class ClientCommand implements Callable<Integer> {
    static final int SUCCESS = 0;
    static final int NO_SOLUTION = 1;
    static final int FAILURE = 3;

    static final String JOB = "An id, the start of one, or a name for the latest job of that name.";

    /** How a job's events are shown. */
    enum LogFormat {
        TEXT,
        JSON,
        NONE
    }

    @Spec
    private CommandSpec spec;

    @Mixin
    private DaemonLocator target;

    private int lastIncumbent;
    private boolean connected = true;

    abstract int run(Client client) throws IOException, InterruptedException;

    /** Does what needs no daemon, and says whether that was all. */
    boolean runAlone() {
        return false;
    }

    @Override
    public final Integer call() throws InterruptedException {
        if (runAlone()) {
            return SUCCESS;
        }
        Client client = connect();
        try {
            return run(client);
        } catch (Refusal e) {
            if (e.status() < 500) {
                throw new InputException(Log.printable(String.valueOf(e.getMessage())), e);
            }
            remark(String.valueOf(e.getMessage()));
        } catch (IOException e) {
            remark("No answer from a daemon at " + client.url() + " (" + e.getMessage() + "). "
                    + (e instanceof SSLException
                            ? "If its certificate is your own, give it with --ca-cert."
                            : "Check the address, and that the daemon is running."));
        }
        return FAILURE;
    }

    final Client connect() {
        return new Client(target.find(Environment.ofProcess()));
    }

    final void print(String line) {
        PrintWriter out = spec.commandLine().getOut();
        out.println(line);
        out.flush();
    }

    /** Writes to standard error, which leaves standard output to what scripts read. */
    final void remark(String line) {
        PrintWriter err = spec.commandLine().getErr();
        err.println(Log.printable(line));
        err.flush();
    }

    /** Shows a job's events until it ends, and returns it. A daemon that goes away is waited for. */
    final JsonNode follow(String id, LogFormat format) throws InterruptedException {
        while (true) {
            try {
                return connect().follow(id, lastIncumbent, event -> {
                    show(event, format);
                    heard(id, event);
                });
            } catch (IOException | InputException daemonIsAway) {
                if (connected) {
                    remark("The daemon is not answering. Waiting for it to come back; Ctrl-C leaves the job as it is.");
                }
                connected = false;
                TimeUnit.SECONDS.sleep(1);
            }
        }
    }

    /** Is called for each event that {@link #follow} has shown. */
    void heard(String id, JsonNode event) {}

    private void show(JsonNode event, LogFormat format) {
        connected = true;
        lastIncumbent = event.path("incumbent").asInt(lastIncumbent);
        if (format != LogFormat.NONE) {
            print(format == LogFormat.JSON ? event.toString() : JobText.event(event));
        }
    }

    /** Returns the text of a file for the solution that a query chooses. */
    final String render(Client client, JsonNode job, String which, String format) throws IOException {
        return client.solution(id(job), which + "&format=" + format);
    }

    /** Writes a file, or for {@code -} to standard output. */
    final void save(Path file, String text, boolean holdsSolution) {
        if (file.toString().equals("-")) {
            print(text.stripTrailing());
        } else {
            TextFiles.write(file, text);
            remark(holdsSolution ? "Wrote " + file + "." : "There is no solution, and " + file + " says so.");
        }
    }

    static String id(JsonNode job) {
        return job.path("id").asText();
    }

    static int exitCode(JsonNode job) {
        if (job.hasNonNull("objective")) {
            return SUCCESS;
        }
        return job.path("state").asText().equals("failed") ? FAILURE : NO_SOLUTION;
    }
}
