package dev.portfolio.internal.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import akka.actor.ActorRef;
import akka.actor.PoisonPill;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.delivery.ConsumerController;
import akka.actor.typed.javadsl.Adapter;
import akka.actor.typed.javadsl.Behaviors;
import com.typesafe.config.ConfigFactory;
import dev.portfolio.internal.cluster.protocol.Message;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class NodeProxyTest {
    private final BlockingQueue<Message> told = new LinkedBlockingQueue<>();
    private final BlockingQueue<String> log = new LinkedBlockingQueue<>();

    @Test
    void aNodeWhosePipeStopsIsSentAwayAndItsCoresAreTakenBack() throws InterruptedException {
        ActorSystem<Message> system = ActorSystem.create(
                node(), "proxy", ConfigFactory.parseResources("dev/portfolio/internal/actors/akka.conf"));
        try {
            Message.Welcome welcome = (Message.Welcome) told.take();
            Adapter.toClassic(welcome.inlet()).tell(PoisonPill.getInstance(), ActorRef.noSender());
            assertThat(told.take()).isInstanceOf(Message.Goodbye.class);
            assertThat(log.take()).contains("joined");
            assertThat(log.take()).contains("is gone");
        } finally {
            system.terminate();
        }
    }

    private Behavior<Message> node() {
        return Behaviors.setup(context -> {
            Message.Hello hello = new Message.Hello(
                    "1.0", 1, List.of(), context.getSelf(), context.spawnAnonymous(ConsumerController.create()));
            context.spawnAnonymous(NodeProxy.create("a", hello, new CoreAllocator(log::add), new ModelPacker()));
            return Behaviors.receiveMessage(message -> {
                told.add(message);
                return Behaviors.same();
            });
        });
    }
}
