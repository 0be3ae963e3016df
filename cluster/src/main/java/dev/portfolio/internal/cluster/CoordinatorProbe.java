package dev.portfolio.internal.cluster;

import dev.portfolio.internal.cluster.tls.MutualTls;
import dev.portfolio.internal.model.InputException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.security.NoSuchAlgorithmException;
import java.security.cert.CertificateException;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocket;

/** Tries the coordinator's port. Akka would retry a failed handshake for ever without a word, and the user needs the reason. */
final class CoordinatorProbe {
    private static final int TIMEOUT_MILLIS = 5000;
    private static final String REMEDY = " Give --certificates a copy of the folder that the coordinator uses.";

    private CoordinatorProbe() {}

    /** Returns whether the coordinator is there. Throws an {@link InputException} if it would never admit this node. */
    static boolean answers(Endpoint coordinator, Optional<SSLContext> tls) {
        try (Socket socket = new Socket()) {
            socket.connect(new InetSocketAddress(coordinator.address(), coordinator.port()), TIMEOUT_MILLIS);
            socket.setSoTimeout(TIMEOUT_MILLIS);
            return shakeHands(socket, coordinator, tls);
        } catch (IOException notThere) {
            return false;
        }
    }

    private static boolean shakeHands(Socket socket, Endpoint coordinator, Optional<SSLContext> tls)
            throws IOException {
        SSLContext context = tls.orElseGet(CoordinatorProbe::stranger);
        try (SSLSocket secure = (SSLSocket)
                context.getSocketFactory().createSocket(socket, coordinator.host(), coordinator.port(), true)) {
            secure.setSSLParameters(MutualTls.parameters());
            secure.startHandshake();
            return true;
        } catch (IOException e) {
            if (Stream.<Throwable>iterate(e, Objects::nonNull, Throwable::getCause)
                    .anyMatch(CertificateException.class::isInstance)) {
                String cause = tls.isEmpty()
                        ? " admits only nodes with a certificate."
                        : " has a certificate that this node's do not vouch for, or that has expired.";
                throw new InputException("Refused: the coordinator at " + coordinator + cause + REMEDY, e);
            }
            // A coordinator without TLS hangs up on a handshake. So may one with TLS that is just shutting down.
            return tls.isEmpty() || e instanceof SSLException;
        }
    }

    /** Java's own context has no certificate, and rejects that of a cluster. */
    private static SSLContext stranger() {
        try {
            return SSLContext.getDefault();
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("This Java has no TLS", e);
        }
    }
}
