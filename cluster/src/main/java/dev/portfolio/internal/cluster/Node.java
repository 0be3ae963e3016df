package dev.portfolio.internal.cluster;

import akka.actor.typed.ActorSystem;
import akka.cluster.typed.Cluster;
import akka.cluster.typed.Leave;
import dev.portfolio.internal.actors.pool.WorkerCommand;
import dev.portfolio.internal.actors.pool.WorkerPool;
import dev.portfolio.internal.actors.pool.WorkerProcess;
import dev.portfolio.internal.cluster.protocol.LruCache;
import dev.portfolio.internal.config.MemoryBudget;
import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.worker.wire.Order;
import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import javax.net.ssl.SSLContext;

/** A machine that lends its cores: it waits for the coordinator, stays while that lasts, and waits again. */
final class Node {
    private static final long RETRY_MILLIS = 500;

    /** Enough for the coordinator to hear that this node leaves. If it does not, it notices the silence. */
    private static final long LEAVING_MILLIS = 500;

    private final Endpoint coordinator;
    private final Optional<Endpoint> address;
    private final Optional<SSLContext> tls;
    private final int cores;
    private final MemoryBudget memory;
    private final String version;
    private final Consumer<String> log;
    private final LruCache<String, Order> models = LruCache.models();

    /** Without an address, the node listens on a free port at the address that faces the coordinator. */
    Node(
            Endpoint coordinator,
            Optional<Endpoint> address,
            Optional<SSLContext> tls,
            int cores,
            MemoryBudget memory,
            String version,
            Consumer<String> log) {
        this.coordinator = coordinator;
        this.address = address;
        this.tls = tls;
        this.cores = cores;
        this.memory = memory;
        this.version = version;
        this.log = log;
    }

    /** Serves until the thread is interrupted. Throws an {@link InputException} if the node is refused. */
    void serve() throws InterruptedException {
        while (true) {
            log.accept("Waiting for the coordinator at " + coordinator);
            while (!CoordinatorProbe.answers(coordinator, tls)) {
                Thread.sleep(RETRY_MILLIS);
            }
            try {
                stay(new ClusterMember(address.isPresent() ? address.get() : Endpoint.facing(coordinator), tls));
            } catch (IOException e) {
                log.accept("There is no route to the coordinator: " + e.getMessage());
            }
            Thread.sleep(RETRY_MILLIS);
        }
    }

    /** A member that has left a cluster cannot come back, so each stay has an actor system of its own. */
    private void stay(ClusterMember site) throws InterruptedException {
        CompletableFuture<String> end = new CompletableFuture<>();
        WorkerPool pool = new WorkerPool(WorkerProcess.launcher(new WorkerCommand(cores, memory)), cores);
        NodeActor.Stay stay = new NodeActor.Stay(version, cores, new NodeWorkers(pool, models, log), log, end);
        ActorSystem<NodeActor.Command> system = site.boot(NodeActor.create(stay), ClusterMember.NODE, coordinator);
        system.getWhenTerminated().thenRun(() -> end.complete("The line to the coordinator failed."));
        try {
            String why;
            try (pool) {
                why = end.get();
            }
            log.accept(why + " The workers are stopped.");
        } catch (ExecutionException refusal) {
            throw new InputException(
                    String.valueOf(Objects.requireNonNull(refusal.getCause()).getMessage()), refusal);
        } finally {
            end.complete("");
            Cluster cluster = Cluster.get(system);
            cluster.manager().tell(Leave.create(cluster.selfMember().address()));
            Thread.sleep(LEAVING_MILLIS);
            system.terminate();
            system.getWhenTerminated().toCompletableFuture().join();
        }
    }
}
