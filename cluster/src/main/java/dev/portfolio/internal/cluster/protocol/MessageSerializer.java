package dev.portfolio.internal.cluster.protocol;

import akka.actor.ExtendedActorSystem;
import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorRefResolver;
import akka.actor.typed.javadsl.Adapter;
import akka.serialization.SerializerWithStringManifest;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.NotSerializableException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The binary form of messages. A manifest names a message and the version of its form. */
public final class MessageSerializer extends SerializerWithStringManifest {
    /** Akka keeps the numbers up to 40 for itself. */
    private static final int IDENTIFIER = 8642;

    private static final String HELLO = "hello-1";
    private static final String REFUSED = "refused-1";
    private static final String WELCOME = "welcome-1";
    private static final String GOODBYE = "goodbye-1";
    private static final String PARCEL = "parcel-2";
    private static final Map<Class<? extends Message>, String> MANIFESTS = Map.of(
            Message.Hello.class, HELLO,
            Message.Refused.class, REFUSED,
            Message.Welcome.class, WELCOME,
            Message.Goodbye.class, GOODBYE,
            Message.Parcel.class, PARCEL);

    private final ExtendedActorSystem system;

    public MessageSerializer(ExtendedActorSystem system) {
        this.system = system;
    }

    @Override
    public int identifier() {
        return IDENTIFIER;
    }

    @Override
    public String manifest(Object message) {
        return Objects.requireNonNull(MANIFESTS.get(message.getClass()));
    }

    @Override
    public byte[] toBinary(Object message) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try {
            write(message, new DataOutputStream(bytes));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    @Override
    public Message fromBinary(byte[] bytes, String manifest) throws NotSerializableException {
        try {
            return read(manifest, new DataInputStream(new ByteArrayInputStream(bytes)));
        } catch (IOException | IllegalArgumentException e) {
            // Akka drops such a message and keeps the connection.
            throw new NotSerializableException(manifest + ": " + e);
        }
    }

    private void write(Object message, DataOutputStream out) throws IOException {
        if (message instanceof Message.Hello hello) {
            out.writeUTF(hello.version());
            out.writeInt(hello.cores());
            out.writeUTF(String.join(" ", hello.models()));
            out.writeUTF(resolver().toSerializationFormat(hello.node()));
            out.writeUTF(resolver().toSerializationFormat(hello.inlet()));
        } else if (message instanceof Message.Refused refused) {
            out.writeUTF(refused.reason());
        } else if (message instanceof Message.Welcome welcome) {
            out.writeUTF(resolver().toSerializationFormat(welcome.inlet()));
        } else if (message instanceof Message.Parcel parcel) {
            out.writeInt(parcel.slot());
            out.writeUTF(parcel.kind().name());
            out.writeUTF(parcel.key());
            out.write(parcel.bytes());
        }
    }

    private Message read(String manifest, DataInputStream in) throws IOException {
        return switch (manifest) {
            case HELLO -> new Message.Hello(in.readUTF(), in.readInt(), words(in.readUTF()), actor(in), actor(in));
            case REFUSED -> new Message.Refused(in.readUTF());
            case WELCOME -> new Message.Welcome(actor(in));
            case GOODBYE -> new Message.Goodbye();
            case PARCEL ->
                new Message.Parcel(in.readInt(), Message.Kind.valueOf(in.readUTF()), in.readUTF(), in.readAllBytes());
            default -> throw new IOException("not a form that this version knows");
        };
    }

    private <T> ActorRef<T> actor(DataInputStream in) throws IOException {
        return resolver().resolveActorRef(in.readUTF());
    }

    private ActorRefResolver resolver() {
        return ActorRefResolver.get(Adapter.toTyped(system));
    }

    private static List<String> words(String text) {
        return text.isEmpty() ? List.of() : List.of(text.split(" "));
    }
}
