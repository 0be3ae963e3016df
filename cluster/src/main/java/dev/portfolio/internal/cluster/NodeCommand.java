package dev.portfolio.internal.cluster;

import dev.portfolio.internal.config.MemoryBudget;
import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.solvers.natives.Natives;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code portfolio node}: lends this machine's cores until a signal ends it. */
@Command(
        name = "node",
        description = "Lend this machine's cores to a run or a daemon that listens elsewhere.",
        sortOptions = false)
public final class NodeCommand implements Callable<Integer> {
    private static final long SHUTDOWN_MILLIS = 3000;

    private final String version;

    @Option(
            names = "--join",
            required = true,
            paramLabel = "HOST:PORT",
            description = "The address that the coordinator listens on.")
    private String join = "";

    @Option(names = "--cores", paramLabel = "N", description = "Workers. Default: one for each processor.")
    private String cores = "0";

    @Option(
            names = "--memory",
            paramLabel = "SIZE",
            description = "The memory for all of them, such as 32G. Default: most of the machine's.")
    private String memory = "auto";

    @Option(
            names = "--certificates",
            paramLabel = "DIR",
            description = "A copy of the coordinator's folder. Needed beyond loopback.")
    private @Nullable Path certificates;

    @Option(
            names = "--address",
            paramLabel = "HOST:PORT",
            description =
                    "Where the coordinator reaches this node. Default: a free port on the interface that faces it.")
    private @Nullable String address;

    public NodeCommand(String version) {
        this.version = version;
    }

    @Override
    public Integer call() {
        Endpoint coordinator = Endpoint.parse("--join", join);
        if (coordinator.port() == 0) {
            throw new InputException("--join has the port 0. Give the port that the coordinator says it listens on.");
        }
        Optional<SSLContext> tls = ListenOptions.tls(coordinator, certificates);
        Optional<Endpoint> own = Optional.ofNullable(address).map(text -> Endpoint.parse("--address", text));
        own.ifPresent(endpoint -> ListenOptions.tls(endpoint, certificates));
        own.ifPresent(Endpoint::requireFree);
        Settings settings =
                Settings.DEFAULTS.with(RunSettings.CORES.key(), cores).with(RunSettings.MEMORY.key(), memory);
        int workers = RunSettings.workers(settings);
        if (workers < RunSettings.cores(settings)) {
            RunSettings.capNotice(settings).ifPresent(NodeCommand::note);
        } else if (workers < settings.get(RunSettings.CORES)) {
            note("Using " + workers + " of the " + cores + " cores asked for, which is all that are available.");
        }
        Natives.ipoptTrouble().ifPresent(NodeCommand::note);
        serve(new Node(
                coordinator,
                own,
                tls,
                workers,
                MemoryBudget.of(settings),
                BuildSignature.of(version),
                NodeCommand::note));
        return 0;
    }

    /** A signal is the ordinary way to end a node: it leaves the cluster, and the exit code is 0. */
    private static void serve(Node node) {
        Thread main = Thread.currentThread();
        CompletableFuture<Void> left = new CompletableFuture<>();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            if (!left.isDone()) {
                main.interrupt();
                left.completeOnTimeout(null, SHUTDOWN_MILLIS, TimeUnit.MILLISECONDS)
                        .join();
                Runtime.getRuntime().halt(0);
            }
        }));
        try {
            node.serve();
        } catch (InterruptedException signal) {
            note("Stopped.");
        } finally {
            left.complete(null);
        }
    }

    private static void note(String text) {
        System.out.println(Instant.now().truncatedTo(ChronoUnit.SECONDS) + " " + text);
    }
}
