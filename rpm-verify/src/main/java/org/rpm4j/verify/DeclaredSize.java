package org.rpm4j.verify;

import java.util.Optional;
import org.rpm4j.header.SignatureHeader;
import org.rpm4j.header.SignatureTag;
import org.rpm4j.header.Tag;
import org.rpm4j.metadata.RpmMetadata;

/**
 * Compares a package's declared and actual sizes, to explain a failed verification. The declared size is not signed
 * before format v6, so it never determines the status.
 */
final class DeclaredSize {
    private DeclaredSize() {}

    /** Returns an explanation if the payload that was read is shorter or longer than the headers declare. */
    static Optional<String> mismatch(RpmMetadata rpm, long payloadBytes) {
        SignatureHeader signature = rpm.signatureHeader();
        long actual = rpm.payloadOffset() + payloadBytes;
        return rpm.header()
                .get(Tag.PAYLOAD_SIZE)
                .map(size -> rpm.payloadOffset() + size)
                .or(() -> signature
                        .get(SignatureTag.LONG_SIZE)
                        .or(() -> signature.get(SignatureTag.SIZE))
                        .map(size -> rpm.header().offset() + size))
                .filter(expected -> expected > 0 && expected != actual)
                .map(expected -> "the file is " + (actual < expected ? "truncated" : "too long") + ": expected "
                        + expected + " bytes, found " + actual);
    }
}
