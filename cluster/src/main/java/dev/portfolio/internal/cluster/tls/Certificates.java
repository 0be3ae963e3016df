package dev.portfolio.internal.cluster.tls;

import dev.portfolio.internal.model.InputException;
import java.io.IOException;
import java.io.StringWriter;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.SecureRandom;
import java.security.spec.ECGenParameterSpec;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.Map;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.bouncycastle.util.io.pem.PemObject;
import org.bouncycastle.util.io.pem.PemWriter;

/** The folder that admits a machine to a cluster: an authority's certificate, and a member's certificate and key. */
public final class Certificates {
    private static final String AUTHORITY = "ca.pem";
    private static final String CERTIFICATE = "cert.pem";
    private static final String KEY = "key.pem";

    /** Valid from a day ago, for machines whose clocks are behind. */
    private static final Duration BACKDATING = Duration.ofDays(1);

    private static final Duration LIFE = Duration.ofDays(3650);
    private static final int SERIAL_BITS = 120;

    private Certificates() {}

    public static SSLContext load(Path folder) {
        if (!Files.isRegularFile(folder.resolve(AUTHORITY))) {
            throw new InputException(
                    folder + " holds no " + AUTHORITY + ". Make the folder once with \"portfolio certificates " + folder
                            + "\", and copy it to each machine.");
        }
        return Pem.mutual(folder.resolve(CERTIFICATE), folder.resolve(KEY), folder.resolve(AUTHORITY));
    }

    /** Makes a new authority and a member's certificate. The authority's key is not kept, so no other can ever be signed. */
    public static void create(Path folder) {
        if (Stream.of(AUTHORITY, CERTIFICATE, KEY).map(folder::resolve).anyMatch(Files::exists)) {
            throw new InputException(
                    folder
                            + " holds certificates already, and new ones would lock out the machines that use them. Name another folder.");
        }
        try {
            Map<String, String> files = Issuer.issue();
            PrivateFiles.createFolder(folder);
            for (Map.Entry<String, String> file : files.entrySet()) {
                PrivateFiles.write(folder.resolve(file.getKey()), file.getValue());
            }
        } catch (IOException e) {
            throw new InputException("Cannot write to " + folder + ". Name a folder that you may write to.", e);
        }
    }

    /** A class of its own, so that only making certificates loads Bouncy Castle. */
    private static final class Issuer {
        private static final X500Name NAME = new X500Name("CN=Portfolio cluster authority");

        static Map<String, String> issue() throws IOException {
            try {
                KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
                generator.initialize(new ECGenParameterSpec("secp256r1"));
                KeyPair authority = generator.generateKeyPair();
                KeyPair member = generator.generateKeyPair();
                return Map.of(
                        AUTHORITY, sign(NAME, authority, authority),
                        CERTIFICATE, sign(new X500Name("CN=Portfolio cluster member"), member, authority),
                        KEY, pem("PRIVATE KEY", member.getPrivate().getEncoded()));
            } catch (GeneralSecurityException | OperatorCreationException e) {
                throw new IllegalStateException("This Java has no elliptic curves", e);
            }
        }

        private static String sign(X500Name subject, KeyPair keys, KeyPair authority)
                throws IOException, OperatorCreationException {
            Instant now = Instant.now();
            byte[] certificate = new JcaX509v3CertificateBuilder(
                            NAME,
                            new BigInteger(SERIAL_BITS, new SecureRandom()),
                            Date.from(now.minus(BACKDATING)),
                            Date.from(now.plus(LIFE)),
                            subject,
                            keys.getPublic())
                    .addExtension(Extension.basicConstraints, true, new BasicConstraints(subject.equals(NAME)))
                    .build(new JcaContentSignerBuilder("SHA256withECDSA").build(authority.getPrivate()))
                    .getEncoded();
            return pem("CERTIFICATE", certificate);
        }

        private static String pem(String label, byte[] content) throws IOException {
            StringWriter text = new StringWriter();
            try (PemWriter writer = new PemWriter(text)) {
                writer.writeObject(new PemObject(label, content));
            }
            return text.toString();
        }
    }
}
