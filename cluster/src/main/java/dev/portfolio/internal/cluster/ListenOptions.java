package dev.portfolio.internal.cluster;

import dev.portfolio.internal.cluster.tls.Certificates;
import dev.portfolio.internal.model.InputException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags with which {@code run} and {@code serve} accept nodes. Without {@code --listen}, nothing else here is loaded. */
public final class ListenOptions {
    @Option(
            names = "--listen",
            order = 90,
            paramLabel = "HOST:PORT",
            description = "Accept other machines, started with \"portfolio node\", at this address.")
    private @Nullable String listen;

    @Option(
            names = "--certificates",
            order = 91,
            paramLabel = "DIR",
            description = "The folder from \"portfolio certificates\". Needed to listen beyond loopback.")
    private @Nullable Path certificates;

    /** Opens a hub if one was asked for. Bad flags, files and ports fail here, before any search. */
    public Optional<Hub> open(String version, Consumer<String> log) {
        if (listen == null) {
            if (certificates != null) {
                throw new InputException(
                        "--certificates has no use without --listen HOST:PORT. Give both, or neither.");
            }
            return Optional.empty();
        }
        Endpoint endpoint = Endpoint.parse("--listen", listen);
        Optional<SSLContext> tls = tls(endpoint, certificates);
        return Optional.of(Hub.open(new ClusterMember(endpoint.requireFree(), tls), BuildSignature.of(version), log));
    }

    /** Returns the TLS for an endpoint, which only one on loopback may do without. */
    static Optional<SSLContext> tls(Endpoint endpoint, @Nullable Path certificates) {
        if (certificates == null && !endpoint.address().isLoopbackAddress()) {
            throw new InputException(
                    endpoint + " is beyond loopback, which needs mutual TLS. Run \"portfolio certificates DIR\" once,"
                            + " copy DIR to each machine, and add --certificates DIR.");
        }
        return Optional.ofNullable(certificates).map(Certificates::load);
    }
}
