package dev.portfolio.internal.cluster;

import akka.actor.Address;
import akka.actor.BootstrapSetup;
import akka.actor.setup.ActorSystemSetup;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.receptionist.ServiceKey;
import akka.cluster.typed.Cluster;
import akka.cluster.typed.JoinSeedNodes;
import akka.remote.artery.tcp.SSLEngineProviderSetup;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import dev.portfolio.internal.cluster.protocol.Message;
import dev.portfolio.internal.cluster.tls.MutualTls;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.net.ssl.SSLContext;

/** One machine's place in a cluster: where it listens, and how it proves who it is. */
record ClusterMember(Endpoint endpoint, Optional<SSLContext> tls) {
    static final String COORDINATOR = "coordinator";
    static final String NODE = "node";

    /** Under this key the receptionist knows the coordinator. */
    static final ServiceKey<Message> ADMISSION = ServiceKey.create(Message.class, COORDINATOR);

    private static final String SYSTEM = "portfolio";

    /** Starts an actor system here, which joins the cluster of the coordinator at that endpoint. */
    <T> ActorSystem<T> boot(Behavior<T> guardian, String role, Endpoint coordinator) {
        Config config = ConfigFactory.parseMap(Map.of(
                        "akka.remote.artery.canonical.hostname", endpoint.host(),
                        "akka.remote.artery.canonical.port", endpoint.port(),
                        "akka.remote.artery.transport", tls.isPresent() ? "tls-tcp" : "tcp",
                        "akka.cluster.roles", List.of(role)))
                .withFallback(ConfigFactory.parseResources(ClusterMember.class, "cluster.conf"));
        ActorSystemSetup plain = ActorSystemSetup.create(BootstrapSetup.create(config));
        ActorSystemSetup setup = tls.map(
                        context -> plain.and(SSLEngineProviderSetup.create(system -> new MutualTls(context))))
                .orElse(plain);
        ActorSystem<T> system = ActorSystem.create(guardian, SYSTEM, setup);
        Address seed = new Address("akka", SYSTEM, coordinator.host(), coordinator.port());
        Cluster.get(system).manager().tell(new JoinSeedNodes(List.of(seed)));
        return system;
    }
}
