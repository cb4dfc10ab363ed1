package org.rpm4j.metadata;

import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.rpm4j.header.SignatureHeader;
import org.rpm4j.header.SignatureTag;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.format.SignatureFields;

/** Collects the signatures in a signature header. */
final class PackageSignatures {
    private PackageSignatures() {}

    static List<PackageSignature> of(RpmMetadata rpm) {
        SignatureHeader header = rpm.signatureHeader();
        // rpm 6 stores a signature a second time, under the tag that rpm 4 reads.
        Map<ByteBuffer, Boolean> coversPayload = new LinkedHashMap<>();
        try {
            for (SignatureTag<ByteBuffer> tag : List.of(SignatureTag.DSA, SignatureTag.RSA))
                header.get(tag).ifPresent(packet -> coversPayload.putIfAbsent(packet, false));
            for (String text : header.get(SignatureTag.OPENPGP).orElse(List.of()))
                coversPayload.putIfAbsent(
                        ByteBuffer.wrap(Base64.getMimeDecoder().decode(text)), false);
            if (rpm.formatVersion() < 6) {
                for (SignatureTag<ByteBuffer> tag : List.of(SignatureTag.GPG, SignatureTag.PGP))
                    header.get(tag).ifPresent(packet -> coversPayload.putIfAbsent(packet, true));
            }
            return coversPayload.entrySet().stream()
                    .map(entry -> new PackageSignature(SignatureFields.parse(entry.getKey()), entry.getValue()))
                    .toList();
        } catch (IllegalArgumentException e) {
            throw new UncheckedIOException(new RpmFormatException(
                    rpm.location(), header.offset(), "a signature is not a well-formed OpenPGP packet"));
        }
    }
}
