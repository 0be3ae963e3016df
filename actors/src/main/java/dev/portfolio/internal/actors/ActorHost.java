package dev.portfolio.internal.actors;

import akka.actor.typed.ActorSystem;
import akka.actor.typed.javadsl.Behaviors;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;

/** Owns the actor system, which boots on a thread of its own. If a fatal error ends it, the next run gets a new one. */
public final class ActorHost implements AutoCloseable {
    private final Set<Job> jobs = ConcurrentHashMap.newKeySet();
    private volatile boolean ended;
    private CompletionStage<Guardian> guardian = boot();

    synchronized void supervise(Opening opening) {
        if (ended) {
            ended = false;
            guardian = boot();
        }
        Job job = opening.job();
        jobs.add(job);
        job.run().result().thenRun(() -> jobs.remove(job));
        guardian.whenComplete((booted, failure) -> {
            if (failure == null) {
                booted.system.tell(opening);
            } else {
                opening.connections().forEach(connection -> connection.link().kill());
                job.abandon("The actor system did not start: " + failure);
            }
        });
    }

    @Override
    public synchronized void close() {
        guardian.thenAccept(booted -> booted.system.terminate());
    }

    private CompletionStage<Guardian> boot() {
        return CompletableFuture.supplyAsync(() -> new Guardian(this::abandonAll), task -> {
            Thread thread = new Thread(task, "portfolio-boot");
            thread.setDaemon(true);
            thread.start();
        });
    }

    private void abandonAll() {
        Set<Job> orphans = Set.copyOf(jobs);
        ended = true;
        orphans.forEach(job -> job.abandon("The coordinator failed, probably for lack of memory."));
    }

    /** A class of its own, so that only the booting thread loads Akka. */
    private static final class Guardian {
        private final ActorSystem<Opening> system;

        Guardian(Runnable whenTerminated) {
            Config config = ConfigFactory.parseResources(ActorHost.class, "akka.conf");
            system = ActorSystem.create(
                    Behaviors.receive((context, opening) -> {
                        context.spawnAnonymous(Supervisor.create(opening));
                        return Behaviors.same();
                    }),
                    "portfolio",
                    config);
            system.getWhenTerminated().whenComplete((done, failure) -> whenTerminated.run());
        }
    }
}
