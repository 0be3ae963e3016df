package dev.portfolio.internal.server.commands;

import dev.portfolio.internal.actors.Catalog;
import dev.portfolio.internal.cluster.ListenOptions;
import dev.portfolio.internal.cluster.tls.Pem;
import dev.portfolio.internal.config.Durations;
import dev.portfolio.internal.config.MemoryBudget;
import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.config.Setting;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.config.Sizes;
import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.server.Daemon;
import dev.portfolio.internal.server.http.WebServer;
import dev.portfolio.internal.server.local.Environment;
import dev.portfolio.internal.server.messages.Log;
import dev.portfolio.internal.server.messages.Presenter;
import dev.portfolio.internal.server.queue.Dispatcher;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code portfolio serve}: runs the daemon until a signal ends it. */
@Command(
        name = "serve",
        description = "Run the daemon: a durable job queue with an HTTP API and a web page.",
        sortOptions = false)
public final class ServeCommand implements Callable<Integer> {
    /** SQLite's limit on one value. */
    private static final long LARGEST_UPLOAD = 900L << 20;

    /** An --expire from here up is a way to write "never". */
    private static final Duration NEVER = Duration.ofDays(1000);

    private final String version;
    private final Presenter presenter;

    @Spec
    private CommandSpec spec;

    @Option(names = "--port", paramLabel = "N", description = "The port; 0 takes a free one. Default: 8642.")
    private String port = "8642";

    @Option(names = "--host", paramLabel = "ADDRESS", description = "The address to listen on. Default: 127.0.0.1.")
    private String host = "127.0.0.1";

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "Where jobs are kept. Default: PORTFOLIO_DATA, or ~/.local/share/portfolio.")
    private @Nullable Path data;

    @Option(names = "--cores", paramLabel = "N", description = "The cores that jobs share. Default: all.")
    private String cores = "0";

    @Option(
            names = "--memory",
            paramLabel = "SIZE",
            description = "The memory that jobs share, such as 32G. Default: most of the machine's.")
    private String memory = "auto";

    @Option(names = "--tls-cert", paramLabel = "FILE", description = "Serve HTTPS with this PEM certificate and chain.")
    private @Nullable Path certificate;

    @Option(names = "--tls-key", paramLabel = "FILE", description = "The certificate's PEM key.")
    private @Nullable Path key;

    @Option(
            names = "--max-upload",
            paramLabel = "SIZE",
            description = "The largest submission, also once unpacked. Default: 256M.")
    private String maxUpload = "256M";

    @Option(names = "--max-queue", paramLabel = "N", description = "The most unfinished jobs. Default: 1000.")
    private String maxQueue = "1000";

    @Option(
            names = "--expire",
            paramLabel = "TIME",
            description = "Delete jobs this long after they end, such as 30d. Default: never.")
    private @Nullable String expire;

    @Option(
            names = "--on-end",
            paramLabel = "COMMAND",
            description = "Run this shell command when a job ends, with the job as JSON on standard input.")
    private String onEnd = "";

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = "A default setting for jobs. May be repeated.")
    private List<String> assignments = new ArrayList<>();

    @Mixin
    private ListenOptions nodes;

    public ServeCommand(String version, Presenter presenter) {
        this.presenter = presenter;
        this.version = version;
    }

    @Override
    public Integer call() throws InterruptedException {
        Log log = new Log(spec.commandLine().getOut());
        Environment environment = Environment.ofProcess();
        Daemon.Options options = options(environment, log);
        try (Daemon daemon = new Daemon(log, presenter)) {
            daemon.start(options, environment, () -> nodes.open(version, log::note));
            Runtime.getRuntime().addShutdownHook(new Thread(() -> shutDown(daemon, log), "portfolio-shutdown"));
            new CountDownLatch(1).await();
        }
        return 0;
    }

    /** A signal is the ordinary way to end a daemon, so the exit code is 0 rather than the JVM's 143. */
    private static void shutDown(Daemon daemon, Log log) {
        daemon.close();
        log.note("Stopped. Unfinished jobs go on when the daemon is started again.");
        Runtime.getRuntime().halt(0);
    }

    private Daemon.Options options(Environment environment, Log log) {
        Settings defaults = Settings.DEFAULTS;
        for (String assignment : assignments) {
            defaults = defaults.withAssignment(assignment);
        }
        Catalog.validate(defaults);
        Settings machine = defaults.with(RunSettings.CORES.key(), cores).with(RunSettings.MEMORY.key(), memory);
        RunSettings.capNotice(machine).ifPresent(log::note);
        return new Daemon.Options(
                data == null ? environment.dataFolder() : data,
                socket(),
                certificate,
                new Dispatcher.Policy(
                        RunSettings.workers(machine), whole("--max-queue", maxQueue, 1, 100_000), expiry()),
                MemoryBudget.of(machine),
                uploadBytes(),
                defaults,
                Optional.of(onEnd).filter(command -> !command.isBlank()));
    }

    private WebServer.Socket socket() {
        if ((certificate == null) != (key == null)) {
            throw new InputException("TLS needs both --tls-cert and --tls-key. Give both, or neither.");
        }
        try {
            return new WebServer.Socket(
                    InetAddress.getByName(host),
                    whole("--port", port, 0, 65_535),
                    certificate == null || key == null ? null : Pem.serving(certificate, key));
        } catch (UnknownHostException e) {
            throw new InputException(
                    "--host " + host + " is unknown. Give an address of this machine, or 0.0.0.0 for all.", e);
        }
    }

    private @Nullable Duration expiry() {
        if (expire == null) {
            return null;
        }
        // A bare number would be seconds, and an operator who meant days would lose every result.
        double seconds = Durations.seconds(expire)
                .filter(valid ->
                        valid >= NEVER.toSeconds() || !String.valueOf(expire).matches("[\\d. ]+"))
                .orElseThrow(() -> new InputException(
                        "--expire is \"" + expire + "\", but it must be a time with its unit, such as 12h or 30d."));
        return seconds >= NEVER.toSeconds() ? null : Duration.ofMillis(Math.round(1000 * seconds));
    }

    private int uploadBytes() {
        long bytes = Sizes.bytes(maxUpload).orElse(0L);
        if (bytes < 1024 || bytes > LARGEST_UPLOAD) {
            throw new InputException("--max-upload is \"" + maxUpload + "\", but it must be a size from 1K to 900M.");
        }
        return (int) bytes;
    }

    private static int whole(String flag, String text, int least, int most) {
        return Setting.integer(flag, least, least, most, "").parse(text);
    }
}
