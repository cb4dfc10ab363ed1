package org.rpm4j.write;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.rpm4j.header.SignatureTag;
import org.rpm4j.write.internal.layout.HeaderWriter;

/** Stores signatures in the signature header tags that each version of rpm reads. */
final class PackageSignatures {
    private PackageSignatures() {}

    /**
     * Signs the main header with each key. rpm 4 reads a single OpenPGP v4 signature from the RSA or DSA tag. rpm 6
     * reads the list in the OPENPGP tag, and ignores the others if that is present.
     *
     * @param kept existing header signatures to keep, in Base64
     */
    static void add(HeaderWriter signature, List<SigningKey> keys, byte[] header, boolean v6, List<String> kept)
            throws IOException {
        List<String> list = new ArrayList<>(kept);
        boolean hasRpm4Signature = false;
        for (SigningKey key : keys) {
            byte[] packet = key.sign(() -> new ByteArrayInputStream(header));
            list.add(Base64.getEncoder().encodeToString(packet));
            if (hasRpm4Signature
                    || !key.isRpm4Compatible()
                    || signature.has(SignatureTag.RSA)
                    || signature.has(SignatureTag.DSA)) continue;
            signature.bytes(key.isRsa() ? SignatureTag.RSA : SignatureTag.DSA, packet);
            hasRpm4Signature = true;
        }
        if (v6 || !hasRpm4Signature || list.size() > 1) signature.texts(SignatureTag.OPENPGP, list);
    }
}
