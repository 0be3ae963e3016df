package dev.portfolio.internal.cluster.tls;

import dev.portfolio.internal.model.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.util.List;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** TLS from the PEM files that OpenSSL and certificate authorities write. */
public final class Pem {

    private Pem() {}

    /** For a server: a certificate, followed by its chain if it has one, and its unencrypted key. */
    public static SSLContext serving(Path certificateFile, Path keyFile) {
        return context(keys(certificateFile, keyFile), null);
    }

    /** For a client that trusts these certificates and no others. */
    public static SSLContext trusting(List<Certificate> certificates) {
        return context(null, trust(certificates));
    }

    /** For either end of a connection on which both show a certificate that this authority has signed. */
    public static SSLContext mutual(Path certificateFile, Path keyFile, Path authorityFile) {
        return context(keys(certificateFile, keyFile), trust(certificates(authorityFile)));
    }

    private static SSLContext context(KeyManager @Nullable [] keys, TrustManager @Nullable [] trust) {
        try {
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(keys, trust, null);
            return context;
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("This Java has no TLS", e);
        }
    }

    private static KeyManager[] keys(Path certificateFile, Path keyFile) {
        List<Certificate> chain = certificates(certificateFile);
        try {
            PublicKey publicKey = chain.get(0).getPublicKey();
            PrivateKey key = PrivateKeys.read(keyFile, publicKey.getAlgorithm());
            requirePair(key, publicKey);
            KeyStore store = emptyStore();
            store.setKeyEntry("own", key, new char[0], chain.toArray(Certificate[]::new));
            KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            keys.init(store, new char[0]);
            return keys.getKeyManagers();
        } catch (IOException e) {
            throw new InputException("Cannot read the key " + keyFile + ". Check its path and permissions.", e);
        } catch (GeneralSecurityException e) {
            throw new InputException(
                    "The key " + keyFile + " does not belong to the first certificate in " + certificateFile
                            + ". Give the key that the certificate was made for.",
                    e);
        }
    }

    private static TrustManager[] trust(List<Certificate> certificates) {
        try {
            KeyStore store = emptyStore();
            for (Certificate certificate : certificates) {
                store.setCertificateEntry("trusted" + store.size(), certificate);
            }
            TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            trust.init(store);
            return trust.getTrustManagers();
        } catch (IOException | GeneralSecurityException e) {
            throw new IllegalStateException("This Java has no TLS", e);
        }
    }

    public static List<Certificate> certificates(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            List<Certificate> found =
                    List.copyOf(CertificateFactory.getInstance("X.509").generateCertificates(in));
            if (found.isEmpty()) {
                throw new CertificateException("empty file");
            }
            return found;
        } catch (IOException | CertificateException e) {
            throw new InputException(
                    "Cannot read a certificate from " + file + ". It must be a readable PEM file with a line"
                            + " \"-----BEGIN CERTIFICATE-----\".",
                    e);
        }
    }

    private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
        KeyStore store = KeyStore.getInstance("PKCS12");
        store.load(null, null);
        return store;
    }

    /** A wrong key would otherwise show only as failed handshakes. */
    private static void requirePair(PrivateKey key, PublicKey publicKey) throws GeneralSecurityException {
        Signature signature = Signature.getInstance(
                switch (key.getAlgorithm()) {
                    case "RSA" -> "SHA256withRSA";
                    case "EC" -> "SHA256withECDSA";
                    default -> key.getAlgorithm();
                });
        signature.initSign(key);
        signature.update((byte) 1);
        byte[] signed = signature.sign();
        signature.initVerify(publicKey);
        signature.update((byte) 1);
        if (!signature.verify(signed)) {
            throw new GeneralSecurityException("not a pair");
        }
    }
}
