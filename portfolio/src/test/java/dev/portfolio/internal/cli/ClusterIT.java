package dev.portfolio.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.portfolio.api.Heuristic;
import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.io.NlWriter;
import dev.portfolio.internal.worker.CutWatch;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Coordinators and nodes as real processes, on loopback. */
@Timeout(180)
class ClusterIT {
    /** These processes end before the optimising compiler has earned back its time, except in TLS. */
    private static final String QUICK = "-XX:TieredStopAtLevel=1 -Dportfolio.worker.options=-XX:TieredStopAtLevel=1";

    @TempDir
    Path folder;

    private String address = "";

    @BeforeEach
    void prepare() throws IOException {
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            address = "127.0.0.1:" + free.getLocalPort();
        }
        Files.write(
                folder.resolve("endless.nl"),
                Fixtures.endless().toSource("endless.nl").bytes());
    }

    @Test
    void aRemoteIncumbentTightensTheCutOfALocalHeuristic() throws IOException, InterruptedException {
        // With the first k of its variables at 1 and the rest at 0, the objective is -2k - 1.
        ModelBuilder model = new ModelBuilder();
        List<Expression> y =
                IntStream.range(0, 30).mapToObj(j -> model.binary("y" + j)).toList();
        Expression neighbours = Expression.sum(IntStream.range(1, y.size())
                .mapToObj(j -> y.get(j).times(y.get(j - 1)))
                .toList());
        model.minimise(neighbours.minus(Expression.sum(y).times(3)));
        Files.write(
                folder.resolve("chain.nl"),
                new NlWriter(model.build()).toSource("chain.nl").bytes());
        Files.write(
                folder.resolve("zeros.txt"),
                IntStream.range(0, y.size()).mapToObj(j -> "y" + j + " 0").toList());
        Files.write(
                folder.resolve("chain.col"),
                IntStream.range(0, y.size()).mapToObj(j -> "y" + j).toList());

        Map<String, String> here = Map.of("PORTFOLIO_CLASSPATH", classPathWithCutWatch());
        Map<String, String> there = Map.of(
                "PORTFOLIO_CLASSPATH", classPathWithCutWatch(), "PORTFOLIO_JAVA_OPTS", "-D" + CutWatch.ONES + "=5");
        String search = "--heuristics cut-watch --set igma1.absolute=1 --set igma1.relative=0 --set prefer-start=false";
        try (Launched run = run(here, "chain.nl --time 150 --start zeros.txt " + search)) {
            run.awaitLine("Nodes can join");
            try (Launched lacking = node("")) {
                assertThat(lacking.exitsWith(2).errors()).contains("cut-watch", "PORTFOLIO_CLASSPATH");
            }
            try (Launched node = node(there, "")) {
                node.awaitLine("Searching chain.nl");
                assertThat(run.exitsWith(0).events())
                        .filteredOn(event -> event.get("event").asText().equals("incumbent"))
                        .extracting(event -> event.get("objective").asDouble())
                        .containsExactly(0.0, -11.0);
            }
        }
        assertThat(folder.resolve(CutWatch.LEVELS)).hasContent("-1.0\n-12.0");
    }

    @Test
    void aKilledAndAFrozenNodeCostOnlyTheirSlices() throws IOException, InterruptedException {
        try (Launched run = run("endless.nl --time 150 --json result.json")) {
            run.awaitLine("incumbent");
            try (Launched killed = node("");
                    Launched frozen = node("")) {
                killed.awaitLine("Searching endless.nl");
                frozen.awaitLine("Searching endless.nl");
                List<ProcessHandle> orphans = killed.workers();
                killed.signal("KILL");
                frozen.signal("STOP");
                orphans.forEach(worker -> worker.onExit().join());
                run.awaitLine("is gone");
                run.awaitLine("is gone");
                frozen.signal("CONT");
                frozen.awaitLine("The workers are stopped");
                frozen.awaitLine("Searching endless.nl (from the cache)");
                run.signal("TERM");
                run.exitsWith(0);
            }
        }
        JsonNode result =
                new ObjectMapper().readTree(folder.resolve("result.json").toFile());
        assertThat(result.get("reason").asText()).isEqualTo("interrupted");
        assertThat(result.get("workers").asInt()).isEqualTo(3);
        assertThat(result.get("heuristics").findValuesAsText("state")).doesNotContain("retired");
    }

    @Test
    void aNodeThatLosesItsCoordinatorStopsItsWorkersAndJoinsTheNext() throws IOException, InterruptedException {
        try (Launched node = node("")) {
            try (Launched first = run("endless.nl --time 100")) {
                node.awaitLine("Searching endless.nl");
                first.signal("KILL");
                node.awaitLine("The coordinator is lost");
                assertThat(node.workers()).isEmpty();
            }
            try (Launched second = run("endless.nl --time 100")) {
                node.awaitLine("from the cache");
                node.signal("TERM");
                node.exitsWith(0);
                second.awaitLine("is gone");
            }
        }
    }

    @Test
    void aModelOfFiftyMegabytesArrivesOverTlsAndAStrangerIsRefused() throws IOException, InterruptedException {
        for (String name : List.of("ours", "theirs")) {
            try (Launched made = Launched.portfolio(folder, "certificates " + name)) {
                made.exitsWith(0);
            }
        }
        // Long names make the model large without making the search slow.
        int variables = Fixtures.endless().toSource("large.nl").parse().variableCount();
        Files.copy(folder.resolve("endless.nl"), folder.resolve("large.nl"));
        Files.write(
                folder.resolve("large.col"),
                IntStream.range(0, variables)
                        .mapToObj(j -> "x".repeat(50_000_000 / variables) + j)
                        .toList());
        try (Launched run = run("large.nl --time 150 --heuristics jump --certificates ours")) {
            run.awaitLine("Nodes can join");
            try (Launched plain = node("");
                    Launched foreign = node(" --certificates theirs")) {
                for (Launched stranger : List.of(plain, foreign)) {
                    assertThat(stranger.exitsWith(2).errors()).contains("Refused", "--certificates");
                }
            }
            try (Launched node = node(" --certificates ours")) {
                node.awaitLine("Searching large.nl (50");
                run.signal("TERM");
                assertThat(run.exitsWith(0).lines())
                        .filteredOn(line -> line.contains("joined"))
                        .hasSize(1);
            }
        }
    }

    @Test
    void aDaemonLendsItsNodesToEachJob() throws IOException, InterruptedException {
        Map<String, String> home = Map.of(
                "HOME",
                folder.toString(),
                "XDG_CACHE_HOME",
                folder.toString(),
                "XDG_STATE_HOME",
                folder.toString(),
                "PORTFOLIO_DATA",
                folder.resolve("data").toString());
        try (Launched daemon = start(home, "serve --port 0 --cores 1 --listen " + address);
                Launched node = node("")) {
            daemon.awaitLine("joined with 1 core");
            try (Launched job = Launched.portfolio(folder, home, "submit endless.nl --time 3 --wait")) {
                job.exitsWith(0);
            }
            node.awaitLine("Searching endless");
        }
    }

    @Test
    void aPlainRunLoadsNothingOfTheCluster() throws IOException, InterruptedException {
        Map<String, String> verbose = Map.of("PORTFOLIO_JAVA_OPTS", "-Xlog:class+load:file=loaded.txt");
        try (Launched run = Launched.portfolio(folder, verbose, "run endless.nl --time 4 --cores 1")) {
            run.exitsWith(0);
        }
        assertThat(Files.readString(folder.resolve("loaded.txt")))
                .contains("akka.actor.typed")
                .doesNotContain("akka.cluster", "akka.remote", "akka.stream");
    }

    private String classPathWithCutWatch() throws IOException {
        Path plugin = folder.resolve("plugin");
        Path services = Files.createDirectories(plugin.resolve("META-INF/services"));
        Files.writeString(services.resolve(Heuristic.class.getName()), CutWatch.class.getName());
        return plugin + ":" + Fixtures.ROOT.resolve("portfolio/target/test-classes");
    }

    private Launched run(String arguments) throws IOException {
        return run(Map.of(), arguments);
    }

    private Launched run(Map<String, String> environment, String arguments) throws IOException {
        return start(environment, "run " + arguments + " --cores 1 --log json --listen " + address);
    }

    private Launched node(String flags) throws IOException {
        return node(Map.of(), flags);
    }

    private Launched node(Map<String, String> environment, String flags) throws IOException {
        return start(environment, "node --cores 1 --join " + address + flags);
    }

    private Launched start(Map<String, String> environment, String arguments) throws IOException {
        Map<String, String> all = new HashMap<>(environment);
        if (!arguments.contains("--certificates")) {
            all.merge("PORTFOLIO_JAVA_OPTS", QUICK, (given, quick) -> given + " " + quick);
        }
        return Launched.portfolio(folder, all, arguments);
    }
}
