package org.rpm4j.image;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_16BE;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.security.MessageDigest;
import java.security.cert.CertificateEncodingException;
import java.security.cert.X509Certificate;
import java.util.Base64;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.digest.Hashes;
import org.rpm4j.internal.io.Failures;

/** Writes the CA bundles and Java trust store that {@code update-ca-trust} would. */
final class CaBundles {
    private static final String EXTRACTED = "/etc/pki/ca-trust/extracted/";
    private static final int TLS = 1;
    private static final int CODE = 3;
    private static final int EMAIL = 4;

    private CaBundles() {}

    /** Writes them if the new layer changes their sources. */
    static void update(RootTree tree, Collection<String> warnings) throws IOException {
        boolean changed = false;
        for (String directory : TrustSources.DIRECTORIES) changed |= tree.changes(directory);
        if (!changed) return;
        TrustSources sources = new TrustSources(tree, warnings);
        try {
            write(tree, "pem/tls-ca-bundle.pem", pem(sources.anchorsFor(TLS)));
            write(tree, "pem/email-ca-bundle.pem", pem(sources.anchorsFor(EMAIL)));
            write(tree, "pem/objsign-ca-bundle.pem", pem(sources.anchorsFor(CODE)));
            write(tree, "openssl/ca-bundle.trust.crt", pem(sources.anchorsFor(TLS)));
            write(tree, "java/cacerts", keyStore(sources.anchorsFor(TLS), tree.time));
        } catch (CertificateEncodingException e) {
            throw new RpmFormatException(EXTRACTED, "a CA certificate cannot be written: " + Failures.reason(e));
        }
    }

    /** Writes one bundle, unless the caller added their own in its place. */
    private static void write(RootTree tree, String name, byte[] content) throws IOException {
        String path = EXTRACTED + name;
        if (!tree.addedByCaller.contains(tree.links.realPath(path))
                && !tree.addedByCaller.contains(tree.links.follow(path))) tree.write(path, 0444, content);
    }

    private static byte[] pem(List<X509Certificate> certificates) throws CertificateEncodingException {
        StringBuilder text = new StringBuilder();
        for (X509Certificate certificate : certificates)
            text.append("-----BEGIN CERTIFICATE-----\n")
                    .append(Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(certificate.getEncoded()))
                    .append("\n-----END CERTIFICATE-----\n");
        return text.toString().getBytes(US_ASCII);
    }

    /**
     * Writes the JKS format directly, because {@code KeyStore} stamps each entry with the current time, and the image
     * must be reproducible.
     */
    private static byte[] keyStore(List<X509Certificate> certificates, long time)
            throws IOException, CertificateEncodingException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(bytes);
        int version = 2;
        int trustedCertificate = 2;
        out.writeInt(0xfeedfeed);
        out.writeInt(version);
        out.writeInt(certificates.size());
        for (X509Certificate certificate : certificates) {
            byte[] der = certificate.getEncoded();
            out.writeInt(trustedCertificate);
            out.writeUTF(HexFormat.of().formatHex(Hashes.newDigest("SHA-256").digest(der)));
            out.writeLong(time * 1000);
            out.writeUTF("X.509");
            out.writeInt(der.length);
            out.write(der);
        }
        // The format ends with a checksum over the customary password, a fixed phrase and the content.
        MessageDigest checksum = Hashes.require("SHA-1", "cacerts");
        checksum.update("changeit".getBytes(UTF_16BE));
        checksum.update("Mighty Aphrodite".getBytes(US_ASCII));
        out.write(checksum.digest(bytes.toByteArray()));
        return bytes.toByteArray();
    }
}
