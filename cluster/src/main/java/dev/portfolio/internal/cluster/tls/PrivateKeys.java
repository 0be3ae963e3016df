package dev.portfolio.internal.cluster.tls;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.portfolio.internal.model.InputException;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.spec.PKCS8EncodedKeySpec;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.openssl.PEMKeyPair;
import org.bouncycastle.openssl.PEMParser;

/** Reads private keys. A class of its own, so that a client, which reads only certificates, needs no Bouncy Castle. */
final class PrivateKeys {
    private PrivateKeys() {}

    /** Returns the first unencrypted key in a PEM file, in PKCS #8 or in OpenSSL's older forms for RSA and EC. */
    static PrivateKey read(Path file, String algorithm) throws IOException, GeneralSecurityException {
        String text = Files.readString(file, ISO_8859_1);
        String problem = file + " holds no unencrypted private key in PEM form. If it has a passphrase,"
                + " remove that with: openssl pkey -in " + file + " -out plain.key";
        try (PEMParser blocks = new PEMParser(new StringReader(text))) {
            for (Object block = blocks.readObject(); block != null; block = blocks.readObject()) {
                if ((block instanceof PEMKeyPair pair ? pair.getPrivateKeyInfo() : block)
                        instanceof PrivateKeyInfo key) {
                    return KeyFactory.getInstance(algorithm).generatePrivate(new PKCS8EncodedKeySpec(key.getEncoded()));
                }
            }
        } catch (IOException | IllegalArgumentException | IllegalStateException damaged) {
            throw new InputException(problem, damaged);
        }
        throw new InputException(problem);
    }
}
