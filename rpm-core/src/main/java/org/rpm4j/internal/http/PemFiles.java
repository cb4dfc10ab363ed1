package org.rpm4j.internal.http;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.io.Failures;
import org.rpm4j.internal.text.TextFiles;

/** Reads X.509 certificates and unencrypted private keys from PEM files. */
final class PemFiles {
    private static final int MAX_BYTES = 16 << 20;
    private static final Pattern BLOCK = Pattern.compile("-----BEGIN ([A-Z0-9 ]+)-----([A-Za-z0-9+/=\\s]*)-----END");
    private static final int SEQUENCE = 0x30;
    private static final int OCTET_STRING = 4;
    private static final byte[] VERSION_ZERO = {2, 1, 0};

    private PemFiles() {}

    private static Stream<MatchResult> blocks(Path file) throws IOException {
        return BLOCK.matcher(TextFiles.decode(TextFiles.readAtMost(file, MAX_BYTES)))
                .results();
    }

    static List<Certificate> certificates(Path file) throws IOException {
        List<Certificate> found = new ArrayList<>();
        try {
            CertificateFactory factory = CertificateFactory.getInstance("X.509");
            for (MatchResult block : blocks(file)
                    .filter(match -> match.group(1).equals("CERTIFICATE"))
                    .toList())
                found.add(factory.generateCertificate(
                        new ByteArrayInputStream(Base64.getMimeDecoder().decode(block.group(2)))));
        } catch (CertificateException | IllegalArgumentException e) {
            throw new RpmFormatException(file.toString(), "a certificate is damaged: " + Failures.reason(e));
        }
        if (found.isEmpty()) throw new RpmFormatException(file.toString(), "the file holds no certificate in PEM form");
        return found;
    }

    static PrivateKey privateKey(Path file, Certificate owner) throws IOException {
        MatchResult block = blocks(file)
                .filter(match -> match.group(1).matches("(RSA |EC )?PRIVATE KEY"))
                .findFirst()
                .orElseThrow(() -> new RpmFormatException(
                        file.toString(), "the file holds no private key in PEM form without a passphrase"));
        try {
            byte[] der = Base64.getMimeDecoder().decode(block.group(2));
            // The JDK reads only PKCS #8, so wrap a PKCS #1 or SEC 1 key together with its algorithm identifier.
            if (!block.group(1).equals("PRIVATE KEY"))
                der = element(SEQUENCE, VERSION_ZERO, algorithmOf(owner), element(OCTET_STRING, der));
            return KeyFactory.getInstance(owner.getPublicKey().getAlgorithm())
                    .generatePrivate(new PKCS8EncodedKeySpec(der));
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw new RpmFormatException(
                    file.toString(), "the private key is damaged, or not of its certificate's kind");
        }
    }

    /** Returns the DER-encoded AlgorithmIdentifier of a certificate's public key. */
    private static byte[] algorithmOf(Certificate owner) {
        byte[] key = owner.getPublicKey().getEncoded();
        int start = key[1] < 0 ? 2 + (key[1] & 0x7f) : 2;
        return Arrays.copyOfRange(key, start, start + 2 + key[start + 1]);
    }

    private static byte[] element(int tag, byte[]... parts) {
        int length = Arrays.stream(parts).mapToInt(part -> part.length).sum();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(tag);
        if (length > 0x7f) out.write(length > 0xff ? 0x82 : 0x81);
        if (length > 0xff) out.write(length >> 8);
        out.write(length);
        Arrays.stream(parts).forEach(out::writeBytes);
        return out.toByteArray();
    }
}
