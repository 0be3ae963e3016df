package dev.portfolio.internal.cluster;

import akka.actor.Props;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.Adapter;
import akka.actor.typed.javadsl.Behaviors;
import akka.cluster.ClusterEvent;
import akka.cluster.DowningProvider;
import akka.cluster.Member;
import akka.cluster.typed.Cluster;
import akka.cluster.typed.Down;
import akka.cluster.typed.Subscribe;
import java.util.concurrent.TimeUnit;
import scala.Option;
import scala.concurrent.duration.FiniteDuration;

/**
 * The downing rule. The search lives in the coordinator, so its side of any partition survives, however small: it downs the
 * nodes that are unreachable, and a node that cannot reach it downs itself. Nobody ever downs the coordinator.
 */
public final class CoordinatorSurvives extends DowningProvider {
    /** Akka passes its system. */
    public CoordinatorSurvives(akka.actor.ActorSystem unusedSystem) {}

    @Override
    public FiniteDuration downRemovalMargin() {
        return FiniteDuration.apply(0, TimeUnit.SECONDS);
    }

    @Override
    public Option<Props> downingActorProps() {
        return Option.apply(Adapter.props(CoordinatorSurvives::watch));
    }

    private static Behavior<ClusterEvent.UnreachableMember> watch() {
        return Behaviors.setup(context -> {
            Cluster cluster = Cluster.get(context.getSystem());
            cluster.subscriptions().tell(Subscribe.create(context.getSelf(), ClusterEvent.UnreachableMember.class));
            return Behaviors.receiveMessage(event -> {
                Member self = cluster.selfMember();
                if (self.hasRole(ClusterMember.COORDINATOR) != event.member().hasRole(ClusterMember.COORDINATOR)) {
                    Member node = self.hasRole(ClusterMember.COORDINATOR) ? event.member() : self;
                    cluster.manager().tell(new Down(node.address()));
                }
                return Behaviors.same();
            });
        });
    }
}
