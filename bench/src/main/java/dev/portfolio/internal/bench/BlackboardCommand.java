package dev.portfolio.internal.bench;

import dev.portfolio.internal.bench.report.Tables;
import dev.portfolio.internal.bench.run.Crowd;
import dev.portfolio.internal.config.Setting;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code portfolio bench blackboard}. */
@Command(
        name = "blackboard",
        description = "Measure how many solutions a second one coordinator verifies and relays to simulated workers.")
final class BlackboardCommand implements Callable<Integer> {
    private static final double SECONDS = 3;

    @Spec
    private CommandSpec spec;

    @Option(names = "--workers", paramLabel = "N", description = "Simulated workers. Default: 64.")
    private String workers = "64";

    @Option(names = "--variables", paramLabel = "N", description = "Variables of the model. Default: 100000.")
    private String variables = "100000";

    @Option(
            names = "--changed",
            paramLabel = "N",
            description = "Variables in which a solution differs from the last. Default: 200.")
    private String changed = "200";

    @Override
    public Integer call() {
        Crowd crowd = new Crowd(
                Setting.integer("--workers", 2, 2, 1024, "").parse(workers),
                Setting.integer("--variables", 2, 2, 1_000_000, "").parse(variables),
                Setting.integer("--changed", 1, 1, 1_000_000, "").parse(changed));
        // The first round only gets the code compiled.
        crowd.offer(Double.POSITIVE_INFINITY, SECONDS);
        Crowd.Figures most = crowd.offer(Double.POSITIVE_INFINITY, SECONDS);
        List<List<String>> rows = Stream.of(
                        most, crowd.offer(most.perSecond() / 2, SECONDS), crowd.offer(most.perSecond() / 10, SECONDS))
                .map(figures ->
                        Tables.latencyRow(Long.toString(Math.round(figures.perSecond())), "relay", figures.delays()))
                .toList();
        PrintWriter out = spec.commandLine().getOut();
        out.println(Tables.latency("solutions a second", rows).toText());
        out.println(
                "The first row is the most that the blackboard takes. A delay is from an offer until another worker has it.");
        out.flush();
        return 0;
    }
}
