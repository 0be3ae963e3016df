package dev.portfolio.internal.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.portfolio.internal.actors.Coordinator;
import dev.portfolio.internal.actors.context.LiveRun;
import dev.portfolio.internal.actors.pool.WorkerLink;
import dev.portfolio.internal.cluster.tls.Certificates;
import dev.portfolio.internal.cluster.tls.MutualTls;
import dev.portfolio.internal.cluster.tls.Pem;
import dev.portfolio.internal.config.MemoryBudget;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.engine.Request;
import dev.portfolio.internal.heuristics.board.Note;
import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.expression.Expression;
import dev.portfolio.internal.model.io.NlWriter;
import dev.portfolio.internal.worker.wire.Order;
import dev.portfolio.internal.worker.wire.Report;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A hub and a node in this process, over loopback. The node's workers are real processes. */
@Timeout(120)
class ClusterTest {
    private static final String VERSION = "1.0";

    private final Endpoint endpoint = new Endpoint(InetAddress.getLoopbackAddress(), 0).requireFree();
    private final BlockingQueue<String> nodeLog = new LinkedBlockingQueue<>();
    private final BlockingQueue<Order> localOrders = new LinkedBlockingQueue<>();
    private Thread node = new Thread(() -> {});

    @TempDir
    Path folder;

    @AfterEach
    void stopTheNode() throws InterruptedException {
        node.interrupt();
        node.join();
    }

    @Test
    void aRemoteIncumbentReachesTheLocalWorkerAndTheModelTravelsOnce() throws InterruptedException {
        Certificates.create(folder);
        Optional<SSLContext> tls = Optional.of(Certificates.load(folder));
        try (Hub hub = Hub.open(new ClusterMember(endpoint, tls), VERSION, sentence -> {});
                Coordinator engine = Coordinator.start(1, this::idleWorker)) {
            engine.onSubmit(hub::serve);
            start(node(VERSION, tls));
            LiveRun run = engine.submit(yard().withSettings(yard().settings().with("target", "0")));
            Order order;
            do {
                order = localOrders.take();
            } while (!(order instanceof Order.Relay relay
                    && relay.notes().stream().anyMatch(ClusterTest::isTheOptimum)));
            run.stop();
            assertThat(run.await().best().orElseThrow().objective()).isEqualTo(5);
            awaitLog("bytes received");
            assertThat(engine.submit(yard()).await().best()).isPresent();
            awaitLog("from the cache");
        }
        awaitLog("The workers are stopped");
        awaitLog("Waiting for the coordinator");
    }

    @Test
    void aNodeOfAnotherVersionIsRefusedWithTheReason() {
        try (Hub unused = Hub.open(new ClusterMember(endpoint, Optional.empty()), VERSION, sentence -> {})) {
            assertThatThrownBy(node("0.9", Optional.empty())::serve)
                    .isInstanceOf(InputException.class)
                    .hasMessageContainingAll("0.9", VERSION, "same version");
        }
    }

    /** The node trusts the coordinator, so only the coordinator's own check can stop it. */
    @Test
    void aCertificateOfAnotherAuthorityFailsTheHandshake() throws InterruptedException, IOException {
        Path ours = folder.resolve("ours");
        Path theirs = folder.resolve("theirs");
        Certificates.create(ours);
        Certificates.create(theirs);
        SSLContext stranger = Pem.mutual(theirs.resolve("cert.pem"), theirs.resolve("key.pem"), ours.resolve("ca.pem"));
        try (Hub unused =
                Hub.open(new ClusterMember(endpoint, Optional.of(Certificates.load(ours))), VERSION, nodeLog::add)) {
            awaitLog("Nodes can join");
            shakeHands(Certificates.load(ours));
            assertThatThrownBy(() -> shakeHands(stranger)).isInstanceOf(IOException.class);
        }
    }

    @Test
    void certificatesAreNeverOverwrittenAndTheKeyIsPrivate() throws IOException {
        Certificates.create(folder);
        assertThat(java.nio.file.attribute.PosixFilePermissions.toString(
                        Files.getPosixFilePermissions(folder.resolve("key.pem"))))
                .isEqualTo("rw-------");
        assertThatThrownBy(() -> Certificates.create(folder)).hasMessageContaining("already");
    }

    @Test
    void onlyLoopbackMayDoWithoutTls() {
        assertThat(ListenOptions.tls(Endpoint.parse("--listen", "localhost:1"), null))
                .isEmpty();
        assertThatThrownBy(() -> ListenOptions.tls(Endpoint.parse("--listen", "192.0.2.1:1"), null))
                .hasMessageContaining("portfolio certificates");
        assertThatThrownBy(() -> Endpoint.parse("--listen", "0.0.0.0:1")).hasMessageContaining("no one machine");
        assertThatThrownBy(() -> Endpoint.parse("--join", "localhost")).hasMessageContaining("HOST:PORT");
    }

    private void shakeHands(SSLContext context) throws IOException {
        try (SSLSocket socket =
                (SSLSocket) context.getSocketFactory().createSocket(endpoint.address(), endpoint.port())) {
            socket.setSSLParameters(MutualTls.parameters());
            socket.startHandshake();
        }
    }

    private Node node(String version, Optional<SSLContext> tls) {
        return new Node(endpoint, Optional.empty(), tls, 1, MemoryBudget.of(Settings.DEFAULTS), version, nodeLog::add);
    }

    private void start(Node served) {
        node = new Thread(() -> {
            try {
                served.serve();
            } catch (InterruptedException stopped) {
                // The test is over.
            }
        });
        node.start();
    }

    private void awaitLog(String part) throws InterruptedException {
        while (!nodeLog.take().contains(part)) {}
    }

    /** A local worker that takes orders and never begins, so that every solution is a remote one. */
    private WorkerLink idleWorker(Consumer<Report> reports) {
        return new WorkerLink() {
            @Override
            public void send(Order order) {
                localOrders.add(order);
                if (order instanceof Order.Close) {
                    reports.accept(new Report.Closed());
                }
            }

            @Override
            public void kill() {}
        };
    }

    private static boolean isTheOptimum(Note note) {
        return note instanceof Note.Found found && found.solution().objective() == 5;
    }

    /** A dive cannot prove its optimum. A proof would end the run, and with it the news that is on its way. */
    private static Request yard() {
        ModelBuilder model = new ModelBuilder();
        Expression width = model.integer("width", 0, 1000);
        Expression height = model.integer("height", 0, 1000);
        model.atLeast("area", width.times(height), 6).minimise(width.plus(height));
        Settings settings = Settings.DEFAULTS
                .with("cores", "1")
                .with("target", "5")
                .with("heuristics", "dive")
                .with("duals", "false");
        return Request.of(new NlWriter(model.build()).toSource("yard.nl"), settings);
    }
}
