package dev.portfolio.internal.cluster.protocol;

import akka.actor.typed.ActorRef;
import akka.actor.typed.delivery.ConsumerController;
import java.util.List;

/** All that crosses the network, beside Akka's own traffic. */
public sealed interface Message {
    /**
     * A node offers its cores. Every version must keep this form and that of {@link Refused}, so that any two can tell
     * that they differ.
     *
     * @param models the keys of the models that it holds, least recently used first
     */
    record Hello(
            String version,
            int cores,
            List<String> models,
            ActorRef<Message> node,
            ActorRef<ConsumerController.Command<Parcel>> inlet)
            implements Message {}

    record Refused(String reason) implements Message {}

    record Welcome(ActorRef<ConsumerController.Command<Parcel>> inlet) implements Message {}

    /** The coordinator has finished with this node. */
    record Goodbye() implements Message {}

    /**
     * An order or a report in its binary form.
     *
     * @param slot which worker it concerns; the first parcel with a new slot leases one
     * @param key the hash of a model or of news. If the node holds that key, the bytes are left out.
     */
    record Parcel(int slot, Kind kind, String key, byte[] bytes) implements Message {
        public static Parcel plain(int slot, Kind kind, byte[] bytes) {
            return new Parcel(slot, kind, "", bytes);
        }
    }

    /** What a parcel holds. */
    enum Kind {
        MODEL,
        NEWS,
        ORDER,
        KILL,
        REPORT,
        /** Bytes that belong before those of the next parcel. Only a {@link Pipe} sees these. */
        CHUNK
    }
}
