package dev.portfolio.internal.cluster;

import akka.actor.typed.ActorSystem;
import dev.portfolio.internal.actors.context.LiveRun;
import dev.portfolio.internal.actors.pool.Launcher;
import dev.portfolio.internal.model.util.Daemons;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/**
 * The coordinator's side of a cluster: it accepts nodes, and lends their cores to the runs that it is given. It has an actor
 * system of its own, so a run neither waits for it nor depends on it. Thread-safe.
 */
public final class Hub implements AutoCloseable {
    /** Enough for the goodbyes to leave. A node that misses its own notices the silence a few seconds later. */
    private static final long GOODBYE_MILLIS = 50;

    private final CoreAllocator allocator;
    private final CompletableFuture<ActorSystem<AdmissionActor.Command>> system = new CompletableFuture<>();

    private Hub(Consumer<String> log) {
        allocator = new CoreAllocator(log);
    }

    /** Starts to listen, and returns without waiting for that. The log gets a sentence for each node that comes or goes. */
    static Hub open(ClusterMember site, String version, Consumer<String> log) {
        Hub hub = new Hub(log);
        Daemons.start("cluster", () -> {
            try {
                hub.system.complete(site.boot(
                        AdmissionActor.create(version, hub.allocator, log),
                        ClusterMember.COORDINATOR,
                        site.endpoint()));
                log.accept("Nodes can join at " + site.endpoint());
            } catch (RuntimeException e) {
                log.accept("No node can join, since listening on " + site.endpoint() + " failed: " + e.getMessage());
            }
        });
        return hub;
    }

    /** Gives a run its share of the nodes' cores, until it ends. */
    public void serve(LiveRun run) {
        Consumer<Launcher> door = run::join;
        allocator.open(door);
        run.result().thenRun(() -> allocator.close(door));
    }

    @Override
    public void close() {
        if (system.isDone()) {
            system.join().tell(new AdmissionActor.Close());
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(GOODBYE_MILLIS));
        }
        system.thenAccept(ActorSystem::terminate).exceptionally(failure -> null);
    }
}
