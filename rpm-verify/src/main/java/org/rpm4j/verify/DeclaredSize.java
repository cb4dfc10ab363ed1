package org.rpm4j.verify;

import java.util.Optional;
import org.rpm4j.header.SignatureHeader;
import org.rpm4j.header.SignatureTag;
import org.rpm4j.header.Tag;
import org.rpm4j.metadata.RpmMetadata;

/**
 * Explains a failed verification by the size that the package declares. Before format v6 nothing signs that size, so it
 * never decides a verdict.
 */
final class DeclaredSize {
    private DeclaredSize() {}

    /** Returns the cause if the payload that was read is shorter or longer than the headers say. */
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
