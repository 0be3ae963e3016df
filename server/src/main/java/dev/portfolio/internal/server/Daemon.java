package dev.portfolio.internal.server;

import dev.portfolio.internal.actors.Coordinator;
import dev.portfolio.internal.cluster.Hub;
import dev.portfolio.internal.config.MemoryBudget;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.server.announce.Announcer;
import dev.portfolio.internal.server.http.Api;
import dev.portfolio.internal.server.http.WebServer;
import dev.portfolio.internal.server.local.Address;
import dev.portfolio.internal.server.local.DataFolder;
import dev.portfolio.internal.server.local.Environment;
import dev.portfolio.internal.server.local.Token;
import dev.portfolio.internal.server.messages.Log;
import dev.portfolio.internal.server.messages.Presenter;
import dev.portfolio.internal.server.metrics.Metrics;
import dev.portfolio.internal.server.queue.Dispatcher;
import dev.portfolio.internal.server.queue.JobRegistry;
import dev.portfolio.internal.server.queue.TurnTools;
import dev.portfolio.internal.server.store.JobStore;
import dev.portfolio.internal.solvers.natives.Natives;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The daemon's parts, opened in order and closed in reverse. */
public final class Daemon implements AutoCloseable {
    private final Deque<AutoCloseable> parts = new ArrayDeque<>();
    private final Log log;
    private final Presenter presenter;

    /**
     * What the operator chose.
     *
     * @param certificate the file of the socket's certificate, for local clients to trust
     * @param maxUpload in bytes
     * @param defaults the settings of a job that does not give its own
     * @param onEnd the shell command that is told of each job's end
     */
    public record Options(
            Path data,
            WebServer.Socket socket,
            @Nullable Path certificate,
            Dispatcher.Policy policy,
            MemoryBudget memory,
            int maxUpload,
            Settings defaults,
            Optional<String> onEnd) {}

    public Daemon(Log log, Presenter presenter) {
        this.presenter = presenter;
        this.log = log;
    }

    /** Starts to serve and to run jobs. If it throws, the caller still closes what was opened. */
    public synchronized void start(Options options, Environment environment, Supplier<Optional<Hub>> nodes) {
        DataFolder folder = own(new DataFolder(options.data(), environment));
        Token token = folder.token();
        Coordinator engine = own(Coordinator.start(options.policy().cores(), options.memory()));
        nodes.get().map(this::own).ifPresent(hub -> engine.onTimedSubmit(hub::serve));
        Metrics metrics = new Metrics();
        metrics.gauge(
                "disk_free_bytes",
                "Free space on the disk of the data folder.",
                folder.path().toFile()::getUsableSpace);
        JobStore store = own(new JobStore(folder.path()));
        Announcer announcer = own(new Announcer(options.onEnd(), store, log));
        JobRegistry registry = new JobRegistry(store, announcer::announce, metrics, log);
        Dispatcher dispatcher =
                new Dispatcher(options.policy(), new TurnTools(engine, registry, presenter, metrics, log));
        Api api = new Api(dispatcher, registry, metrics, options.maxUpload(), options.defaults(), presenter);
        WebServer server = own(new WebServer(options.socket(), token, api, metrics, log));
        own(dispatcher);
        String url = url(options.socket(), server.port());
        if (!folder.publish(new Address(url, token, options.certificate()))) {
            log.note("The home folder is not writable, so local clients need --data " + folder.path());
        }
        if (!options.socket().host().isLoopbackAddress() && options.socket().tls() == null) {
            log.note("Warning: the token and the models cross the network unencrypted. Use --tls-cert and --tls-key.");
        }
        log.note("Data in " + folder.path() + ", token in " + folder.whereTheTokenIs() + ", cores: "
                + options.policy().cores() + ", unfinished jobs: "
                + registry.unfinished().size());
        Natives.ipoptTrouble().ifPresent(log::note);
        log.note("Listening on " + url);
        announcer.start(api::notice);
        dispatcher.start();
    }

    private <T extends AutoCloseable> T own(T part) {
        parts.push(part);
        return part;
    }

    private static String url(WebServer.Socket socket, int port) {
        InetAddress host = socket.host().isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : socket.host();
        String address = host instanceof Inet6Address ? "[" + host.getHostAddress() + "]" : host.getHostAddress();
        return (socket.tls() == null ? "http://" : "https://") + address + ":" + port;
    }

    /** Pauses the running jobs, which the next daemon on the folder takes up. */
    @Override
    public synchronized void close() {
        while (!parts.isEmpty()) {
            try {
                parts.pop().close();
            } catch (Exception e) {
                log.bug("shutting down", e);
            }
        }
    }
}
