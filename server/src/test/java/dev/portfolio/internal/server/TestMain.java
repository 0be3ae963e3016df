package dev.portfolio.internal.server;

import dev.portfolio.internal.engine.Explanation;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.server.commands.DiffCommand;
import dev.portfolio.internal.server.commands.JobsCommand;
import dev.portfolio.internal.server.commands.LogCommand;
import dev.portfolio.internal.server.commands.ResultCommand;
import dev.portfolio.internal.server.commands.ServeCommand;
import dev.portfolio.internal.server.commands.StopCommand;
import dev.portfolio.internal.server.commands.SubmitCommand;
import dev.portfolio.internal.server.commands.WatchCommand;
import dev.portfolio.internal.server.messages.Presenter;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** This module's commands under one root, since the real one is in a module that is built later. */
@Command(
        subcommands = {
            SubmitCommand.class,
            JobsCommand.class,
            WatchCommand.class,
            StopCommand.class,
            ResultCommand.class,
            LogCommand.class,
            DiffCommand.class
        })
final class TestMain {
    record Output(int code, String out, String err) {}

    public static void main(String[] arguments) {
        System.exit(commandLine().execute(arguments));
    }

    /** Runs a command in this process. */
    static Output run(Object... words) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int code = commandLine()
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(err))
                .execute(Arrays.stream(words).map(String::valueOf).toArray(String[]::new));
        return new Output(code, out.toString(), err.toString());
    }

    private static final class Wording implements Presenter {
        @Override
        public String report(Subject job) {
            return "<h1>" + job.name() + ": " + job.result().status().label();
        }

        @Override
        public String explanation(String name, Model model, Explanation explanation) {
            return explanation.conflict().stream()
                    .flatMapToInt(conflict -> Arrays.stream(conflict.rows()))
                    .mapToObj(row -> "  " + model.rowName(row))
                    .collect(Collectors.joining("\n", "These conflict:\n\n", "\n"));
        }
    }

    private static CommandLine commandLine() {
        return new CommandLine(new TestMain())
                .addSubcommand(new ServeCommand("0.0.0", new Wording()))
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExecutionExceptionHandler((failure, line, parsed) -> {
                    if (!(failure instanceof IllegalArgumentException)) {
                        throw failure;
                    }
                    line.getErr().println(failure.getMessage());
                    return 2;
                });
    }
}
