package dev.portfolio.internal.cli;

import dev.portfolio.internal.bench.BenchCommand;
import dev.portfolio.internal.cli.explain.ExplainCommand;
import dev.portfolio.internal.cli.process.Exit;
import dev.portfolio.internal.cli.process.Version;
import dev.portfolio.internal.cli.search.Launch;
import dev.portfolio.internal.cluster.CertificatesCommand;
import dev.portfolio.internal.cluster.NodeCommand;
import dev.portfolio.internal.config.Spelling;
import dev.portfolio.internal.server.commands.DiffCommand;
import dev.portfolio.internal.server.commands.JobsCommand;
import dev.portfolio.internal.server.commands.LogCommand;
import dev.portfolio.internal.server.commands.ResultCommand;
import dev.portfolio.internal.server.commands.ServeCommand;
import dev.portfolio.internal.server.commands.StopCommand;
import dev.portfolio.internal.server.commands.SubmitCommand;
import dev.portfolio.internal.server.commands.WatchCommand;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The table of commands. Only the one that was asked for is loaded. */
@Command(
        name = "portfolio",
        header = "Finds good feasible solutions to mixed-integer nonlinear programs, fast.",
        customSynopsis = {
            "portfolio COMMAND [FLAG]... [FILE]...",
            "       portfolio STUB[.nl] -AMPL [key=value]...   (as Pyomo, JuMP and AMPL call it)",
            "       portfolio -v | --version | -=              (the version; the AMPL options)"
        },
        commandListHeading = "%nCommands:%n",
        footer = {
            "",
            "\"portfolio COMMAND --help\" describes a command. To begin:",
            "  portfolio run --time 10s examples/unit-commitment.nl"
        })
final class Commands {
    private static final int HELP_WIDTH = 100;
    private static final Map<String, Function<Launch, Object>> TABLE = table();

    private Commands() {}

    /** Lambdas, because a constructor reference would load its class at once. */
    private static Map<String, Function<Launch, Object>> table() {
        Map<String, Function<Launch, Object>> table = new LinkedHashMap<>();
        table.put("run", launch -> new RunCommand(launch));
        table.put("info", launch -> new InfoCommand());
        table.put("check", launch -> new CheckCommand());
        table.put("explain", launch -> new ExplainCommand(launch));
        table.put("heuristics", launch -> new HeuristicsCommand());
        table.put("bench", launch -> new BenchCommand(Version.number()));
        table.put("serve", launch -> new ServeCommand(Version.number(), new JobPresenter()));
        table.put("submit", launch -> new SubmitCommand());
        table.put("jobs", launch -> new JobsCommand());
        table.put("watch", launch -> new WatchCommand());
        table.put("stop", launch -> new StopCommand());
        table.put("result", launch -> new ResultCommand());
        table.put("log", launch -> new LogCommand());
        table.put("diff", launch -> new DiffCommand());
        table.put("node", launch -> new NodeCommand(Version.number()));
        table.put("certificates", launch -> new CertificatesCommand());
        return table;
    }

    static Set<String> names() {
        return TABLE.keySet();
    }

    static int execute(List<String> words, Launch launch) {
        return Exit.guard(() -> dispatch(words, launch));
    }

    private static int dispatch(List<String> words, Launch launch) {
        String first = words.isEmpty() ? "" : words.get(0);
        List<String> rest = words.subList(Math.min(1, words.size()), words.size());
        Function<Launch, Object> factory = TABLE.get(first);
        if (factory != null) {
            return commandLine(first, factory.apply(launch)).execute(rest.toArray(String[]::new));
        } else if (first.equals("help") && !rest.isEmpty()) {
            return dispatch(List.of(rest.get(0), "--help"), launch);
        } else if (Set.of("-h", "--help", "-?", "help").contains(first)) {
            overview().usage(System.out);
            return CommandLine.ExitCode.OK;
        } else if (words.isEmpty()) {
            overview().usage(System.err);
        } else {
            Exit.complain("\"" + first + "\" is neither a command nor a model file." + Spelling.hint(first, names())
                    + " \"portfolio --help\" lists the commands.");
        }
        return Exit.BAD_INPUT;
    }

    /** Returns every command under one root. */
    static CommandLine overview() {
        CommandLine root = new CommandLine(new Commands());
        TABLE.forEach((name, factory) -> root.addSubcommand(name, factory.apply(Launch.detached())));
        return root.setUsageHelpWidth(HELP_WIDTH);
    }

    private static CommandLine commandLine(String name, Object command) {
        CommandLine line = new CommandLine(command).setCommandName("portfolio " + name);
        addHelp(line);
        return line.setExpandAtFiles(false)
                .setOverwrittenOptionsAllowed(true)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setUsageHelpWidth(HELP_WIDTH)
                .setParameterExceptionHandler((failure, arguments) -> explainUsage(failure))
                .setExecutionExceptionHandler((failure, failed, parsed) -> Exit.explain(failure));
    }

    private static void addHelp(CommandLine line) {
        CommandSpec spec = line.getCommandSpec();
        if (spec.findOption("--help") == null) {
            spec.addOption(OptionSpec.builder("-h", "--help")
                    .usageHelp(true)
                    .description("Show this help.")
                    .build());
        }
        line.getSubcommands().values().forEach(Commands::addHelp);
    }

    private static int explainUsage(ParameterException failure) {
        CommandSpec spec = failure.getCommandLine().getCommandSpec();
        String hint = failure instanceof UnmatchedArgumentException unmatched && unmatched.isUnknownOption()
                ? Spelling.hint(
                        unmatched.getUnmatched().get(0).replaceFirst("=.*", ""),
                        spec.optionsMap().keySet())
                : "";
        Exit.complain(String.valueOf(failure.getMessage()).replaceFirst("\\.?$", ".") + hint + " \""
                + spec.qualifiedName() + " --help\" shows how to use it.");
        return Exit.BAD_INPUT;
    }
}
