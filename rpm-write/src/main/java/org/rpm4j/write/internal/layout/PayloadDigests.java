package org.rpm4j.write.internal.layout;

import java.io.IOException;
import java.io.OutputStream;
import java.security.MessageDigest;
import java.util.List;
import java.util.stream.Stream;
import org.rpm4j.header.Tag;
import org.rpm4j.internal.digest.Hashes;

/** A pass-through stream that computes the size and digests of a payload, either before or after compression. */
public final class PayloadDigests extends OutputStream {
    /** The OpenPGP hash algorithm ID of SHA-256. */
    static final int SHA256 = 8;

    private final OutputStream out;
    private final List<MessageDigest> digests;
    private long size;

    public PayloadDigests(OutputStream out, boolean v6) {
        this.out = out;
        this.digests = (v6 ? Stream.of("SHA-256", "SHA-512", "SHA3-256") : Stream.of("SHA-256"))
                .map(Hashes::newDigest)
                .toList();
    }

    @Override
    public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        digests.forEach(digest -> digest.update(bytes, offset, length));
        size += length;
        out.write(bytes, offset, length);
    }

    public long size() {
        return size;
    }

    public static void writeTags(HeaderWriter header, PayloadDigests plain, PayloadDigests stored) {
        stored.writeDigests(header, List.of(Tag.PAYLOAD_SHA256, Tag.PAYLOAD_SHA512, Tag.PAYLOAD_SHA3_256));
        plain.writeDigests(header, List.of(Tag.PAYLOAD_SHA256_ALT, Tag.PAYLOAD_SHA512_ALT, Tag.PAYLOAD_SHA3_256_ALT));
        if (stored.digests.size() == 1) {
            header.number(Tag.PAYLOAD_SHA256_ALGO, SHA256);
        } else {
            header.number(Tag.PAYLOAD_SIZE, stored.size);
            header.number(Tag.PAYLOAD_SIZE_ALT, plain.size);
        }
    }

    private void writeDigests(HeaderWriter header, List<Tag<?>> tags) {
        for (int i = 0; i < digests.size(); i++) header.text(tags.get(i), Hashes.hex(digests.get(i)));
    }
}
