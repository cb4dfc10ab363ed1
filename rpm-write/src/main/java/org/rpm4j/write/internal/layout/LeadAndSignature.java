package org.rpm4j.write.internal.layout;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.rpm4j.header.SignatureTag;
import org.rpm4j.internal.digest.Hashes;

/** Writes the sections that precede the main header: the lead and the signature header. */
public final class LeadAndSignature {
    public static final int LEAD = 96;
    private static final int RESERVE = 4128;

    private LeadAndSignature() {}

    public static byte[] lead(String name, boolean v6) {
        byte[] label = name.getBytes(UTF_8);
        ByteBuffer lead = ByteBuffer.allocate(LEAD).putInt(0xedabeedb).put((byte) (v6 ? 4 : 3));
        // The name is followed by the OS number (1 for Linux, 0 in v6) and the signature type (5 for a signature
        // header).
        return lead.put(10, label, 0, Math.min(label.length, 65))
                .putShort(76, (short) (v6 ? 0 : 1))
                .putShort(78, (short) 5)
                .array();
    }

    /**
     * Returns a signature header with the digests that the format requires. SHA-1 and MD5 are included in v4 for rpm
     * 4.11, and are omitted if the JVM does not provide them.
     */
    public static HeaderWriter digests(byte[] header, FileChannel payload, long archiveSize, boolean v6)
            throws IOException {
        HeaderWriter signature = new HeaderWriter(HeaderWriter.SIGNATURE_REGION);
        signature.text(
                SignatureTag.SHA256,
                HexFormat.of().formatHex(Hashes.newDigest("SHA-256").digest(header)));
        if (v6) {
            signature.text(
                    SignatureTag.SHA3_256,
                    HexFormat.of().formatHex(Hashes.newDigest("SHA3-256").digest(header)));
            return signature;
        }
        Hashes.find("SHA-1")
                .ifPresent(
                        sha1 -> signature.text(SignatureTag.SHA1, HexFormat.of().formatHex(sha1.digest(header))));
        Optional<MessageDigest> md5 = Hashes.find("MD5");
        if (md5.isPresent()) {
            md5.get().update(header);
            signature.bytes(
                    SignatureTag.MD5,
                    HexFormat.of().parseHex(Hashes.hex(md5.get(), org.rpm4j.internal.io.Channels.stream(payload, 0))));
        }
        long size = header.length + payload.size();
        boolean wide = Math.max(size, archiveSize) >= FileList.MAX_32_BITS;
        signature.number(wide ? SignatureTag.LONG_SIZE : SignatureTag.SIZE, size);
        signature.number(wide ? SignatureTag.LONG_ARCHIVE_SIZE : SignatureTag.PAYLOAD_SIZE, archiveSize);
        return signature;
    }

    /** Adds the usual reserved space for later signatures, and returns the resulting size of the signature header. */
    public static int reserve(HeaderWriter signature, boolean v6) {
        signature.bytes(reserveTag(v6), new byte[RESERVE]);
        return signature.toBytes().length;
    }

    /**
     * Serialises the signature header, using reserved space to pad it to {@code size}. If it is already larger, it gets
     * the minimum reserved space.
     */
    public static byte[] fill(HeaderWriter signature, int size, boolean v6) {
        signature.bytes(reserveTag(v6), new byte[8]);
        signature.bytes(reserveTag(v6), new byte[8 + Math.max(0, size - signature.toBytes().length)]);
        return signature.toBytes();
    }

    private static SignatureTag<?> reserveTag(boolean v6) {
        return v6 ? SignatureTag.RESERVED : SignatureTag.RESERVED_SPACE;
    }

    /** Writes the byte arrays, followed by the content of {@code rest} from the offset {@code from}. */
    public static void join(FileChannel out, List<byte[]> parts, FileChannel rest, long from) throws IOException {
        for (byte[] part : parts) {
            for (ByteBuffer bytes = ByteBuffer.wrap(part); bytes.hasRemaining(); ) out.write(bytes);
        }
        for (long at = from; at < rest.size(); ) at += rest.transferTo(at, rest.size() - at, out);
    }
}
