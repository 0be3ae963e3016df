package dev.portfolio.internal.cli;

import dev.portfolio.internal.cli.ampl.AmplCommand;
import dev.portfolio.internal.cli.process.Exit;
import dev.portfolio.internal.cli.process.Version;
import dev.portfolio.internal.cli.search.Launch;
import java.util.List;

/** The entry point. It touches as few classes as it can before it knows which command is wanted. */
public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        String first = arguments.length == 0 ? "" : arguments[0];
        if (first.equals("-v") || first.equals("--version")) {
            // Pyomo takes the first dotted number that it sees for the version.
            System.out.println("portfolio " + Version.number());
            return;
        }
        List<String> words = List.of(arguments);
        if ((first.equals("run") || first.equals("explain")) && !words.contains("-AMPL")) {
            Launch launch = Launch.ofThisProcess();
            launch.exit(Commands.execute(words, launch));
        } else if (first.equals(SessionCommand.FLAG)) {
            Runtime.getRuntime().halt(new SessionCommand().call());
        } else if (AmplCommand.recognises(words, Commands.names())) {
            Launch launch = Launch.ofThisProcess();
            launch.exit(Exit.guard(() -> new AmplCommand(launch, System.getenv()).call(words)));
        } else {
            System.exit(Commands.execute(words, Launch.detached()));
        }
    }
}
