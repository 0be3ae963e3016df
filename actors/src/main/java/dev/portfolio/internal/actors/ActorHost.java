package dev.portfolio.internal.actors;

import akka.actor.typed.ActorSystem;
import akka.actor.typed.javadsl.Behaviors;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import dev.portfolio.internal.actors.context.RunContext;
import dev.portfolio.internal.actors.run.RunSetup;
import dev.portfolio.internal.actors.run.Supervisor;
import dev.portfolio.internal.model.util.Daemons;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;

/** Owns the actor system, which boots on a thread of its own. If a fatal error ends it, the next run gets a new one. */
public final class ActorHost implements AutoCloseable {
    private final Set<RunContext> runs = ConcurrentHashMap.newKeySet();
    private volatile boolean ended;
    private CompletionStage<Guardian> guardian = boot();

    synchronized void supervise(RunSetup setup) {
        if (ended) {
            ended = false;
            guardian = boot();
        }
        RunContext run = setup.run();
        runs.add(run);
        run.handle().result().thenRun(() -> runs.remove(run));
        guardian.whenComplete((booted, failure) -> {
            if (failure == null) {
                booted.system.tell(setup);
            } else {
                setup.abandon("The actor system did not start: " + failure);
            }
        });
    }

    @Override
    public synchronized void close() {
        guardian.thenAccept(booted -> booted.system.terminate());
    }

    private CompletionStage<Guardian> boot() {
        return CompletableFuture.supplyAsync(() -> new Guardian(this::abandonAll), Daemons.executor("boot"));
    }

    private void abandonAll() {
        Set<RunContext> orphans = Set.copyOf(runs);
        ended = true;
        orphans.forEach(run -> run.abandon("The coordinator failed, probably for lack of memory."));
    }

    /** A class of its own, so that only the booting thread loads Akka. */
    private static final class Guardian {
        private final ActorSystem<RunSetup> system;

        Guardian(Runnable whenTerminated) {
            Config config = ConfigFactory.parseResources(ActorHost.class, "akka.conf");
            system = ActorSystem.create(
                    Behaviors.receive((context, setup) -> {
                        context.spawnAnonymous(Supervisor.create(setup));
                        return Behaviors.same();
                    }),
                    "portfolio",
                    config);
            system.getWhenTerminated().whenComplete((done, failure) -> whenTerminated.run());
        }
    }
}
